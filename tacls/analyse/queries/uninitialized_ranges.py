"""Intervals along only the paths that have not yet assigned one variable.

    Direction   forward          As for intervals, but a path ends where it assigns the variable.

Where n is at least 1, no such path leaves `for (i = 0; i < n; i++) last = i;`, since i is still 0 on it.
Only warnings rest on this, so it may use the values of named constants.
"""

from tacls.analyse.queries.ranges import Ranges, Solved, SparseIntervals, is_small_enough, solved_within_limits
from tacls.analyse.shared.bounded_variables import worth_following
from tacls.analyse.shared.interval_values import Bounds
from tacls.analyse.shared.variables import Mentions, within
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import Kind


class _WhileUnassigned(SparseIntervals):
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
        self.solved = overall and solved_within_limits(_WhileUnassigned(flow, name, overall))


def may_be_unassigned(flow: Flow, index: int, name: str) -> bool:
    """False only if intervals rule out every path to the instruction that does not assign the variable."""
    solved, block = flow.get(_Paths, name).solved, flow.graph.block_of[index]
    if solved is None:
        return True
    earlier = within(flow.get(Mentions).assignments[name], flow.graph.ranges[block].start, index)
    return flow.instrs[earlier[-1]].kind is Kind.DECLARE if earlier else solved.ins[block] is not None
