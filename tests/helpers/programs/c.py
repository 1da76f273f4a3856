"""Random programs that use all of toy's C, and have one meaning under `gcc -fwrapv`.

Those of odd seeds use const variables as constants, as SysY does. gcc takes that only as C++, so they are both.
"""

from math import prod

from tests.helpers.programs.c_expressions import FLOATING, ExpressionWriter, Variable
from tests.helpers.programs.c_spacing import respaced

_TYPES = ["int", "int", "int", "int", "char", "bool", "float", "double"]
_NAMES = ["a", "b", "c", "x", "y", "e", "t1"]


def is_sysy(seed):
    return seed % 2 == 1


class _Writer(ExpressionWriter):
    def __init__(self, seed):
        super().__init__(seed)
        self.is_c = not is_sysy(seed)
        self.types = _TYPES + ["enum Kind"] * self.is_c
        self.count = 0
        self.functions = []  # each as its name, its result and its parameters
        self.result = "int"
        self.exits = []  # statements that leave the code being written

    def numbered(self, stem):
        self.count += 1
        return f"{stem}{self.count}"

    # Declarations

    def initializer(self, variable, sizes, value):
        """Partial, and with inner braces where C lets them stand."""
        if variable.type == "char" and len(sizes) == 1 and self.chance(0.5):
            return '"' + "".join(self.pick(["a", "\\n", "\\101", "%"]) for _ in range(sizes[0] - 1)) + '"'
        items, offset = [], 0
        while offset < prod(sizes) and self.chance(0.8):
            row = next((sizes[depth:] for depth in range(1, len(sizes)) if offset % prod(sizes[depth:]) == 0), None)
            if row and self.chance(0.5):
                items.append(self.initializer(variable, row, value))
                offset += prod(row)
            else:
                items.append(f"{{{value()}}}" if not row and self.is_c and self.chance(0.1) else value())
                offset += 1
        return "{" + ", ".join(items) + "," * (bool(items) and self.chance(0.2)) + "}"

    def literal_for(self, type):
        if type in FLOATING and self.chance(0.7):
            return self.pick(["0.1", "-2.5f", "1.0 / 3", "0x1p-2", *self.float_constants])
        return self.constant(self.random.randrange(9))

    def declarator(self, type, name, is_static, is_const):
        sizes = self.pick([(), (), (), (), (4,), (2, 3), (2, 2, 3)])
        variable = Variable(name, type, sizes, is_const, is_static)
        # Its own name already means the new variable in its initialiser.
        outer, self.scopes = self.scopes, [[each for each in scope if each.name != name] for scope in self.scopes]

        def value():
            return self.literal_for(type) if is_static else self.value_for(type)

        initial = self.initializer(variable, sizes, value) if sizes else value()
        self.scopes = outer
        self.scopes[-1].append(variable)
        text = name + "".join(f"[{self.constant(size)}]" for size in sizes)
        return text if is_static and not is_const and self.chance(0.3) else f"{text} = {initial}"

    def declaration(self, is_global=False):
        type, is_const, is_static = self.pick(self.types), self.chance(0.15), is_global or self.chance(0.1)
        taken = {each.name for each in self.scopes[-1]}
        free = [name for name in (["g", "h", "v", "w", "x"] if is_global else _NAMES) if name not in taken]
        names = self.random.sample(free, min(len(free), self.pick([1, 1, 2, 3]))) or [self.numbered("n")]
        words = "static " * (is_static and (not is_global or self.chance(0.3)))
        words += self.pick([f"const {type}", f"{type} const"]) if is_const else type
        if not (is_static or is_const) and self.chance(0.15):
            value = self.value_for(type) if names[0] not in [each.name for each in self.visible()] else "1"
            self.scopes[-1].append(Variable(names[0], type))
            return f"{words} {names[0]};\n{names[0]} = {value};"
        return f"{words} " + ", ".join(self.declarator(type, name, is_static, is_const) for name in names) + ";"

    def named_constants(self):
        lines = [
            "#define N 3",
            "#define TWICE (N * 2)",
            "#define HALF 0.5f",
            "enum Kind { ZERO, ONE, FIVE = N + 2, SIX };",
        ]
        self.constants, self.float_constants = {"N": 3, "TWICE": 6, "ONE": 1, "SIX": 6}, ["HALF"]
        if not self.is_c:
            lines += [
                "const int K = TWICE - 4, TABLE[2][2] = {{K + 1}, 4, 5}, LAST = TABLE[1][K - 1];",
                "const float THIRD = 1.0 / N;",
            ]
            self.constants["K"] = 2
            self.float_constants.append("THIRD")
        return lines

    # Statements

    def target(self, accepts=lambda variable: True):
        found = [each for each in self.visible() if not each.is_fixed and accepts(each)]
        return self.pick(found[-8:]) if found else None

    def store(self):
        variable, roll = self.target(), self.random.random()
        if variable is None:
            return "(void) 0"
        place, type = self.place(variable), variable.type
        if roll < 0.15 and type in ("int", "char"):
            return self.pick(
                [f"{place}++", f"--{place}", f"{place} {self.pick('+-*^')}= {self.pick([self.bare(), place])}"]
            )
        if roll < 0.22 and type in FLOATING:
            return f"{place} {self.pick(['*= 0.3', '/= 3', '*= -0.9f'])}"
        if roll < 0.4 and not variable.sizes and not type.startswith("enum"):
            inner = self.target(lambda each: each.name != variable.name and not each.sizes and each.type in _TYPES)
            if inner:  # the value suits a char, so it suits them both
                return f"{place} = {inner.name} = {self.small()}"
        return f"{place} = {self.value_for(type)}"

    def small(self):
        return self.pick(["2.5", f"{self.integer()} % 100", f"fmod({self.floating()[0]}, 100)"])

    def array_of(self, type, sizes):
        """An array, or a row of one, whose later sizes are these."""
        for variable in self.random.sample(self.visible(), len(self.visible())):
            extra = len(variable.sizes) - len(sizes) - 1
            if variable.type == type and not variable.is_fixed and extra >= 0 and variable.sizes[extra + 1 :] == sizes:
                return self.place(variable._replace(sizes=variable.sizes[:extra]))
        return None

    def call(self):
        """Something with side effects that gives an int."""
        if self.functions and self.chance(0.6):
            name, result, params = self.pick(self.functions)
            args = [
                self.array_of(each.type, each.sizes[1:]) if each.sizes else self.value_for(each.type) for each in params
            ]
            if None not in args:
                text = f"{name}({', '.join(args)})"
                return f"({text}, 1)" if result == "void" else f"(int) {text}"
        forms = ["input()", "getint()", "read()", "getch()", "getchar()", "putchar(65)", "(getfloat() > 1.5f)"]
        return self.pick([*forms, f"abs({self.integer()} % 9)"])

    def with_call(self):
        call, self.beside_a_call = self.call(), True
        variable = self.target(lambda each: each.type in ("int", "char", "bool"))
        other, self.beside_a_call = self.integer(1), False
        value = self.pick([call, call, f"{other} + {call}", f"{call} * {other}", f"{other} ? {call} : 0"])
        return f"{variable.name} = {value}" if variable and self.chance(0.8) else value

    def output(self):
        number, real = self.bare(), self.floating()[0]
        flags, width = "".join(self.random.sample("-+ 0#", self.pick([0, 0, 1, 2]))), self.pick(["", "", "7", "12"])
        precision = self.pick(["", "", ".0", ".3", ".10"])
        forms = [
            f"print({number})", f"write({number})", f"putint({number})", f"putch({number})", f"putfloat({real})",
            f'printf("%{flags}{width}{precision}{self.pick(["d", "i", "u", "x", "X", "o", "hhd"])}\\n", {number})',
            f'printf("%{flags.replace("#", "")}{width}{precision}{self.pick("fegaEG")} %%\\n", (double) {real})',
            f'printf("%*d|%-3c|%.2s" "\\x21\\n", 4, {number}, 65 + ({self.integer()} & 7), "é\\t")',
            f'puts({self.integer()} ? "yes; /* no */" : "// no")', f'printf("%.2f", sin({real}) + pow(1.5, 2))',
        ]  # fmt: skip
        type = self.pick(["int", "float"])
        if row := self.array_of(type, ()):
            forms += [f"put{'f' * (type == 'float')}array(2, {row})"] * 2
        return self.pick(forms)

    def simple(self):
        roll = self.random.random()
        if roll < 0.45:
            text = self.store()
        elif roll < 0.6:
            text = self.with_call() + f", {self.store()}" * self.chance(0.3)
        elif roll < 0.7:
            forms = ["{0} && ({1}, 1)", "{0} || ({1}, 0)", "{0} ? (void) ({1}) : (void) ({2})", "{1}, {2}"]
            text = self.pick(forms).format(self.integer(1), self.store(), self.pick([self.store, self.output])())
        elif roll < 0.73:
            variable = self.target(lambda each: each.type == "int")
            text = (
                f'scanf("%d", &{self.pick(["{}", "({})"]).format(self.place(variable))})' if variable else "assert(N)"
            )
        else:
            text = self.output()
        return f"({text});" if self.chance(0.08) else text + ";"

    def condition(self):
        roll = self.random.random()
        if roll < 0.1:
            return f"{self.integer(1)} {self.pick(['&&', '||'])} ({self.with_call()})"
        return f"({self.store()}, {self.bare()})" if roll < 0.15 else self.floating(1)[0] if roll < 0.2 else self.bare()

    def block(self, size, depth, first=""):
        self.scopes.append([])
        lines = [first, *(self.statement(depth + 1) for _ in range(size))]
        self.scopes.pop()
        return "{\n" + "".join(line + "\n" for line in lines if line) + "}"

    def body(self, depth):
        return self.simple() if self.chance(0.35) else self.block(self.random.randint(0, 3), depth)

    def leaving(self, exits, write):
        outer, self.exits = self.exits, [*self.exits, *exits]
        text, self.exits = write(), outer
        return text

    def loop(self, depth):
        counter, bound = self.numbered("i"), self.pick(["2", "N", "0", "ONE"])
        self.scopes.append([Variable(counter, "int", is_fixed=True)])
        form = self.pick([
            "for (int {0} = 0; {0} < {1}; {0}++) {2}",
            "{{ int {0} = 0;\nwhile ({0}++ < {1}) {2} }}",
            "{{ int {0} = 0;\ndo {2}\nwhile (++{0} < {1}); }}",
            "{{ int {0} = 0;\nagain{0}: {2}\nif (++{0} < {1}) goto again{0}; }}",
        ])  # fmt: skip
        body = self.leaving(["break;", "continue;"] * ("goto" not in form), lambda: self.body(depth))
        self.scopes.pop()
        return form.format(counter, bound, body)

    def switch(self, depth):
        lines = [f"switch ({self.bare()}) {{"]
        for case in self.random.sample(["case 0:", "case ONE:", "case N - 1:", "case 'a':", "default:"], 3):
            lines += [case, self.body(depth)]
            if self.is_c and self.chance(0.3):  # a later case jumps over this
                name = self.pick(["k", "m"]) + str(len(lines))
                lines += [f"int {name} = {self.bare()};", f"print({name});"]
            lines += ["break;"] * self.chance(0.6)
        return "\n".join([*lines, "}"])

    def jump(self, depth):
        label = self.numbered("out")
        if self.is_c and self.chance(0.4):  # into a block, and past its declarations
            start = f"int k = {self.bare()}, m[2];\nprint(k);\n{label}: k = {self.bare()};\nm[1] = k;\nprint(m[1] + k);"
            guarded = f"if ({self.bare()}) " + self.block(1, depth, start)
            return f"{{ if ({self.condition()}) goto {label};\n{self.simple()}\n{guarded} }}"
        skipped = self.leaving([f"goto {label};"] * 3, lambda: self.block(self.random.randint(1, 3), depth))
        return f"{{ {skipped}\n{label}: {self.simple()} }}"

    def statement(self, depth):
        roll = self.random.random()
        if roll < 0.14:
            return self.declaration()
        if roll < 0.26 and depth < 3:
            text = f"if ({self.condition()}) {self.body(depth)}"
            return text + (f"\nelse {self.body(depth)}" if self.chance(0.4) else "")
        if roll < 0.4 and depth < 2:
            return self.pick([self.loop, self.loop, self.switch, self.jump])(depth)
        if roll < 0.5 and depth:
            leave = "return;" if self.result == "void" else f"return {self.value_for(self.result)};"
            statement = self.pick([*self.exits * 3, leave, f"exit({self.bare()});"])
            return statement if self.chance(0.2) else f"if ({self.bare()}) {statement}"
        return self.simple()

    # Functions

    def function(self):
        name, self.result = self.numbered("f"), self.pick(["void", *_TYPES])
        params = [
            Variable(each, self.pick(_TYPES), self.pick([(), (), (), (2,), (2, 3)]))
            for each in self.random.sample(_NAMES, self.pick([0, 1, 2]))
        ]
        listed = (f"{each.type} {each.name}" + {0: "", 1: "[]", 2: "[][N]"}[len(each.sizes)] for each in params)
        header = f"{self.pick(['', 'static '])}{self.result} {name}({', '.join(listed) or 'void'})"
        self.scopes.append(params.copy())
        self.array_params = {each for each in params if each.sizes}
        lines = [self.statement(1) for _ in range(self.random.randint(1, 3))]
        lines += [f"return {self.value_for(self.result)};"] if self.result != "void" else []
        self.scopes.pop()
        self.array_params = set()
        self.functions.append((name, self.result, params))
        return [f"{header};"] * self.chance(0.2) + [header + " {", *lines, "}"]

    def main(self):
        self.result = "int"
        self.scopes.append([Variable("row", "int", (4,))] if self.chance(0.3) else [])
        lines = ["int row[4] = {0};", "starttime();", "getarray(row);"] if self.scopes[-1] else []
        if self.chance(0.2):
            lines += ["extern int late;", "print(late++);"]
        if self.chance(0.2):
            lines += [f"const int size = {'3' if self.is_c else 'TABLE[0][0] + LAST - 5'};", "char line[size + 1];"]
            lines += ['scanf("%3s", line);', 'printf("%s %d\\n", line, (int) sizeof line);']
        lines += [f"int z = {self.pick(['input()', 'getint()', '5'])};", self.declaration()]
        self.scopes[-1].append(Variable("z", "int"))
        lines.append(f"{(type := self.pick(FLOATING))} u = {self.pick(['getint() % 100 / 7.0', '0.1'])};")
        self.scopes[-1].append(Variable("u", type))
        lines += [self.statement(0) for _ in range(self.random.randint(3, 8))]
        lines += [self.output() + ";" for _ in range(2)]
        if self.chance(0.1):
            lines += [
                "int word, sum = 0;",
                'while (scanf("%d", &word) != EOF) sum += word;',
                "assert(getchar() == EOF);",
                "print(sum);",
            ]
        return ["int main(void) {", *lines, *[f"return {self.bare()};"] * self.chance(0.7), "}"]

    def program(self):
        lines = self.named_constants()
        lines += [self.declaration(is_global=True) for _ in range(self.pick([0, 1, 2]))]
        for _ in range(self.pick([0, 0, 1, 2])):
            lines += self.function()
        return respaced("\n".join([*lines, *self.main(), "int late = N;"]), self.random)


def random_c(seed):
    return _Writer(seed).program()
