"""Adds what only C can write. The programs have one meaning under `gcc -fwrapv`."""

import re
from math import prod

from tests.helpers.programs.expressions import Call, Text, Variable, bare, binary
from tests.helpers.programs.generator import Generator
from tests.helpers.programs.statements import Block, If, Jump, Label
from tests.helpers.programs.types import CHAR, DOUBLE, FLOAT, INT, Array, Pointer, Scalar, scalar_in, sizes_of

ENUM = Scalar("enum Kind", "int", 32, is_unsigned=True)
_LARGEST = 1000  # no floating variable gets larger, so a product of three of them fits an int

# In a form, $name stands for one of the forms of that name, or else for what the method of that name makes.
# Those with side effects stand only where C fixes the order of evaluation.
_FORMS = {
    "division_or_shift": [
        "$expression $over (($expression & 7) + 1)", "$expression $over 3", "$expression $over -3",
        "$expression << ($expression & 7)", "$expression >> ($expression & 7)", "$expression << 2",
    ],
    "logic": ["$expression $logical $expression"],
    "unary": ["- $expression", "!$expression", "~$expression", "+ $expression", "- - $expression"],
    "conditional": ["$expression ? $expression : $expression"],
    "conversion": ["(char) $expression", "(bool) $expression", "(int) $expression", "(int) $real"],
    "float_comparison": ["$real $relation $expression", "$real $relation $real", "!$real"],
    "wide": [  # toy takes an unsigned or a long only where the result fits an int
        "(int) ($size)", "$expression < $size", "(int) ($size / sizeof(char) * $expression)",
        "(int) ($expression $operator $big)", "$expression $relation $big",
        "$enum - 2 < $expression", "(int) (($enum - 2) % 3)", "(int) (($enum - 2) / 5)", "(int) (($enum - 2) >> 1)",
    ],
    "size": ["sizeof $sized", "sizeof($sized)", "sizeof(double)", 'sizeof "a\\tb"', "sizeof($expression + 1)"],
    "big": ["0x80000000", "0xFFFFFFFF", "-2147483648", "4294967296", "2654435761", "037777777777"],
    "operator": list("+-*&|^"),
    "over": ["/", "%"],
    "relation": ["<", "==", ">="],
    "logical": ["&&", "||"],
    "to_float": ["(float) $real", "roundf($real)"],
    "to_double": [
        "(double) $real", "floor($real)", "sqrt(fabs($real))", "fmax($real, 2)", "- (double) $real",
        "$real / 3.0", "$real / (fabs($real) + 1)", "$real / (fabsf($real) + 1.0)",
    ],
    "effectful_test": [
        "$shallow $logical ($with_call)", "$shallow $logical $counted++", "($counted = $whole) > 0", "$change, $whole"
    ],
    "update": ["$change", "$change", "$change", "$change", "($change)", "$change, $change"],
    "call_in_expression": ["$with_call", "$with_call", "$with_call, $change"],
    "guarded_effect": [
        "$shallow && ($change, 1)", "$shallow || ($change, 0)", "$change, $output",
        "$shallow ? (void) ($change) : (void) ($change)", "$shallow ? (void) ($change) : (void) ($output)",
    ],
    "scanning": ['scanf("%d", &$int_place)', 'scanf("%d", &($int_place))', "assert(N)"],
    "library": [
        "input()", "getint()", "read()", "getch()", "getchar()", "putchar(65)", "(getfloat() > 1.5f)",
        "abs($beside_a_call % 9)"
    ],
    "output": [
        "print($whole)", "write($whole)", "putint($whole)", "putch($whole)", "putfloat($real)", "$array_output",
        'printf("%$flags$width$precision$int_letter\\n", $whole)', 'puts($expression ? "yes; /* no */" : "// no")',
        'printf("%$sign$width$precision$float_letter %%\\n", (double) $real)',
        'printf("%.2f", sin($real) + pow(1.5, 2))',
        'printf("%*d|%-3c|%.2s" "\\x21\\n", 4, $whole, 65 + ($expression & 7), "é\\t")',
    ],
    "sign": ["", "", "", "-", "+", " ", "0", "+0", "- ", "0-"],
    "flags": ["$sign", "$sign", "#$sign"],
    "width": ["", "", "7", "12"],
    "precision": ["", "", ".0", ".3", ".10"],
    "int_letter": [*"diuxXo", "hhd"],
    "float_letter": list("fegaEG"),
}  # fmt: skip
_TYPES = {"to_float": FLOAT, "to_double": DOUBLE}  # the other expressions are ints
_STATEMENTS = ["update", "call_in_expression", "guarded_effect", "scanning", "output"]


class ToyGenerator(Generator):
    """C's expressions and statements, over plain declarations."""

    is_sysy = False
    cases = ("0", "1")
    library = "input()"

    def fill(self, form):
        def part(match):
            return self.fill(self.pick(_FORMS[match[1]])) if match[1] in _FORMS else str(self.make(match[1]))

        return re.sub(r"\$(\w+)", part, form)

    def make(self, name):
        if name not in _FORMS:
            return super().make(name)
        text = self.fill(f"${name}")
        return [Text(text)] if name in _STATEMENTS else Text(f"({text})", _TYPES.get(name, INT))

    def whole(self):
        return bare(self.expression())

    def real(self):
        return self.expression("float")

    def counted(self):
        return self.variable(lambda each: each.type == INT and not each.is_fixed)

    def float_conditional(self):
        yes, no = self.real(), self.real()
        return Text(f"({self.expression()} ? {yes} : {no})", binary(yes, "+", no).type)

    def mixed_arithmetic(self):
        return binary(self.real(), self.pick("+-*"), binary(self.expression(), "%", 50))

    def change(self):
        """An assignment of any form."""
        variable = self.variable(lambda each: not each.is_fixed)
        place, other = self.place_in(variable), self.target()
        forms = [f"{place} = {bare(self.value_for(place.type))}"]
        if place.type in (INT, CHAR):
            forms += [f"{place}++", f"--{place}", f"{place} $operator= $whole", f"{place} $operator= {place}"]
        if place.type.kind == "float":
            forms += [f"{place} *= 0.3", f"{place} /= 3", f"{place} *= -0.9f"]
        if place is variable and other is not variable and ENUM not in (place.type, other.type):
            forms += [f"{place} = {other} = 2.5", f"{place} = {other} = $shallow % 100"]  # these suit even a char
            forms += [f"{place} = {other}++"] * (place.type == other.type == INT)
        return self.fill(self.pick(forms))

    def with_call(self):
        made, other = self.some_call() if self.chance(0.65) else None, self.beside_a_call()
        forms = {INT: "{}", None: "({}, 1)"}  # that give an int, by the type of the call
        call = forms.get(made.type, "(int) {}").format(made) if made else self.fill(self.library)
        value = self.pick(["{0}", "{1} + {0}", "{0} * {1}", "{1} ? {0} : 0", "{1} && {0}"]).format(call, other)
        return f"{self.target()} = {value}" if self.chance(0.8) else value

    def shadowing(self):
        name = self.pick(self.options.names)
        with self.hiding(lambda each: each.name == name):  # its own name already means the new variable
            value = self.shallow()
        return None if name in map(str, self.scopes[-1]) else [self.declare(Variable(name), value)]

    def switch(self):
        head, body = f"switch ({self.whole()})", []
        for case in self.sample([*(f"case {each}:" for each in self.cases), "default:"], 3):
            body += [case, Block(self.block(1)) if self.chance(0.4) else Text(self.change())]
            if not self.is_sysy and self.chance(0.15):  # a later case jumps over this, which C++ forbids
                body += [f"int {(name := self.fresh('k'))} = {self.whole()};", f"print({name});"]
            body += [Jump("break")] * self.chance(0.65)
        return [Block(body, head)]

    def early_end(self):
        jump = self.returning() if self.function.name == "main" else Jump("exit", self.shallow())
        return [If(self.operation("bool"), [jump])] if self.level else None


class CGenerator(ToyGenerator):
    """All of toy's C. SysY uses const variables as constants. gcc takes that only as C++, so SysY programs are both."""

    cases = ("0", "ONE", "N - 1", "'a'")
    library = "$library"

    def __init__(self, options, seed, is_sysy):
        super().__init__(options, seed)
        self.is_sysy = is_sysy

    def value_for(self, type):
        """Of any type that converts to this one without overflow."""
        if isinstance(type, Pointer) or type.is_unsigned:
            return super().value_for(type)
        if self.chance(0.2 if type.kind == "float" else 0.85):  # from an integer
            value = Text(self.fill("$big")) if self.chance(0.04) and type.kind == "int" else self.expression()
            return binary(value, "%", _LARGEST) if type.kind == "float" else value
        value, most = self.real(), 100 if type == CHAR else _LARGEST
        is_safe = type == INT or (value in self.options.literals) or (isinstance(value, Variable) and type != CHAR)
        return value if is_safe else Call("fmod", (value, Text(most)), DOUBLE)

    def sized(self):
        return self.variable(lambda each: not isinstance(each.type, Pointer)) or "N"

    def enum(self):
        variable = self.variable(lambda each: scalar_in(each.type) == ENUM)
        return self.place_in(variable) if variable else self.operand()

    def int_place(self):
        return self.place_in(self.variable(lambda each: scalar_in(each.type) == INT and not each.is_fixed))

    def array_output(self):
        floats, ints = self.address(Pointer(FLOAT, 2)), self.address(Pointer(INT, 2))
        return f"putfarray(2, {floats})" if floats else f"putarray(2, {ints})" if ints else "putch(10)"

    def jump_out(self):
        label = self.fresh("out")
        return [Block(self.block(2, exits=[Jump("goto", label)] * 3)), Label(label), Text(self.change())]

    def jump_in(self):
        """Into a block, and past its declarations, which C++ forbids."""
        if self.is_sysy:
            return None
        label = self.fresh("in")
        start = self.fill(f"int k = $whole, m[2];\nprint(k);\n{label}: k = $whole;\nm[1] = k;\nprint(m[1] + k);")
        jump = If(self.operation("bool"), [Jump("goto", label)])
        return [jump, Text(self.change()), If(self.expression(), [start, *self.block(1)])]

    # Declarations

    def constant(self, value):
        """A constant expression with this value."""
        name, known = self.pick([("N", 3), ("TWICE", 6), ("ONE", 1), ("SIX", 6), *[("K", 2)] * self.is_sysy])
        by_name = name if known == value else f"{name} {'+' if value > known else '-'} {abs(value - known)}"
        others = [str(value), f"{value + 2} - 2", f"(1 < 2 ? {value} : 9)", *[f"sizeof(char[{value}])"] * (value > 0)]
        return by_name if self.chance(0.6) else self.pick(others)

    def initializer(self, type, is_static):
        """That of an array is partial, and has inner braces where C lets them stand."""
        if isinstance(type, Scalar) and not is_static:
            return bare(self.value_for(type))
        if isinstance(type, Scalar):
            floats = ["1.0 / 3", f"-{self.literal('float')}", str(self.literal("float"))]
            return self.pick([self.constant(self.randrange(9)), *floats * (type.kind == "float")])
        if type.element == CHAR and self.chance(0.5):
            return '"' + "".join(self.choices(["a", "\\n", "\\101", "%"], k=type.size - 1)) + '"'
        items, offset = [], 0
        while offset < prod(sizes_of(type)) and self.chance(0.8):
            largest = type.element  # of the parts that start at this offset
            while offset % prod(sizes_of(largest)):
                largest = largest.element
            part = self.pick([largest, scalar_in(type)])
            is_braced = isinstance(largest, Scalar) and not self.is_sysy and self.chance(0.1)
            items.append(("{%s}" if is_braced else "%s") % self.initializer(part, is_static))
            offset += prod(sizes_of(part))
        return "{" + ", ".join(items) + "," * (bool(items) and self.chance(0.2)) + "}"

    def declarator(self, name, scalar, is_const, is_static):
        matrix = Array(Array(scalar, 3), 2)
        type = self.pick([*[scalar] * 4, Array(scalar, 4), matrix, Array(matrix, 2)])
        with self.hiding(lambda each: each.name == name):
            initial = self.initializer(type, is_static)
        self.declare(Variable(name, type, is_const, is_static))
        text = name + "".join(f"[{self.constant(size)}]" for size in sizes_of(type))
        return text if is_static and not is_const and self.chance(0.3) else f"{text} = {initial}"

    def declaration(self):
        scalar, is_global = self.pick([*self.options.types, *[ENUM] * (not self.is_sysy)]), self.function is None
        is_const, is_static = self.chance(0.15), is_global or self.chance(0.1)
        free = [name for name in ("ghvx" if is_global else self.options.names) if name not in map(str, self.scopes[-1])]
        names = self.sample(free, min(len(free), self.pick([1, 1, 2, 3]))) or [self.fresh("v")]
        words = "static " * (is_static and (not is_global or self.chance(0.3)))
        words += self.pick([f"const {scalar.name}", f"{scalar.name} const"]) if is_const else scalar.name
        return [f"{words} " + ", ".join(self.declarator(name, scalar, is_const, is_static) for name in names) + ";"]

    def globals(self):
        lines = ["#define N 3", "#define TWICE (N * 2)", "#define HALF 0.5f"]
        lines.append("enum Kind { ZERO, ONE, FIVE = N + 2, SIX };")
        if self.is_sysy:
            lines.append("const int K = TWICE - 4, TABLE[2][2] = {{K + 1}, 4, 5}, LAST = TABLE[1][K - 1];")
            lines.append("const float THIRD = 1.0 / N;")
        return lines + [line for _ in range(self.pick([0, 1, 2])) for line in self.declaration()]

    def first_lines(self):
        """`getarray` comes first, because only the first input is small. The global `late` is defined below main."""
        lines = []
        if self.chance(0.3):
            lines += [self.declare(Variable("row", Array(INT, 4)), Text(0)), "starttime();", "getarray(row);"]
        if self.chance(0.2):
            lines += ["extern int late;", "print(late++);"]
        if self.chance(0.2):
            lines += [f"const int size = {'TABLE[0][0] + LAST - 5' if self.is_sysy else 3};", "char line[size + 1];"]
            lines += ['scanf("%3s", line);', 'printf("%s %d\\n", line, (int) sizeof line);']
        whole, real = self.pick(["input()", "getint()", "5"]), self.pick(["getint() % 100 / 7.0", "0.1"])
        lines.append(self.declare(Variable("z"), Text(whole)))
        return [*lines, self.declare(Variable("u", self.pick([FLOAT, DOUBLE])), Text(real)), *self.declaration()]

    def last_lines(self):
        lines = self.make("output") + self.make("output")
        if self.chance(0.1):
            lines += ["int word, sum = 0;", 'while (scanf("%d", &word) != EOF) sum += word;']
            lines += ["assert(getchar() == EOF);", "print(sum);"]
        return lines + [self.returning()] * self.chance(0.7)
