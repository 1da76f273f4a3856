"""Random C expressions of mixed types, with no side effects and no undefined behaviour."""

import random
from typing import NamedTuple

FLOATING = ("float", "double")
LARGEST = 1000  # no floating variable gets larger, so any of them can be converted to int
_INTEGERS = r"""0 0 1 1 2 3 7 100 255 017 0x1e 0XFE 0b101 2147483647 'a' '\n' '\1' '\377' '\x41' '\'' '\\' '"' EOF"""
_WIDE = ["0x80000000", "0xFFFFFFFF", "-2147483648", "4294967296", "2654435761", "037777777777"]
_FLOATS = ["0.1", "0.1f", "2.5", ".5F", "3.", "1e2", "1.5e-1f", "0x1.8p1", "0x.1p4f", "0X1.921FB6P+1", "0.0", "7.7f"]


class Variable(NamedTuple):
    name: str
    type: str  # "enum Kind" is unsigned
    sizes: tuple[int, ...] = ()
    is_fixed: bool = False  # it is const, or a loop's counter
    is_shared: bool = False  # a call may change it


class ExpressionWriter:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.scopes = [[]]
        self.constants = {}  # the names that a constant expression may use, with their small positive values
        self.float_constants = []
        self.beside_a_call = False  # C leaves open whether the call comes first
        self.array_params = set()  # these are pointers to `sizeof`
        self.seen = []

    def chance(self, probability):
        return self.random.random() < probability

    def visible(self):
        latest = {each.name: each for scope in self.scopes for each in scope}
        return [each for each in latest.values() if not (self.beside_a_call and (each.is_shared or each.sizes))]

    def place(self, variable):
        indexes = (self.index(size) for size in variable.sizes)
        return variable.name + "".join(f"[{index}]" for index in indexes)

    def index(self, size):
        names = [each.name for each in self.visible() if each.type == "int" and not each.sizes]
        if names and self.chance(0.3):
            return f"({self.pick(names)} & 15) % {size}"
        return str(self.random.randrange(size))

    def read(self, floating, with_enums=False):
        found = [each for each in self.visible() if (each.type in FLOATING) == floating]
        found = [each for each in found if with_enums or not each.type.startswith("enum")]
        return self.place(self.pick(found[-8:])) if found else self.pick(_FLOATS) if floating else "2"

    def constant(self, value):
        """A constant expression with this value."""
        if not self.constants or self.chance(0.4):
            return self.pick(
                [str(value), f"{value + 2} - 2", f"(1 < 2 ? {value} : 9)", f"sizeof(char[{value}])"][: 3 + (value > 0)]
            )
        name, known = self.pick(list(self.constants.items()))
        return name if known == value else f"{name} + {value - known}" if value > known else f"{name} - {known - value}"

    def integer(self, depth=2):
        """Its type is int, or one that is promoted to int."""
        known = [text for text, scope in self.seen if scope == self.visible()]
        if known and self.chance(0.25):
            return self.pick(known)
        if depth == 0 or self.chance(0.25):
            if self.chance(0.3):
                return self.pick([*_INTEGERS.split(), *self.constants, *self.constants])
            return self.read(False)
        text = f"({self._operation(depth - 1)})"
        self.seen.append((text, self.visible()))
        return text

    def _operation(self, depth):
        left, roll = self.integer(depth), self.random.random()
        if roll < 0.5:
            return f"{left} {self.pick('+ + - * * & | ^ < == >= != && ||'.split())} {self.integer(depth)}"  # noqa: SIM905
        if roll < 0.6:
            small = f"({self.integer(depth)} & 7)"
            return f"{left} " + self.pick(
                [f"<< {small}", f">> {small}", f"/ ({small} + 1)", f"% ({small} + 1)", "/ -3"]
            )
        if roll < 0.68:
            return self.pick(["- ", "!", "~", "+ ", "(char) ", "(bool) ", "(int) ", "- - "]) + left
        if roll < 0.74:
            return f"{left} ? {self.integer(depth)} : {self.integer(depth)}"
        if roll < 0.86:
            number, _ = self.floating(depth)
            other = self.pick([left, self.floating(0)[0]])
            return self.pick([f"(int) {number}", f"{number} {self.pick(['<', '==', '>='])} {other}", f"!{number}"])
        return self._wide(left)

    def _wide(self, other):
        """With an unsigned or a long on the way."""
        name = self.pick([each.name for each in self.visible() if each not in self.array_params] or ["N"])
        size = self.pick(
            [f"sizeof {name}", f"sizeof({name})", "sizeof(double)", 'sizeof "a\\tb"', f"sizeof({other} + 1)"]
        )
        wide, maybe_enum = self.pick(_WIDE), self.read(False, with_enums=True)
        return self.pick([
            f"(int) ({size})", f"{other} < {size}", f"(int) ({size} / sizeof(char) * {other})",
            f"(int) ({other} {self.pick('+-*&|^')} {wide})", f"{other} {self.pick(['<', '==', '>='])} {wide}",
            f"{maybe_enum} - 2 < {other}", f"(int) (({maybe_enum} - 2) {self.pick(['% 3', '/ 5', '>> 1'])})",
        ])  # fmt: skip

    def floating(self, depth=2):
        """With a bound on its size, which stays within that of an int."""
        if depth == 0 or self.chance(0.25):
            if self.chance(0.4):
                return self.pick(_FLOATS + self.float_constants), 100
            return self.read(True), LARGEST
        (left, a), roll = self.floating(depth - 1), self.random.random()
        right, b = (f"({self.integer(depth - 1)} % 50)", 50) if self.chance(0.3) else self.floating(depth - 1)
        if roll < 0.35:
            return f"({left} {self.pick('+-')} {right})", a + b
        if roll < 0.55 and a * b < 1e8:
            return f"({right} * {left})", a * b
        if roll < 0.65:
            return f"({left} / {self.pick(['3.0', '0.5f', f'(fabs({right}) + 1)', f'(fabsf({right}) + 1)'])})", 2 * a
        if roll < 0.75:
            return f"({self.integer(depth - 1)} ? {left} : {right})", max(a, b)
        forms = ["(- {})", "((float) {})", "((double) {})", "floor({})", "roundf({})", "sqrt(fabs({}))", "fmax({}, 2)"]
        return self.pick(forms).format(left), a + 2

    def value_for(self, type):
        """Of any type that converts to this one without overflow."""
        if self.chance(0.8 if type in FLOATING else 0.15) and not type.startswith("enum"):
            text, bound = self.floating()
            most = 100 if type == "char" else LARGEST
            return text if bound <= most or type in ("int", "bool") else f"fmod({text}, {most})"
        if type in FLOATING:
            return f"{self.integer()} % 1000"
        return self.pick(_WIDE) if self.chance(0.04) else self.bare()

    def bare(self):
        text = self.integer()
        return text[1:-1] if text.startswith("(") else text
