"""Expressions without side effects: places in memory, numbers, pointers and initialisers."""

from itertools import count
from typing import NamedTuple

from tests.helpers.programs.generator import Dice
from tests.helpers.programs.pointers.types import (
    BOOL,
    BYTE,
    CHAR,
    INT,
    LONG,
    ULONG,
    UNSIGNED,
    USHORT,
    Array,
    FunctionPointer,
    Pointer,
    Real,
    Record,
    common,
    declared,
    is_integer,
    is_scalar,
    may_be_zero,
    parts,
    promoted,
)

CHOICE, UNARY, POSTFIX = 0, 11, 12
_BINARY = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"]
_BINDING = {symbol: binding for binding, symbols in enumerate(_BINARY, 1) for symbol in symbols.split()}
_LITERALS = {
    INT: r"0 1 2 3 7 -1 -5 100 127 128 255 256 300 -129 32767 65535 70000 2147483647 'a' '\377' 017",
    UNSIGNED: "0u 1u 3U 0x80000000 4294967295u 0xfffffffe",
    LONG: "0L 1L -1L 5ll 2147483648 -4294967297 0x123456789abLL 9223372036854775807",
    ULONG: "0ul 1UL 9ull 0x8000000000000000 18446744073709551615u",
}
MACROS = {
    "MAX": "(a, b) ((a) > (b) ? (a) : (b))",
    "SQUARE": "(x) ((x) * (x))",
    "TWICE": "(x) x + x",
    "AT": "(p, i) (*((p) + (i)))",
    "BUMP": "(x, by) do { (x) += (by); } while (0)",
}


class Value(NamedTuple):
    text: str
    type: tuple
    binding: int = POSTFIX
    level: int = 0  # of a pointer: the highest level of what it may point to
    # The rest is about places.
    home: int = 0  # the highest level of the object that it may be in
    is_fixed: bool = False  # finding its address reads no memory
    is_writable: bool = False
    is_addressable: bool = False

    def bound(self, binding):
        return self.text if self.binding >= binding else f"({self.text})"


def binary(left, symbol, right, type=None, level=0):
    binding = _BINDING[symbol]
    return Value(f"{left.bound(binding)} {symbol} {right.bound(binding + 1)}", type or INT, binding, level)


def cast(type, value):
    return Value(f"({declared(type)}){value.bound(UNARY)}", type, UNARY, value.level)


def number(value):
    return Value(str(value), INT)


def masked(value, mask):
    return binary(value, "&", number(mask), promoted(value.type))


def address(place, room=1):
    return Value(f"&{place.bound(UNARY)}", Pointer(place.type, room), UNARY, place.home)


def target(pointer, text=None):
    """Memory that a pointer can reach holds only the addresses of objects at level 0."""
    text, binding = (text, POSTFIX) if text else (f"*{pointer.bound(UNARY)}", UNARY)
    return Value(text, pointer.type.element, binding, home=pointer.level, is_writable=True, is_addressable=True)


def inside(place, path, type):
    """The part of a place that a path such as `.x[1]` leads to."""
    if not path:
        return place
    is_arrow = path[0] == "." and place.binding == UNARY and place.text[1] != "*"
    text = f"{place.text[1:]}->{path[1:]}" if is_arrow else place.bound(POSTFIX) + path
    return place._replace(text=text, type=type, binding=POSTFIX)


def is_assignable(place):
    return place.is_writable and not isinstance(place.type, Array)


def is_nullable(place):
    return isinstance(place.type, Pointer) and not place.type.room


class ValueGenerator(Dice):
    """A method gives None if nothing in scope fits."""

    def __init__(self, seed):
        super().__init__(seed)
        self._numbers = count(1)
        self.integers = [INT]  # a program uses only a few, so that its pointers have many objects to choose from
        self.variables = []
        self.places, self.numbers = [], []  # earlier ones, to be used again
        self.functions = []
        self.anchors = {}  # for each type that a field points to, a global of that type
        self.is_constant = False  # as the first value of a global must be

    def fresh(self, stem):
        return f"{stem}{next(self._numbers)}"

    def one_of(self, weights, *arguments):
        while (made := getattr(self, *self.choices(list(weights), weights.values()))(*arguments)) is None:
            pass
        return made

    def scope(self, **values):
        """What is declared or remembered inside is forgotten afterwards."""
        return self.setting(**{name: [*getattr(self, name)] for name in ("variables", "places", "numbers")} | values)

    def place(self, fits):
        """Walks from a variable through fields, elements and pointers."""
        if not self.is_constant and self.chance(0.45) and (earlier := list(filter(fits, self.places[-6:]))):
            return self.pick(earlier)
        for _ in range(12 if self.variables else 0):
            place, found = self.pick(self.variables), []
            while place:
                found += [place] * bool(fits(place))
                place = self.part_of(place)
            if found:
                self.places.append(self.pick(found))
                return self.places[-1]
        return None

    def part_of(self, place):
        type = place.type
        if isinstance(type, Record):
            name = self.pick(list(type.fields))
            return inside(place, f".{name}", type.fields[name])
        if isinstance(type, Array):
            index = self.index(type.length)
            is_fixed = place.is_fixed and index.text.isdigit()
            return inside(place, f"[{index.text}]", type.element)._replace(is_fixed=is_fixed)
        if not isinstance(type, Pointer) or not type.room or self.is_constant:
            return None
        if type.room == 1 and self.chance(0.9):
            return target(place)
        index = self.index(type.room)
        if self.chance(0.15):
            return target(binary(place, "+", index, type, place.level))
        if self.chance(0.05):
            return target(place, f"AT({place.text}, {index.text})")
        return target(place, f"{place.bound(POSTFIX)}[{index.text}]")

    def index(self, length):
        names = [each for each in self.variables if is_integer(each.type)]
        if length == 1 or self.is_constant or not names or self.chance(0.65):
            return number(self.randrange(length))
        return masked(self.pick(names[-3:]), 3 if length >= 4 else 1)

    def integer(self, depth=2):
        if self.is_constant:
            return self.literal()
        if depth and self.numbers and self.chance(0.3):
            return self.pick(self.numbers[-5:])
        if not depth or self.chance(0.25):
            return self.one_of({"load": 4, "literal": 1})
        weights = {"arithmetic": 14, "comparison": 2, "division": 1.5, "shift": 1.5, "unary": 1, "conversion": 2}
        weights |= {"choice_of_numbers": 0.7, "macro": 0.7, "size": 0.3, "from_real": 1, "guarded_load": 1.5}
        self.numbers.append(self.one_of(weights | {"pointer_test": 0.7, "distance": 0.7}, depth - 1))
        return self.numbers[-1]

    def literal(self):
        if self.chance(0.55):
            return number(self.randrange(10))
        type = self.pick([INT, INT, *_LITERALS])
        return Value(self.pick(_LITERALS[type].split()), type, UNARY)

    def load(self):
        return self.place(lambda place: is_integer(place.type))

    def arithmetic(self, depth):
        left, right = self.integer(depth), self.integer(0)
        left, right = (right, left) if self.chance(0.3) else (left, right)
        return binary(left, self.pick("+++--**&|^"), right, common(left.type, right.type))

    def comparison(self, depth):
        return binary(
            self.integer(depth), self.pick(["<", "<", "<=", ">", ">=", "==", "!=", "&&", "||"]), self.integer(0)
        )

    def divisor(self):
        if self.chance(0.6):
            return self.pick([*map(number, (1, 2, 3, 8, -3)), Value("4u", UNSIGNED), Value("10L", LONG)])
        small = masked(self.integer(0), 7)
        return binary(small, "+", number(1), small.type)

    def division(self, depth):
        left, right = self.integer(depth), self.divisor()
        return binary(left, self.pick("/%"), right, common(left.type, right.type))

    def shift(self, depth):
        left = self.integer(depth)
        most = 8 * promoted(left.type).size - 1
        right = masked(self.integer(0), most) if self.chance(0.3) else number(self.pick([0, 1, 3, 8, most]))
        return binary(left, self.pick(["<<", ">>"]), right, promoted(left.type))

    def unary(self, depth):
        symbol, operand = self.pick("--~!+"), self.integer(depth)
        return Value(symbol + operand.bound(POSTFIX), INT if symbol == "!" else promoted(operand.type), UNARY)

    def conversion(self, depth):
        return cast(self.pick([*self.integers, CHAR, USHORT, UNSIGNED, LONG]), self.integer(depth))

    def either(self, first, second, type):
        text = f"{self.condition().bound(CHOICE + 1)} ? {first.text} : {second.text}"
        return Value(text, type, CHOICE, max(first.level, second.level))

    def choice_of_numbers(self, depth):
        first, second = self.integer(depth), self.integer(0)
        return self.either(first, second, common(first.type, second.type))

    def macro(self, depth):
        first, second = self.integer(depth), self.integer(0)
        if self.chance(0.4):
            return Value(f"MAX({first.text}, {second.text})", common(first.type, second.type))
        if self.chance(0.5):
            return Value(f"SQUARE({first.text})", promoted(first.type))
        return Value(f"TWICE({second.text}) * 3", promoted(second.type), _BINDING["+"])

    def size(self, depth):
        return Value(f"sizeof({(self.place(bool) or self.integer(depth)).text})", ULONG, UNARY)

    def from_real(self, _):
        place = self.place(lambda place: isinstance(place.type, Real))
        return place and cast(self.pick([INT, LONG]), binary(place, "*", number(4)))

    def through(self, pointer):
        """An integer that a pointer leads to, once it is known not to be null."""
        place = target(pointer)
        while place and not is_integer(place.type):
            place = self.part_of(place)
        return place

    def guarded_load(self, _):
        pointer = self.place(is_nullable)
        if not (place := pointer and self.through(pointer)):
            return None
        if self.chance(0.5):
            return Value(f"{pointer.text} ? {place.text} : 0", promoted(place.type), CHOICE)
        return self.pick([binary(pointer, "&&", place), binary(binary(pointer, "==", Value("NULL", INT)), "||", place)])

    def pointer_test(self, _):
        first = self.place(lambda place: isinstance(place.type, Pointer))
        second = first and self.pointer(Pointer(first.type.element, 0), depth=0)
        return second and binary(first, self.pick(["==", "!="]), second)

    def row(self, fits=bool):
        """A pointer with room for several elements."""

        def is_row(place):
            is_array = isinstance(place.type, Array) and place.is_addressable
            return (is_array or (isinstance(place.type, Pointer) and place.type.room > 1)) and fits(place.type.element)

        place = self.place(is_row)
        if place and isinstance(place.type, Array):
            return Value(place.text, Pointer(*place.type[:2]), place.binding, place.home)
        return place

    def distance(self, _):
        if not (row := self.row()):
            return None
        first, second = (binary(row, "+", self.index(row.type.room)) for _ in range(2))
        return binary(first, "-", second, LONG) if self.chance(0.5) else binary(first, self.pick(["<", ">="]), second)

    def condition(self):
        return self.comparison(0) if self.chance(0.6) else masked(self.integer(0), self.pick([1, 2]))

    def pointer(self, type, level=99, depth=1):
        """`level` is the highest that it may have."""
        ways = [self.address_of_place] * 3 + [self.inside_row] * 2
        ways += [] if self.is_constant else [self.copy_of_pointer] * 3 + [self.view]
        if not type.room and self.chance(0.25):
            return Value(self.pick(["NULL", "NULL", "0"]), type)
        for way in self.sample(ways, len(ways)):
            if (found := way(type.element, max(type.room, 1), type)) and found.level <= level:
                if depth and not self.is_constant and self.chance(0.15) and (other := self.pointer(type, level, 0)):
                    return self.either(found, other, type)
                return cast(Pointer(None), found)._replace(type=type) if depth and self.chance(0.05) else found
        return None if type.room else Value("NULL", type)

    def address_of_place(self, element, room, _):
        place = room == 1 and self.place(lambda place: place.type == element and place.is_addressable)
        return place and address(place)

    def inside_row(self, element, room, type):
        row = self.row(lambda each: each == element)
        if not row or row.type.room < room:
            return None
        index = self.index(row.type.room - room + 1)
        if index.text == "0":
            return row
        if self.chance(0.5):
            return address(target(row, f"{row.bound(POSTFIX)}[{index.text}]"), room)
        further = binary(row, "+", index, type, row.level)
        if self.chance(0.2) and index.text.isdigit():
            return binary(binary(row, "+", number(int(index.text) + 1)), "-", number(1), type, row.level)
        return further

    def copy_of_pointer(self, element, _, type):
        return self.place(
            lambda place: isinstance(place.type, Pointer) and place.type[0] == element and place.type.room >= type.room
        )

    def view(self, element, room, type):
        """The bytes of an integer, an integer with the other sign, or a struct as its first field."""

        def fits(place):
            if not place.is_addressable or place.type == element:
                return False
            if isinstance(place.type, Record):
                return room == 1 and parts(place.type)[0][1] == element
            if not is_integer(place.type) or not is_integer(element) or BOOL in (place.type, element):
                return False
            return place.type.size >= room if element in (BYTE, CHAR) else room == 1 and place.type.size == element.size

        place = self.place(fits)
        return place and cast(type, address(place))

    def value(self, type, level=0):
        """What may be assigned to a place of this type."""
        if is_integer(type):
            return self.integer()
        if isinstance(type, Real):  # small and exact, so that it converts back to any integer
            return (
                Value("2.5", type) if self.is_constant else binary(cast(CHAR, self.integer(1)), "/", Value("4.0", type))
            )
        if isinstance(type, Pointer):
            return self.pointer(type, level) or (self.anchors.get(type.element) if type.room == 1 else None)
        if isinstance(type, FunctionPointer):
            first, second = self.choices([each for each in self.functions if each.type == type], k=2)
            return first if first == second or self.is_constant else self.either(first, second, type)
        if self.is_constant or isinstance(type, Array):
            return None
        return self.place(lambda place: place.type == type and place.level <= level)

    def initialiser(self, type, level=0):
        """Text. In braces, it may name the parts and leave some out."""
        if is_scalar(type):
            value = self.integer(self.chance(0.25)) if is_integer(type) else self.value(type, level)
            return value and value.text
        chosen, is_designated = parts(type), self.chance(0.3)
        if is_designated:
            self.shuffle(chosen)
        if may_be_zero(type) and self.chance(0.4):
            chosen = chosen[: self.randint(1, len(chosen))]
        texts = [self.initialiser(part, level) for _, part in chosen]
        if None in texts:
            return None
        named = (f"{step} = {text}" for (step, _), text in zip(chosen, texts, strict=True))
        return f"{{{', '.join(named if is_designated else texts)}}}"
