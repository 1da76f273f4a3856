"""Conditional constants and intervals along only the paths that have not yet assigned one variable.

A path ends where it assigns the variable. On those that are left, `i` is still 0 at the test of
`for (i = 0; i < n; i++) last = i;`. So if n is at least 1, none of them leaves the loop.
Only warnings rest on this, so it may use the values of named constants.
"""

from tacls.analyse.analyses.conditional_constants import Certainties, ConditionalConstants, Known
from tacls.analyse.analyses.intervals import Bounds
from tacls.analyse.framework.result import Solution
from tacls.analyse.queries.ranges import (
    Ranges,
    Solved,
    SparseIntervals,
    is_small_enough,
    solved_within_limits,
    worth_following,
)
from tacls.analyse.shared.variables import Mentions, Slots, within
from tacls.analyse.solvers.iterative import solve
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, by_value
from tacls.represent.ir.instructions import Kind


class _ConstantsWhileUnassigned(ConditionalConstants):
    def __init__(self, flow: Flow, name: str) -> None:
        super().__init__(flow)
        self._name = name
        self._crossing = flow.get(Slots).bit.keys()

    def evaluate(self, expr: Expr, values: Known) -> Const | None:
        return super().evaluate(by_value(expr), values)

    def transfer_all(self, indexes: range, value: Known | None) -> Known | None:
        last = next((at for at in reversed(indexes) if self.instrs[at].dest == self._name), None)
        if last is None:
            return self._for_later_blocks(super().transfer_all(indexes, value), indexes)
        if self.instrs[last].kind is not Kind.DECLARE:
            return None
        # Any path that gets to its declaration goes on without a value.
        start = self.flow.get(Certainties).at_start(self.flow.graph.block_of[last])
        block = self.flow.graph.ranges[self.flow.graph.block_of[last]]
        return self._for_later_blocks(super().transfer_all(range(block.start, indexes.stop), start), indexes)

    def _for_later_blocks(self, known: Known | None, indexes: range) -> Known | None:
        tested = self.instrs[indexes[-1]].reads if indexes else ()
        return known and {name: value for name, value in known.items() if name in self._crossing or name in tested}


def _solved(flow: Flow, name: str) -> Solution[Known | None]:
    return solve(_ConstantsWhileUnassigned(flow, name))


def is_reached_unassigned(flow: Flow, index: int, name: str) -> bool:
    block = flow.graph.block_of[index]
    before = range(flow.graph.ranges[block].start, index)
    return _ConstantsWhileUnassigned(flow, name).transfer_all(before, flow.get(_solved, name).ins[block]) is not None


class _IntervalsWhileUnassigned(SparseIntervals):
    def __init__(self, flow: Flow, name: str, overall: Solved) -> None:
        super().__init__(flow, flow.get(worth_following))
        self._overall = overall
        self._assignments = flow.get(Mentions).assignments[name]

    def transfer_all(self, indexes: range, value: Bounds | None) -> Bounds | None:
        assignments = within(self._assignments, indexes.start, indexes.stop)
        if not assignments:
            return super().transfer_all(indexes, value)
        # Any path that gets to its declaration goes on without a value.
        return self._overall.after(indexes[-1]) if self.instrs[assignments[-1]].kind is Kind.DECLARE else None


class _Paths:
    def __init__(self, flow: Flow, name: str) -> None:
        followed = flow.get(worth_following) if is_small_enough(flow) else None
        overall = flow.get(Ranges, followed, True).solved if followed else None
        self.solved = overall and solved_within_limits(_IntervalsWhileUnassigned(flow, name, overall))


def may_be_unassigned(flow: Flow, index: int, name: str) -> bool:
    """False only if intervals rule out every path to the instruction that does not assign the variable."""
    solved, block = flow.get(_Paths, name).solved, flow.graph.block_of[index]
    if solved is None:
        return True
    earlier = within(flow.get(Mentions).assignments[name], flow.graph.ranges[block].start, index)
    return flow.instrs[earlier[-1]].kind is Kind.DECLARE if earlier else solved.ins[block] is not None
