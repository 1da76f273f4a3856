"""The value of each integer expression in a normal form, and the variables that hold each value.

`(a + b) - c` and `a - (c - b)` have one normal form, and so are seen to be one value.
Wrapping integers obey these laws exactly, so nothing here assumes that there is no overflow.
"""

from bisect import bisect_left
from typing import NamedTuple, TypeAlias

from tacls.analyse.analyses.variable_types import Integers
from tacls.analyse.shared.affine_expressions import like_terms_collected
from tacls.analyse.shared.dominator_walk import DominatorWalk
from tacls.analyse.shared.value_graph import ValueGraph
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, Op
from tacls.represent.ir.instructions import NOT_UNDERSTOOD, Kind
from tacls.represent.ir.meanings import meaning
from tacls.represent.ir.operators import ADD, AND, MUL, NEG, OR, SUB, XOR, Operator
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.values import wrap

Value: TypeAlias = int  # the number of a normal form
# A value, and how often it counts. That is -1 for one that is subtracted, and is always 1 outside a sum.
Part: TypeAlias = tuple[Value, int]

# The operators that are associative and commutative, each with the operand that changes nothing.
NEUTRAL = {ADD: 0, MUL: 1, AND: -1, OR: 0, XOR: 0}
_ABSORBING = {MUL: 0, AND: 0, OR: -1}
_MOST_TERMS = 32
# Each operator that has a normal form: the operator of that form, and the sign of each operand in it.
CHAINS = {op: (op, (1, 1)) for op in (ADD, MUL, AND, OR, XOR)} | {SUB: (ADD, (1, -1)), NEG: (ADD, (-1,))}
_MOST_HOLDERS = 16


class Form(NamedTuple):
    """`constant op term op term …`. A number is a sum with no terms."""

    op: Operator | None  # None for a value that is equal only to itself
    constant: int
    terms: tuple[Part, ...] = ()  # sorted


def _length(form: Form) -> int:
    """How many terms it has when each multiple is written as a sum."""
    return sum(abs(count) for _, count in form.terms)


class NormalForms:
    def __init__(self, bits: int) -> None:
        self._bits, self._semantics = bits, Semantics(bits)
        self._forms: list[Form] = []
        self._values: dict[Form, Value] = {}
        self._combined: dict[tuple[Operator, tuple[Part, ...]], Value] = {}

    def unknown(self, identity: int) -> Value:
        return self._value(Form(None, identity))

    def number(self, number: int) -> Value:
        return self._value(Form(ADD, wrap(number, self._bits)))

    def as_number(self, value: Value) -> int | None:
        form = self._forms[value]
        return form.constant if form.op is ADD and not form.terms else None

    def combined(self, op: Operator, *parts: Part) -> Value:
        """The sum of the parts, or their product, and so on."""
        if (op, parts) not in self._combined:
            self._combined[op, parts] = self._normalised(op, *self._gathered(op, parts))
        return self._combined[op, parts]

    def cancel(self, op: Operator, *parts: Part) -> bool:
        """Whether something in one of the parts is undone by another."""
        if op not in (ADD, XOR):
            return False
        before = [self._opened(op, value) for value, _ in parts]
        after = self._opened(op, self.combined(op, *parts))
        lost_constant = any(form.constant for form in before) and not after.constant
        return lost_constant or _length(after) < sum(map(_length, before))

    def _value(self, form: Form) -> Value:
        if form not in self._values:
            self._values[form] = len(self._forms)
            self._forms.append(form)
        return self._values[form]

    def _opened(self, op: Operator, value: Value) -> Form:
        """The value as a chain of this operator."""
        form = self._forms[value]
        if form.op == op or self.as_number(value) is not None:
            return form
        if op is MUL and form.op is ADD and form.constant == 0 and len(form.terms) == 1:
            term, times = form.terms[0]
            return Form(op, times, self._opened(op, term).terms)
        return Form(op, NEUTRAL[op], ((value, 1),))

    def _gathered(self, op: Operator, parts: tuple[Part, ...]) -> tuple[int, dict[Value, int]]:
        constant, forms = NEUTRAL[op], [(self._opened(op, value), times) for value, times in parts]
        for form, times in forms:
            constant = meaning(op, self._semantics)(constant, times * form.constant)
        counts = like_terms_collected((form.terms, times) for form, times in forms)
        return constant, {term: self._reduced(op, count) for term, count in counts.items()}

    def _reduced(self, op: Operator, count: int) -> int:
        if op is ADD:
            return wrap(count, self._bits)
        if op is XOR:  # x ^ x is 0
            return count % 2
        return count if op is MUL else 1  # x & x and x | x are x

    def _normalised(self, op: Operator, constant: int, counts: dict[Value, int]) -> Value:
        terms = tuple(sorted((term, count) for term, count in counts.items() if count))
        if not terms or constant == _ABSORBING.get(op):
            return self.number(constant)
        if len(terms) > _MOST_TERMS:
            return self._value(Form(None, -len(self._forms)))
        if op is MUL and constant != 1:  # 3 * x is kept as a sum, since it is also x + x + x
            return self.combined(ADD, (self._normalised(op, 1, counts), constant))
        if constant == NEUTRAL[op] and len(terms) == 1 and terms[0][1] == 1:
            return terms[0][0]
        return self._value(Form(op, constant, terms))


class Holding(NamedTuple):
    name: str
    value: Value
    assigned_at: int | None  # None for a value that comes from the entry, a join or a side effect


class AlgebraicValues(DominatorWalk[Holding]):
    """Walks down the dominator tree, and keeps for each variable the history of what it held on the way."""

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self.forms = NormalForms(flow.semantics.bits)
        self._graph, self._integers = flow.get(ValueGraph), flow.get(Integers)
        self._of_node: dict[int, Value] = {}
        self._clock = 0
        self._time_of: dict[int, int] = {}  # by instruction
        self._history: dict[str, list[tuple[int, Holding | None]]] = {}
        self._ever_held_by: dict[Value, dict[str, None]] = {}
        for block, indexes in self.blocks():
            for name in self._graph.joined[block]:
                self.assign(name, None)
            for index in indexes:
                self._step(index)

    def of(self, expr: Expr, index: int) -> Value:
        """Of any part of the instruction's operands."""
        return self._of_node[self._graph.operands[index][expr]]

    def holders(self, value: Value, index: int) -> list[Holding]:
        """The variables that surely have the value just before the instruction."""
        found = (self._held_at(name, self._time_of[index]) for name in self._ever_held_by.get(value, ()))
        return [holding for holding in found if holding and holding.value == value]

    def _step(self, index: int) -> None:
        instr = self._flow.instrs[index]
        for expr, node in self._graph.operands[index].items():  # operands come before their operator
            if node not in self._of_node:
                self._of_node[node] = self._normal_form(expr, node, index)
        # Only an assignment or a read proves that a variable has a value at all.
        for name in instr.reads if instr.kind is not Kind.PHI and instr.kind not in NOT_UNDERSTOOD else ():
            if self.held.get(name) is None:
                self.assign(name, Holding(name, self.of(name, index), None))
        self._time_of[index] = self._clock
        for name in self._graph.written[index]:
            is_assigned = instr.kind is Kind.ASSIGN and name == instr.dest
            self.assign(name, Holding(name, self.of(instr.args[0], index), index) if is_assigned else None)

    def _normal_form(self, expr: Expr, node: int, index: int) -> Value:
        if isinstance(expr, Const) and type(expr.value) is int:
            return self.forms.number(expr.value)
        if isinstance(expr, Op) and expr.op in CHAINS and all(map(self._integers.holds, expr.args)):
            op, signs = CHAINS[expr.op]
            return self.forms.combined(op, *zip((self.of(arg, index) for arg in expr.args), signs, strict=True))
        return self.forms.unknown(node)

    def _held_at(self, name: str, time: int) -> Holding | None:
        history = self._history.get(name, [])
        position = bisect_left(history, time, key=lambda event: event[0])
        return history[position - 1][1] if position else None

    def hold(self, name: str, value: Holding | None) -> None:
        super().hold(name, value)
        self._history.setdefault(name, []).append((self._clock, value))
        self._clock += 1
        if value and len(names := self._ever_held_by.setdefault(value.value, {})) < _MOST_HOLDERS:
            names[name] = None
