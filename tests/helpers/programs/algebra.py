"""Adds long chains of sums, products and copies, so that there is much to cancel and to reorder."""

from tests.helpers.programs.expressions import INPUT, Operation, Text, Variable, binary
from tests.helpers.programs.generator import Generator
from tests.helpers.programs.statements import Assign, Declare, Print
from tests.helpers.programs.types import CHAR, DOUBLE, INT


class AlgebraGenerator(Generator):
    def _temporary(self, value, lines):
        """Most temporaries are used once, so few are put in scope."""
        variable = Variable(self.fresh("t"), self.pick(self.options.types))
        lines.append(self.declare(variable, value) if self.chance(0.1) else Declare(variable, value))
        return variable

    def _interruption(self):
        return self.one_of({"computation": 45, "copy": 15, "call": 15} | self.options.effects)

    def _tree(self, size, lines):
        """An expression of `size` operations. Statements that compute its parts are added to `lines`."""
        on_left = self.randint(0, size - 1) if self.chance(0.4) else size - 1
        left, right = self._part(on_left, lines), self._part(size - 1 - on_left, lines)
        return binary(left, self.pick(self.options.operators), right)

    def _part(self, size, lines):
        value = self._tree(size, lines) if size else self.operand()
        if not size or self.chance(0.35):
            return value
        if self.chance(0.15):
            lines.append(Assign(name := self.target(), value))
        else:
            name = self._temporary(value, lines)
        lines += self._interruption() if self.chance(0.15) else []
        return name

    def chain(self):
        lines, target = [], self.target()
        value = self._tree(self.randint(1, 5), lines)
        return [*lines, Assign(target, value), *[Print(target)] * self.chance(0.3)]

    def bracket(self):
        """(a + 1) * 2 + 3 is shorter when it is multiplied out, and a * b + a * c when it is not."""
        lines, target, left, right = [], self.target(), self.target(), self.literal()
        if self.chance(0.35):
            left, right = [self._temporary(binary(left, "*", self.operand()), lines) for _ in range(2)]
        else:
            for _ in range(self.pick([1, 2])):
                inner = self._temporary(binary(left, self.pick("+-"), self.literal()), lines)
                left = self._temporary(binary(inner, "*", self.pick([3, 5, self.literal()])), lines)
        return [*lines, Assign(target, binary(left, self.pick("+-"), right)), Print(target)]

    def saved_value(self):
        """A temporary holds a value while something is in the way. In another order, it might not be needed."""
        lines, target, other = [], self.target(), self.target()
        if self.chance(0.65):
            use, in_the_way = self._temporary(self._tree(1, lines), lines), Print(target)
        else:
            use = binary(self._temporary(other, lines), "*", self.operand())
            in_the_way = Assign(other, binary(other, "*", self.operand()))
        between = [line for _ in range(self.randint(0, 3)) for line in self._interruption()]
        between.insert(self.randint(0, len(between)), in_the_way)
        return [*lines, *between, Assign(target, use), Print(target)]

    def negation(self):
        return [Assign(self.target(), Operation("-", (self.target(),), INT))]

    # The laws of integers do not hold for all values. These give a program some of the others.

    def address_or_float(self):
        """A variable of TAC may hold an address or a float."""
        if self.options.operators == "+-" and self.chance(0.4):
            return [Assign(each, Operation("+", (self.named("A"), each), INT)) for each in map(self.named, "ab")]
        a = self.named("a")
        return [Assign(a, binary(a, "*", Text("0.1")))] * (self.options.operators == "+-*" and self.chance(0.3))

    def char_or_double(self):
        """A variable of C that is then used as if it were an int."""
        self.declare(Variable("e"))
        type = self.pick([CHAR, DOUBLE if "*" in self.options.operators else INT])
        return [Declare(Variable("e", type), INPUT)]
