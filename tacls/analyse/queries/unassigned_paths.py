"""Conditional constants and intervals along only the paths that have not yet assigned one variable.

A path ends where it assigns the variable. On those that are left, `i` is still 0 at the test of
`for (i = 0; i < n; i++) last = i;`. So if n is at least 1, none of them leaves the loop.
Any path that gets to its declaration goes on without a value.

Only warnings rest on this, so it may use the values of named constants.
"""

from tacls.analyse.analyses.conditional_constants import Certainties, ConstantsAcrossBlocks, Known
from tacls.analyse.analyses.intervals import Bounds
from tacls.analyse.queries.ranges import (
    Ranges,
    Solved,
    SparseIntervals,
    is_small_enough,
    solved_within_limits,
    worth_following,
)
from tacls.analyse.shared.variables import Mentions, within
from tacls.analyse.solvers.iterative import solve
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, by_value
from tacls.represent.ir.instructions import Instr, Kind


def _last_assignment(flow: Flow, name: str, indexes: range) -> Instr | None:
    assignments = within(flow.get(Mentions).assignments[name], indexes.start, indexes.stop)
    return flow.instrs[assignments[-1]] if assignments else None


class _ConstantsWhileUnassigned(ConstantsAcrossBlocks):
    def __init__(self, flow: Flow, name: str) -> None:
        super().__init__(flow)
        self._name = name

    def evaluate(self, expr: Expr, values: Known) -> Const | None:
        return super().evaluate(by_value(expr), values)

    def transfer_all(self, indexes: range, value: Known | None) -> Known | None:
        if last := _last_assignment(self.flow, self._name, indexes):
            if last.kind is not Kind.DECLARE:
                return None
            value = self.flow.get(Certainties).at_start(self.flow.graph.block_of[indexes.start])
        return super().transfer_all(indexes, value)


class _IntervalsWhileUnassigned(SparseIntervals):
    def __init__(self, flow: Flow, name: str, overall: Solved) -> None:
        super().__init__(flow, flow.get(worth_following))
        self._name, self._overall = name, overall

    def transfer_all(self, indexes: range, value: Bounds | None) -> Bounds | None:
        if last := _last_assignment(self.flow, self._name, indexes):
            return self._overall.after(indexes[-1]) if last.kind is Kind.DECLARE else None
        return super().transfer_all(indexes, value)


def _reached_with_constants(flow: Flow, name: str) -> list[bool]:
    return [known is not None for known in solve(_ConstantsWhileUnassigned(flow, name)).ins]


def _reached_with_intervals(flow: Flow, name: str) -> list[bool]:
    """By block. Empty if intervals cannot tell."""
    followed = flow.get(worth_following) if is_small_enough(flow) else None
    overall = flow.get(Ranges, followed, True).solved if followed else None
    solved = overall and solved_within_limits(_IntervalsWhileUnassigned(flow, name, overall))
    return [bounds is not None for bounds in solved.ins] if solved else []


def _gets_to(flow: Flow, index: int, name: str, reached: list[bool]) -> bool:
    block = flow.graph.block_of[index]
    earlier = _last_assignment(flow, name, range(flow.graph.ranges[block].start, index))
    return earlier.kind is Kind.DECLARE if earlier else reached[block]


def is_reached_unassigned(flow: Flow, index: int, name: str) -> bool:
    """Of an instruction that can run. False only if constants rule out every path that does not assign the variable."""
    return _gets_to(flow, index, name, flow.get(_reached_with_constants, name))


def may_be_unassigned(flow: Flow, index: int, name: str) -> bool:
    """The same, with intervals."""
    reached = flow.get(_reached_with_intervals, name)
    return not reached or _gets_to(flow, index, name, reached)
