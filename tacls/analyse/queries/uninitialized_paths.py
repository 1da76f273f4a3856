"""Conditional constants along only the paths that have not yet assigned one variable.

    Direction   forward          As for conditional constants, but a path ends where it assigns the variable.

On those paths `i` is still 0 at the test of `for (i = 0; i < 3; i++) last = i;`, so none of them leaves the loop.
Only warnings rest on this, so it may use the values of named constants.
"""

from tacls.analyse.analyses.conditional_constants import Certainties, ConditionalConstants, Known
from tacls.analyse.framework.result import Solution
from tacls.analyse.shared.variables import Slots
from tacls.analyse.solvers.iterative import solve
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, by_value
from tacls.represent.ir.instructions import Kind


class WhileUnassigned(ConditionalConstants):
    def __init__(self, flow: Flow, name: str) -> None:
        super().__init__(flow)
        self._name = name
        self._crossing = flow.get(Slots).bit.keys()

    def value_of(self, expr: Expr, known: Known) -> Const | None:
        return super().value_of(by_value(expr), known)

    def transfer(self, index: int, value: Known | None) -> Known | None:
        return self.transfer_all(range(index, index + 1), value)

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
    return solve(WhileUnassigned(flow, name))


def is_reached_unassigned(flow: Flow, index: int, name: str) -> bool:
    block = flow.graph.block_of[index]
    before = range(flow.graph.ranges[block].start, index)
    return WhileUnassigned(flow, name).transfer_all(before, flow.get(_solved, name).ins[block]) is not None
