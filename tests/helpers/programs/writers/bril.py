"""Writes a program as Bril. Bril has no input, so what main reads at its start becomes its parameters."""

from tests.helpers.programs.expressions import INPUT, Call, Element, Operation, Text, Variable
from tests.helpers.programs.statements import Assign, Declare
from tests.helpers.programs.types import Scalar
from tests.helpers.programs.writers.tac import Tac, respelt

_OPCODES = {"+": "add", "-": "sub", "*": "mul", "/": "div", "!": "not", "&&": "and", "||": "or", "ptradd": "ptradd"}
_OPCODES |= {"<": "lt", "<=": "le", ">": "gt", ">=": "ge", "==": "eq"}
_SPELLINGS = {r"\*(\w+) = (.*)": r"store \1 \2", "goto (.*)": r"jmp .\1", "return(.*)": r"ret\1"}
_SPELLINGS |= {"(.*[^:])": r"  \1;", "(.*):": r".\1:"}


def _type(type):
    return type.kind if isinstance(type, Scalar) else f"ptr<{_type(type.element)}>"


class Bril(Tac):
    """It respells the lines of `Tac`, and gives every operation a type."""

    def emit(self, *lines):
        self.lines += [respelt(line, _SPELLINGS) for line in lines]

    def operand(self, value):
        """Every literal gets a name, either here or at the start of the function."""
        if not isinstance(value, Text):
            return super().operand(value)
        variable = Variable(f"k{value}".replace("-", "m").replace(".", "_"), value.type)
        if self._gathers_literals:
            self._literals.setdefault(variable.name, Assign(variable, value))
        else:
            self.assign(variable, value)
        return variable

    def cell(self, element):
        moved = Operation("ptradd", (element.base, element.at), element.base.type)
        return Element(element.base if element.at in (None, Text(0)) else self.operand(moved))

    def right_side(self, value):
        match value:
            case Element():
                return f"load {self.cell(value).base}"
            case Call(name, args):
                return " ".join([f"call @{name}", *(str(self.operand(each)) for each in args)])
            case Operation("!=", args, type):
                return f"not {self.operand(Operation('==', args, type))}"
            case Operation("&", [element]):
                return f"ptradd {element.base} {self.operand(element.at)}"
            case Operation(op, args):
                opcode = "f" * (_type(args[0].type) == "float") + _OPCODES[op]
                return " ".join([opcode, *(str(self.operand(each)) for each in args)])
        return f"const {value}" if isinstance(value, Text) else f"id {value}"

    def assign(self, variable, value):
        start = f"{variable or 'unused'}: {_type(value.type)} = " if value.type else ""
        self.emit(start + self.right_side(value))

    def allocate(self, array, value):
        self.emit(f"{array}: {_type(array.type)} = alloc {self.operand(Text(array.type.size))}")
        self.block([Assign(Element(array, Text(at)), value) for at in range(array.type.size)])
        self._arrays.append(array)

    def branch(self, test, when, label):
        onward = self.new_label()
        yes, no = (label, onward) if when else (onward, label)
        self.emit(f"br {self.operand(test)} .{yes} .{no}", f"{onward}:")

    def function(self, function):
        """Only main has arrays of its own, and it has no `return`."""
        self.lines, self._arrays, self._literals, self._gathers_literals = [], [], {}, self.dice.chance(0.5)
        self.block(function.body)
        self.emit(*(f"free {array}" for array in self._arrays))
        body, self.lines = self.lines, []
        self.block(self._literals.values())
        params = ", ".join(f"{each}: {_type(each.type)}" for each in function.params)
        result = f": {_type(function.result)}" if function.result else ""
        return [f"@{function.name}({params}){result} {{", *self.lines, *body, "}"]

    def program(self, program):
        inputs = [each for each in program.main.body if isinstance(each, Declare) and each.value == INPUT]
        body = [each for each in program.main.body if each not in inputs]
        main = program.main._replace(result=None, params=[each.variable for each in inputs], body=body)
        return [line for function in [main, *program.functions] for line in self.function(function)]
