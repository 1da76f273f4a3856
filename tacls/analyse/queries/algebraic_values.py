"""The value of each integer expression in normal form, and the variables that hold each value."""

from bisect import bisect_left
from typing import NamedTuple

from tacls.analyse.analyses.integer_variables import Integers
from tacls.analyse.shared.normal_forms import NormalForms, Value
from tacls.analyse.shared.value_graph import ValueGraph
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, Op
from tacls.represent.ir.instructions import NOT_UNDERSTOOD, Kind
from tacls.represent.ir.operators import ADD, AND, MUL, NEG, OR, SUB, XOR
from tacls.support.cancel import checkpoint

# Each operator that has a normal form: the operator of that form, and the sign of each operand in it.
CHAINS = {op: (op, (1, 1)) for op in (ADD, MUL, AND, OR, XOR)} | {SUB: (ADD, (1, -1)), NEG: (ADD, (-1,))}
_MOST_HOLDERS = 16


class Holding(NamedTuple):
    name: str
    value: Value
    assigned_at: int | None  # None for a value that comes from the entry, a join or a side effect


class AlgebraicValues:
    """Walks down the dominator tree, and keeps for each variable the history of what it held on the way."""

    def __init__(self, flow: Flow) -> None:
        self.forms = NormalForms(flow.semantics.bits)
        self._flow, self._graph, self._integers = flow, flow.get(ValueGraph), flow.get(Integers)
        self._of_node: dict[int, Value] = {}
        self._clock = 0
        self._time_of: dict[int, int] = {}  # by instruction
        self._current: dict[str, Holding | None] = {}
        self._history: dict[str, list[tuple[int, Holding | None]]] = {}
        self._ever_held_by: dict[Value, dict[str, None]] = {}
        undo: list[dict[str, Holding | None]] = []
        for block, entering in flow.get(dominator_tree).walk():
            if not entering:
                for name, holding in undo.pop().items():
                    self._hold(name, holding, {})
                continue
            checkpoint()
            undo.append({})
            for name in self._graph.joined[block]:
                self._hold(name, None, undo[-1])
            for index in flow.graph.ranges[block] if block < flow.graph.count else ():
                self._step(index, undo[-1])

    def of(self, expr: Expr, index: int) -> Value:
        """Of any part of the instruction's operands."""
        return self._of_node[self._graph.operands[index][expr]]

    def holders(self, value: Value, index: int) -> list[Holding]:
        """The variables that surely have the value just before the instruction."""
        found = (self._held(name, self._time_of[index]) for name in self._ever_held_by.get(value, ()))
        return [holding for holding in found if holding and holding.value == value]

    def _step(self, index: int, undo: dict[str, Holding | None]) -> None:
        instr = self._flow.instrs[index]
        for expr, node in self._graph.operands[index].items():  # operands come before their operator
            if node not in self._of_node:
                self._of_node[node] = self._normal_form(expr, node, index)
        # Only an assignment or a read proves that a variable has a value at all.
        for name in instr.reads if instr.kind is not Kind.PHI and instr.kind not in NOT_UNDERSTOOD else ():
            if self._current.get(name) is None:
                self._hold(name, Holding(name, self.of(name, index), None), undo)
        self._time_of[index] = self._clock
        for name in self._graph.written[index]:
            is_assigned = instr.kind is Kind.ASSIGN and name == instr.dest
            self._hold(name, Holding(name, self.of(instr.args[0], index), index) if is_assigned else None, undo)

    def _normal_form(self, expr: Expr, node: int, index: int) -> Value:
        if isinstance(expr, Const) and type(expr.value) is int:
            return self.forms.number(expr.value)
        if isinstance(expr, Op) and expr.op in CHAINS and all(map(self._integers.holds, expr.args)):
            op, signs = CHAINS[expr.op]
            return self.forms.combined(op, *zip((self.of(arg, index) for arg in expr.args), signs, strict=True))
        return self.forms.unknown(node)

    def _held(self, name: str, time: int) -> Holding | None:
        history = self._history.get(name, [])
        position = bisect_left(history, time, key=lambda event: event[0])
        return history[position - 1][1] if position else None

    def _hold(self, name: str, holding: Holding | None, undo: dict[str, Holding | None]) -> None:
        undo.setdefault(name, self._current.get(name))
        self._current[name] = holding
        self._history.setdefault(name, []).append((self._clock, holding))
        self._clock += 1
        if holding and len(names := self._ever_held_by.setdefault(holding.value, {})) < _MOST_HOLDERS:
            names[name] = None
