"""Short programs with much to inline, unroll and turn into loops: recursion, globals, early returns and arrays.

A recursive call counts its first argument down, so runs end. Each program is a tree, which a notation then writes.
"""

import random

NOTATIONS = {"toy": "toy", "tac": "tac", "pushes": "tac", "cmm": "tac", "bril": "bril"}  # and the language of each
_OPCODES = {"+": "add", "-": "sub", "*": "mul", "/": "div", "<": "lt", "==": "eq", ">": "gt"}
_NEGATED = {"<": ">=", "==": "!=", ">": "<="}


class _Tree:
    def __init__(self, seed, has_globals):
        self.random = random.Random(seed)
        self.pick, self.chance = self.random.choice, lambda p: self.random.random() < p
        self.globals, self.has_array = ["g"] * has_globals, self.chance(0.4)
        self.functions = {}  # whether each gives a value, and its body
        for number in range(self.pick([1, 1, 2])):
            self._function(f"f{number}", is_recursive=not number and self.chance(0.75))
        self.names, self.gives = ["a", "b", "x"], None
        body = [self._call(), *self._block(self.pick([0, 1, 2]), 0), ("print", "x")]
        self.main = [("set", "x", 1), *body, *[("print", "g")] * has_globals]
        self.main += [("load", "x", self.pick([0, 1])), ("print", "x")] * (self.has_array and self.chance(0.5))

    def _operand(self):
        return self.pick([0, 1, 2, 7]) if self.chance(0.25) else self.pick(self.names + self.globals)

    def _target(self):
        return self.pick([*self.names[1:3], self.names[2], *self.globals])

    def _function(self, name, is_recursive):
        self.names, self.gives = ["n", "b", "x"], self.chance(0.75)
        body = [("set", "x", self._operand() if self.chance(0.5) else 3), *self._block(self.pick([0, 1, 2]), 1)]
        body[0] = ("set", "x", "b") if body[0][2] == "x" else body[0]
        if is_recursive:
            target = self.pick([self._target(), None]) if self.gives else None
            again = [("op", "m", "n", "-", 1), ("call", target, name, "m", self._operand())]
            again[:0] = self._block(self.pick([0, 1]), 1)
            again += self._block(1, 1) if self.chance(0.25) else []
            again += [("return", target)] if target and self.chance(0.8) else []
            if self.chance(0.5):
                body += [("if", "n", ">", 0, again)]
            else:
                body += [("if", "n", "<", 1, [self._return()]), *again]
        if (self.gives or self.chance(0.3)) and body[-1][0] != "return":
            body.append(self._return())
        self.functions[name] = self.gives, body

    def _return(self):
        return "return", self._operand() if self.gives else None

    def _call(self):
        name = self.pick(list(self.functions))
        target = self._target() if self.functions[name][0] and self.chance(0.9) else None
        return "call", target, name, self.pick([0, 2, self.names[0], self.names[0]]), self._operand()

    def _block(self, size, depth):
        return [each for _ in range(size) for each in self._statements(depth)]

    def _statements(self, depth):
        roll, index = self.random.random(), lambda: self.pick([0, 1, *["i", "j"] * ("i" in self.names)])
        if roll < 0.2 and self.functions:
            return [self._call()]
        if roll < 0.35 and depth < 2:
            body = self._block(1, depth + 1) + [self._return()] * (self.gives is not None and self.chance(0.6))
            return [("if", self._operand(), self.pick(list(_NEGATED)), self._operand(), body)]
        if roll < 0.55 and depth < 2 and "i" not in self.names:
            self.names.append("i")
            body = self._block(self.pick([1, 2]), depth + 1)
            body[:0] = [("op", "j", "i", "+", 1)] * self.has_array
            return [("loop", self.names.pop(), self.pick([1, 2, 3, self.names[0]]), self.chance(0.3), body)]
        if (roll < 0.75 or "i" in self.names) and self.has_array:
            stores = [("store", index(), self._operand()) for _ in range(self.pick([0, 1, 2]))]
            load = [("load", "x", index()), ("print", "x")][: self.pick([0, 1, 2, 2])]
            return load + stores if self.chance(0.4) else stores + load
        if roll < 0.85:
            return [("op", self._target(), self._operand(), self.pick("+++--**/"), self._operand())]
        return [("print", self._operand())] if self.chance(0.6) else [("set", self._target(), self._operand())]


class _Toy:
    def __init__(self, tree, notation):
        self.tree, self.notation, self.lines, self.count = tree, notation, [], 0
        self.array = ["p"] * tree.has_array

    def block(self, statements):
        for kind, *parts in statements:
            getattr(self, f"_{kind}")(*parts)

    def nested(self, head, statements, end="}"):
        start = len(self.lines)
        self.block(statements)
        self.lines[start:] = [head, *("    " + line for line in self.lines[start:]), end]

    def _line(self, *lines):
        self.lines += lines

    def _set(self, name, value):
        self._line(f"{name} = {value};")

    def _op(self, name, left, op, right):
        self._set(name, f"{left} {op} {right}")

    def _load(self, name, index):
        self._set(name, f"p[{index}]")

    def _store(self, index, value):
        self._set(f"p[{index}]", value)

    def _print(self, value):
        self._line(f"print({value});")

    def _return(self, value):
        is_call = self.lines[-1].startswith(f"{value} = f") and value != "g" and self.tree.chance(0.7)
        value = self.lines.pop().partition(" = ")[2][:-1] if is_call else value
        self._line("return;" if value is None else f"return {value};")

    def _call(self, name, callee, *values):
        call = f"{callee}({', '.join(map(str, [*values, *self.array]))})"
        forms = [call, call, f"b + {call}", f"{call} * 2", f"b && {call}"]
        self._line(f"{name} = {self.tree.pick(forms)};" if name else f"{call};")

    def _if(self, left, op, right, body):
        self.nested(f"if ({left} {op} {right}) {{", body)

    def _loop(self, name, bound, tests_last, body):
        if tests_last:
            self._set(name, 0)
            self.nested("do {", [*body, ("op", name, name, "+", 1)], f"}} while ({name} < {bound});")
        else:
            self.nested(f"for ({self.tree.pick(['', 'int '])}{name} = 0; {name} < {bound}; {name}++) {{", body)

    def program(self):
        self._line("int g;")
        for name, (gives, body) in self.tree.functions.items():
            head = f"{'int' if gives else 'void'} {name}(int n, int b{', int p[]' * len(self.array)}) {{"
            self.nested(head, [("line", "int x, m, i, j;"), *body])
        start = ("line", "int a = input(), b = input(), x, i, j;", *["int p[5];"] * len(self.array))
        self.nested("int main() {", [start, *self.tree.main, ("return", 0)])


class _Tac(_Toy):
    def label(self):
        self.count += 1
        return f"L{self.count}"

    def _set(self, name, value):
        self._line(f"{name} = {value}")

    def _print(self, value):
        self._line(f"print {value}")

    def _return(self, value):
        self._line("return" if value is None else f"return {value}")

    def _call(self, name, callee, *values):
        values, dest = [*values, *self.array], f"{name} = " if name else ""
        if self.notation == "pushes":
            self._line(*(f"param {value}" for value in values), f"{dest}call {callee}, {len(values)}")
        else:
            self._line(f"{dest}{callee}({', '.join(map(str, values))})")

    def _mark(self, label):
        self._line(f"{label}:")

    def _goto(self, label):
        self._line(f"goto {label}")

    def _jump(self, left, op, right, label, when):
        self._line(f"if {left} {op if when else _NEGATED[op]} {right} goto {label}")

    def _if(self, left, op, right, body):
        skip = self.label()
        self.block([("jump", left, op, right, skip, False), *body, ("mark", skip)])

    def _loop(self, name, bound, tests_last, body):
        top, body = self.label(), [*body, ("op", name, name, "+", 1)]
        self.block([("set", name, 0), ("mark", top)])
        if tests_last:
            self.block([*body, ("jump", name, "<", bound, top, True)])
        else:
            self._if(name, "<", bound, [*body, ("goto", top)])

    def program(self):
        self._line("global g")
        for name, (_, body) in self.tree.functions.items():
            self.nested(f"func {name}({', '.join(['n', 'b', *self.array])})", body, "end")
        start = ("line", "read a", "read b", *["p = alloc 5"] * len(self.array))
        self.nested("func main()", [start, *self.filling(), *self.tree.main], "end")

    def filling(self):
        return [("store", index, "b") for index in range(5 * len(self.array))]


class _Cmm(_Tac):
    """Locals start at zero here, so the first assignment of a function is often left out."""

    def shown(self, value):
        return f"#{value}" if isinstance(value, int) else value

    def _set(self, name, value):
        self._line(f"{name} := {self.shown(value)}")

    def _op(self, name, left, op, right):
        self._set(name, f"{self.shown(left)} {op} {self.shown(right)}")

    def _load(self, name, index):
        self.block([("op", "t1", index, "*", 4), ("op", "t1", "p", "+", "t1"), ("set", name, "*t1")])

    def _store(self, index, value):
        self.block([("op", "t1", index, "*", 4), ("op", "t1", "p", "+", "t1"), ("set", "*t1", value)])

    def _print(self, value):
        self._line(f"WRITE {self.shown(value)}")

    def _return(self, value):
        self._line(f"RETURN {self.shown(value or 0)}")

    def _call(self, name, callee, *values):
        self._line(*(f"ARG {self.shown(value)}" for value in reversed([*values, *self.array])))
        self._set(name or "t2", f"CALL {callee}")

    def _mark(self, label):
        self._line(f"LABEL {label} :")

    def _goto(self, label):
        self._line(f"GOTO {label}")

    def _jump(self, left, op, right, label, when):
        self._line(f"IF {self.shown(left)} {op if when else _NEGATED[op]} {self.shown(right)} GOTO {label}")

    def program(self):
        self._line("GLOBAL_DEC g 4")
        for name, (_, body) in self.tree.functions.items():
            self._line(f"FUNCTION {name} :", *(f"PARAM {each}" for each in ["n", "b", *self.array]))
            if self.array and self.tree.chance(0.3):
                self._line("DEC own 20", "p := &own")
            self.block([*body[self.tree.chance(0.4) :], ("return", 0)])
        self._line("FUNCTION main :", "READ a", "READ b", *["DEC v 20", "p := &v"] * len(self.array))
        self.block([*self.tree.main, ("return", 0)])


class _Bril(_Tac):
    def name(self, value):
        if isinstance(value, int):
            self._line(f"k{value}: int = const {value};")
        return f"k{value}" if isinstance(value, int) else value

    def _set(self, name, value):
        self._line(f"{name}: int = {'const' if isinstance(value, int) else 'id'} {value};")

    def _op(self, name, left, op, right):
        self._line(f"{name}: int = {_OPCODES[op]} {self.name(left)} {self.name(right)};")

    def _load(self, name, index):
        self._line(f"q: ptr<int> = ptradd p {self.name(index)};", f"{name}: int = load q;")

    def _store(self, index, value):
        self._line(f"q: ptr<int> = ptradd p {self.name(index)};", f"store q {self.name(value)};")

    def _print(self, value):
        self._line(f"print {self.name(value)};")

    def _return(self, value):
        self._line("ret;" if value is None else f"ret {self.name(value)};")

    def _call(self, name, callee, *values):
        dest = f"{name or 'unused'}: int = " if self.gives[callee] else ""
        self._line(f"{dest}call @{callee} {' '.join([*map(self.name, values), *self.array])};")

    def _mark(self, label):
        self._line(f".{label}:")

    def _goto(self, label):
        self._line(f"jmp .{label};")

    def _jump(self, left, op, right, label, when):
        test, other = f"c: bool = {_OPCODES[op]} {self.name(left)} {self.name(right)};", self.label()
        self._line(test, f"br c .{label} .{other};" if when else f"br c .{other} .{label};", f".{other}:")

    def program(self):
        self.gives = {name: gives for name, (gives, _) in self.tree.functions.items()}
        for name, (gives, body) in self.tree.functions.items():
            self.nested(f"@{name}(n: int, b: int{', p: ptr<int>' * len(self.array)}){': int' * gives} {{", body)
        start = ("line", *["k5: int = const 5;", "p: ptr<int> = alloc k5;"] * len(self.array))
        end = ("line", *["free p;"] * len(self.array))
        self.nested("@main(a: int, b: int) {", [start, *self.filling(), *self.tree.main, end])


def random_recursion(notation, seed):
    writer = {"toy": _Toy, "cmm": _Cmm, "bril": _Bril}.get(notation, _Tac)(_Tree(seed, notation != "bril"), notation)
    writer.program()
    return "\n".join(writer.lines) + "\n"
