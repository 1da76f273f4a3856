"""Writes a program as three-address code. Nested expressions become temporaries, and `if` and loops become jumps."""

import re
from itertools import count

from tests.helpers.programs.expressions import INPUT, NEGATED, Call, Element, Operation, Text, Variable, binary
from tests.helpers.programs.statements import Assign, Declare, If, Jump, Label, Loop, Print
from tests.helpers.programs.types import Array, sizes_of

_QUADRUPLES = {
    r"if (\S+) (\S+) (\S+) goto (\w+)": r"(j\2, \1, \3, \4)",
    r"goto (\w+)": r"(j, _, _, \1)",
    r"(\w+) = (\S+) (\S+) (\S+)": r"(\3, \2, \4, \1)",
    r"(\w+) = (\S+)": r"(:=, \2, _, \1)",
    r"(read|print) (\S+)": r"(\1, \2, _, _)",
}


def respelt(line, spellings):
    for pattern, form in spellings.items():
        line = re.sub(f"^{pattern}$", form, line)
    return line


class Tac:
    """The house notation. `pushes` is the probability that a call passes its arguments with `param`."""

    def __init__(self, dice, pushes=0):
        self.dice, self.pushes, self.lines = dice, pushes, []
        self._labels, self._temporaries = count(1), count(101)
        self._exits, self._used = {}, set()  # where `break` and `continue` go, and the labels that are jumped to
        self._stem = dice.pick(["t", "part"])  # the optimiser takes more freedom with a name like t1
        self._is_fragment = False

    def emit(self, *lines):
        self.lines += lines

    def new_label(self):
        return f"L{next(self._labels)}"

    def operand(self, value):
        if isinstance(value, Variable | Text):
            return value
        self.assign(temporary := Variable(f"{self._stem}{next(self._temporaries)}", value.type), value)
        return temporary

    def cell(self, element):
        return Element(element.base, element.at and self.operand(element.at))

    def call(self, name, args):
        if not self.dice.chance(self.pushes):
            return str(Call(name, args))
        self.emit(*(f"param {each}" for each in args))
        return f"call {name}, {len(args)}"

    def right_side(self, value):
        match value:
            case Element():
                return self.cell(value)
            case Call(name, args):
                return self.call(name, [self.operand(each) for each in args])
            case Operation(op, [only]):
                return f"{op}{self.operand(only)}"
            case Operation(op, [left, right]):
                return f"{self.operand(left)} {op} {self.operand(right)}"
        return value

    def assign(self, variable, value):
        """The variable is None for a call whose result is not used."""
        start = f"{variable} = " if variable else ""
        self.emit(f"read {variable}" if value == INPUT else f"{start}{self.right_side(value)}")

    def allocate(self, array, value):
        """In a fragment, an array needs no declaration, and outlives the run."""
        size = array.type.size
        self.emit(f"{array}[{size}] = {value}" if self._is_fragment else f"{array} = alloc {size}, {value}")

    def branch(self, test, when, label):
        if isinstance(test, Operation) and test.op in NEGATED:
            left, right = map(self.operand, test.args)
            self.emit(f"if {left} {test.op if when else NEGATED[test.op]} {right} goto {label}")
        else:
            self.emit(f"{'if' if when or test == Text('?') else 'ifFalse'} {self.operand(test)} goto {label}")

    def _target(self, jump):
        self._used.add(label := jump.operand or self._exits[jump.word])
        return label

    def block(self, statements):
        for statement in statements:
            match statement:
                case str():
                    self.emit(statement)
                case Call():
                    self.assign(None, statement)
                case Declare(variable, value) if isinstance(variable.type, Array):
                    self.allocate(variable, value)
                case Assign(Element() as element, value):
                    value = self.operand(value)
                    self.emit(f"{self.cell(element)} = {value}")
                case Declare(variable, value) | Assign(variable, value) if value:
                    self.assign(variable, value)
                case Print(value):
                    self.emit(f"print {self.operand(value)}")
                case If(test, [Jump("goto" | "break" | "continue") as jump], None) if self.dice.chance(0.7):
                    self.branch(test, True, self._target(jump))
                case If(test, then, None):
                    self.branch(test, False, done := self.new_label())
                    self.block([*then, Label(done)])
                case If(test, then, otherwise):
                    self.branch(test, False, other := self.new_label())
                    self.block([*then, Jump("goto", done := self.new_label()), Label(other), *otherwise, Label(done)])
                case Loop():
                    self._loop(*statement)
                case Label(name):
                    self.emit(f"{name}:")
                case Jump("exit"):
                    self.emit("halt")
                case Jump("return", value):
                    self.emit(f"return {self.operand(value)}" if value else "return")
                case Jump():
                    self.emit(f"goto {self._target(statement)}")

    def _loop(self, form, counter, bound, step, body):
        top, onward, done = self.new_label(), self.new_label(), self.new_label()
        test, stepped = binary(counter, "<", bound), binary(counter, "+", step)
        self.block([Assign(counter, Text(0)), Label(top)])
        if form == "for":
            self.branch(test, False, self._target(Jump("goto", done)))
        outer, self._exits = self._exits, {"break": done, "continue": onward}
        self.block(body)
        self._exits = outer
        self.block([Label(onward)] * (onward in self._used))
        self.assign(counter, self.operand(stepped) if self.dice.chance(0.4) else stepped)
        self.block([Jump("goto", top) if form == "for" else If(test, [Jump("goto", top)])])
        self.block([Label(done)] * (done in self._used))

    def function(self, function):
        self.block([f"func {Call(function.name, function.params)}", *function.body, "end"])

    def program(self, program):
        for variable, _ in program.globals:
            sizes = sizes_of(variable.type)
            self.emit(f"global int {variable}[{sizes[0]}]" if sizes else f"global {variable}")
        for function in [*program.functions, program.main]:
            self.function(function)
        return self.lines

    def fragment(self, program):
        """Main is code outside any function. A directive may name its results, in place of the last prints."""
        self._is_fragment, body, outputs = True, program.main.body.copy(), []
        if self.dice.chance(0.3):
            while isinstance(body[-1], Print) and isinstance(body[-1].value, Variable):
                outputs.append(body.pop().value.name)
            self.emit(f"# outputs: {', '.join(outputs)}")
        self.emit(*["# int-bits: 32"] * self.dice.chance(0.2))
        self.block([*(Assign(each.variable, Text(0)) for each in program.globals), *body])
        for function in program.functions:
            self.function(function)
        return self.lines


class Cmm(Tac):
    """The TAC of the C-- course. Addresses count bytes, and all variables and cells start at zero."""

    def emit(self, *lines):
        spellings = {
            r"(\w+):": r"LABEL \1 :",
            "print (.*)": r"WRITE \1",
            "return": "return 0",
            "(CALL .*)": r"t99 = \1",
        }
        spellings |= {r"global (\w+)": r"GLOBAL_DEC \1 4"}
        for line in (respelt(each, spellings).replace(" = ", " := ") for each in lines):
            line = line if "DEC" in line else re.sub(r"(?<= )(-?\d+)\b", r"#\1", line)
            self.lines.append(re.sub(r"\b(if|goto|read|return)\b", lambda word: word[0].upper(), line))

    def cell(self, element):
        if element.at is None:
            return element
        offset = Text(4 * element.at.text) if isinstance(element.at, Text) else binary(element.at, "*", 4)
        return Element(self.operand(Operation("+", (element.base, offset), element.base.type)))

    def call(self, name, args):
        self.emit(*(f"ARG {each}" for each in reversed(args)))
        return f"CALL {name}"

    def allocate(self, array, value):
        self.emit(f"DEC {array}_cells {4 * array.type.size}", f"{array} = &{array}_cells")

    def function(self, function):
        self.block([f"FUNCTION {function.name} :", *(f"PARAM {each}" for each in function.params), *function.body])
        self.block([] if isinstance(function.body[-1], Jump) else [Jump("return")])


def _numbered(lines, first, form):
    directives, numbers, statements = [], {}, []
    for line in lines:
        if line.endswith(":"):
            numbers[line[:-1]] = form.format(first + len(statements))
        else:
            (directives if line.startswith("#") else statements).append(line)
    resolved = (re.sub(r"\w+", lambda word: numbers.get(word[0], word[0]), line) for line in statements)
    return directives + [f"{form.format(at)} {line}" for at, line in enumerate(resolved, first)]


def laid_out(lines, layout, dice):
    match layout:
        case "house":
            return [
                each if re.match("#|.*:$", each) else f"    {each}{'  # note' * dice.chance(0.1)}" for each in lines
            ]
        case "inline":  # each label stands in front of its statement
            return re.sub(r":\n(?!func)", ": ", "\n".join(lines)).split("\n")
        case "numbered":
            return _numbered(lines, 1, "({})")
        case "quadruples":
            return _numbered([respelt(line, _QUADRUPLES) for line in lines], 98, "{}")
    return lines
