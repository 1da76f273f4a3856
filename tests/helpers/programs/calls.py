"""Random programs of several small functions, with recursion, globals and arrays, in five notations.

Every function takes two numbers and an array of four cells. Recursion counts the first number down, so runs end.
"""

import random

NOTATIONS = {"toy": "toy", "tac": "tac", "pushes": "tac", "cmm": "tac", "bril": "bril"}  # and the language of each
_GLOBALS, _LOCALS = ["g", "h"], ["x", "y", "z"]
_BRIL = {"+": "add", "-": "sub", "*": "mul", "/": "div"}


class _Writer:
    def __init__(self, notation, seed):
        self.notation, self.random, self.lines, self.count = notation, random.Random(seed), [], 0
        self.globals = [] if notation in ("bril", "cmm") else _GLOBALS
        self.functions = self.random.randint(2, 4)

    def say(self, toy, tac, bril, cmm=None):
        cmm = tac.replace(" = ", " := ") if cmm is None else cmm
        self.lines += {"toy": toy, "bril": bril, "cmm": cmm}.get(self.notation, tac).splitlines()

    def label(self, name):
        self.say("", f"{name}:", f".{name}:", f"LABEL {name} :")

    def number(self, name, value):
        self.say(f"{name} = {value};", f"{name} = {value}", f"{name}: int = const {value};", f"{name} := #{value}")

    def compute(self, name, left, op, right):
        text = f"{name} = {left} {op} {right}"
        self.say(f"{text};", text, f"{name}: int = {_BRIL[op]} {left} {right};")

    def unless_less(self, left, right, word, skip):
        inside = f"{skip}in"
        self.say(
            f"{word} ({left} < {right}) {{",
            f"if {left} >= {right} goto {skip}",
            f"c: bool = lt {left} {right};\nbr c .{inside} .{skip};\n.{inside}:",
            f"IF {left} >= {right} GOTO {skip}",
        )

    def call(self, name, callee, first, second, array):
        text = f"{name} = f{callee}({first}, {second}, {array})"
        pushes = f"param {first}\nparam {second}\nparam {array}\n{name} = call f{callee}, 3"
        self.say(
            f"{text};",
            pushes if self.notation == "pushes" else text,
            f"{name}: int = call @f{callee} {first} {second} {array};",
            f"ARG {array}\nARG {second}\nARG {first}\n{name} := CALL f{callee}",
        )

    def access(self, name, array, is_store):
        cell = self.random.randrange(4)
        text = f"{array}[{cell}] = {name}" if is_store else f"{name} = {array}[{cell}]"
        bril = f"store e {name};" if is_store else f"{name}: int = load e;"
        self.say(
            f"{text};",
            text,
            f"k: int = const {cell};\ne: ptr<int> = ptradd {array} k;\n{bril}",
            f"e := {array} + #{4 * cell}\n" + (f"*e := {name}" if is_store else f"{name} := *e"),
        )

    def block(self, size, depth):
        for _ in range(size):
            self.statement(depth)

    def statement(self, depth):
        choose, may = self.random.choice, self.may
        target = choose(_LOCALS + self.globals * ("write" in may))
        left, right = (choose([*_LOCALS, "a", "b", *self.globals * ("read" in may)]) for _ in range(2))
        kind = choose(["compute", "compute", "call", "call", "call", "if", "loop", *may])
        self.count += 1
        top, skip = f"L{self.count}", f"L{self.count}end"
        if kind == "call" and self.callees:
            if not self.calls or self.random.random() < 0.4:
                self.calls.append((choose(self.callees), choose(["one", "two"]), right, choose(self.arrays)))
            callee, first, second, array = choose(self.calls)  # often the same call again
            if self.notation == "toy" and self.random.random() < 0.4:
                self.lines.append(f"{target} = {left} + f{callee}({first}, {second}, {array});")
            else:
                self.call(target, callee, first, second, array)
        elif kind in ("if", "stop") and depth < 2:
            self.unless_less(left, right, "if", skip)
            self.block(self.random.randint(1, 2), depth + 1)
            if kind == "stop":
                self.say("die();", "call die", "", "")
                self.block(self.random.randint(0, 1), 2)
            self.say("}", "", "")
            self.label(skip)
        elif kind == "loop" and depth < 2:
            self.number(counter := f"i{depth}", 0)
            self.label(top)
            self.unless_less(counter, choose(["two", "a"]), "while", skip)
            self.block(self.random.randint(1, 3), depth + 1)
            self.compute(counter, counter, "+", "one")
            self.say("}", f"goto {top}", f"jmp .{top};", f"GOTO {top}")
            self.label(skip)
        elif kind in ("load", "store"):
            self.access(target if kind == "load" else left, choose(self.arrays), kind == "store")
        elif kind == "print":
            self.show(left)
        elif kind == "input" and self.notation != "bril":
            self.say(f"{target} = input();", f"read {target}", "", f"READ {target}")
        else:
            self.compute(target, left, "/" if kind == "divide" else choose("+-*"), right)

    def show(self, name):
        self.say(f"print({name});", f"print {name}", f"print {name};", f"WRITE {name}")

    def start(self, may, callees, arrays):
        self.may, self.callees, self.arrays, self.calls = may, callees, arrays, []
        self.say("int x, y, z, one, two, less, i0, i1;", "", "")
        for value, name in enumerate(["x", "one", "two", "y", "z"]):
            self.number(name, value)

    def function(self, number):
        self.say(
            f"int f{number}(int a, int b, int p[]) {{",
            f"func f{number}(a, b, p)",
            f"@f{number}(a: int, b: int, p: ptr<int>): int {{",
            f"FUNCTION f{number} :\nPARAM a\nPARAM b\nPARAM p",
        )
        effects = ["read", "read", "load", "load", "divide", "write", "store", "print", "input", "stop"]
        arrays = ["p", "p", "table"] if self.globals else ["p"]
        self.start(self.random.sample(effects, self.random.randint(0, 2)), list(range(number)), arrays)
        if self.random.random() < 0.3:
            self.unless_less("x", "a", "if", f"base{number}")
            self.compute("less", "a", "-", "one")
            self.call("y", self.random.randrange(self.functions), "less", "b", "p")
            self.say("}", "", "")
            self.label(f"base{number}")
        self.block(self.random.randint(1, 4), 1)
        self.compute("x", "x", "+", "y")
        self.compute("x", "x", "-", self.random.choice(["z", "b", *self.globals * ("read" in self.may)]))
        self.say("return x;\n}", "return x\nend", "ret x;\n}", "RETURN x")

    def main(self):
        self.say(
            "int main() {\nint a = input() % 3, b = input();\nint p[4], q[4];",
            "func main()\nread a\nread b\np = alloc 4\nq = alloc 4",
            "@main(a: int, b: int) {\nk: int = const 4;\np: ptr<int> = alloc k;\nq: ptr<int> = alloc k;",
            "FUNCTION main :\nREAD a\nREAD b\nDEC m 16\nDEC n 16\np := &m\nq := &n",
        )
        may = ["read", "write", "load", "store", "print", "print", "stop"]
        self.start(may, list(range(self.functions)), ["p", "q", *["table"] * bool(self.globals)])
        for array in "pq":
            for cell in range(4):
                bril = f"k: int = const {cell};\ne: ptr<int> = ptradd {array} k;\nstore e b;"
                self.say(f"{array}[{cell}] = b;", f"{array}[{cell}] = b", bril, "")
        self.block(self.random.randint(6, 12), 0)
        for name in _LOCALS + self.globals:
            self.show(name)
        self.say("return 0;\n}", "end", "free p;\nfree q;\n}", "RETURN #0")

    def program(self):
        self.say("int g, h, table[4];", "global g\nglobal h\nglobal int table[4]", "", "")
        for number in range(self.functions):
            self.say(f"int f{number}(int a, int b, int p[]);", "", "")
        self.say("void die() {\nprint(g);\nexit(0);\n}", "func die()\nprint g\nhalt\nend", "", "")
        for number in range(self.functions):
            self.function(number)
        self.main()
        return "\n".join(self.lines) + "\n"


def random_calls(notation, seed):
    return _Writer(notation, seed).program()


def edited_at_random(text, chooser):
    """Mostly copies a statement with an effect into another function, which changes summaries."""
    lines, roll = text.split("\n"), chooser.random()
    at = chooser.randrange(len(lines))
    if roll < 0.7:
        effects = ("g =", "h =", "print", "WRITE", "store", "*e", "p[", "die", "call die", "x = f")
        lines.insert(at, chooser.choice([line for line in lines if line.startswith(effects)]))
    else:
        lines[at] = "" if roll < 0.9 else lines[at][:-2]
    return "\n".join(lines)
