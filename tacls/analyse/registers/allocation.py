"""Registers for the variables of one function, and what it costs to keep one in memory instead."""

from typing import NamedTuple

from tacls.analyse.registers.coloring import Coloring
from tacls.analyse.registers.interference import Interference
from tacls.analyse.registers.minimum import Minimum, minimum_of
from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import loops_of
from tacls.represent.ir.instructions import Kind
from tacls.support.errors import TaclsError

_DEEPEST = 100  # so that a cost always fits a float


def _minimum(flow: Flow) -> Minimum:
    return minimum_of(flow.get(Interference).neighbours)


class Allocation:
    def __init__(self, flow: Flow, k: int | None) -> None:
        """Without `k`, it has as few registers as are enough."""
        if k is not None and k < 1:
            raise TaclsError(f"The number of registers must be at least 1, not {k}.")
        self.graph, self.minimum, self.costs = flow.get(Interference), flow.get(_minimum), flow.get(spill_costs)
        self.k = k or max(self.minimum.at_most, 1)
        costs = {name: each.cost for name, each in self.costs.items()}
        coloring = Coloring(self.graph.neighbours, self.graph.moves, costs, self.k)
        self.steps = coloring.steps
        # The method can spill although there are enough registers. Then the search's colouring is the answer.
        self.is_from_search = k is None and bool(coloring.spilled)
        self.colors = dict(sorted((self.minimum if self.is_from_search else coloring).colors.items()))
        self.spilled = [] if self.is_from_search else sorted(coloring.spilled)


class SpillCost(NamedTuple):
    outside_loops: int
    inside_loops: int
    cost: int


def spill_costs(flow: Flow) -> dict[str, SpillCost]:
    """A variable costs its reads and assignments, ten times over for each loop around them."""
    mentions, loops, found = flow.get(Mentions), flow.get(loops_of), {}
    for name in flow.get(Interference).neighbours:
        indexes = (
            at for at in mentions.reads[name] + mentions.assignments[name] if flow.instrs[at].kind is not Kind.DECLARE
        )
        depths = [min(loops.depth_of(flow.graph.block_of[index]), _DEEPEST) for index in indexes]
        found[name] = SpillCost(depths.count(0), len(depths) - depths.count(0), sum(10**depth for depth in depths))
    return found
