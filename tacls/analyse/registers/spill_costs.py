"""What it costs to keep a variable in memory: its reads and assignments, ten times over for each loop around them."""

from typing import NamedTuple

from tacls.analyse.registers.interference import Interference
from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import loops_of
from tacls.represent.ir.instructions import Kind

_DEEPEST = 100  # so that a cost always fits a float


class SpillCost(NamedTuple):
    outside_loops: int
    inside_loops: int
    cost: int


def spill_costs(flow: Flow) -> dict[str, SpillCost]:
    mentions, loops, found = flow.get(Mentions), flow.get(loops_of), {}
    for name in flow.get(Interference).neighbours:
        indexes = (
            at for at in mentions.reads[name] + mentions.assignments[name] if flow.instrs[at].kind is not Kind.DECLARE
        )
        depths = [min(loops.depth_of(flow.graph.block_of[index]), _DEEPEST) for index in indexes]
        found[name] = SpillCost(depths.count(0), len(depths) - depths.count(0), sum(10**depth for depth in depths))
    return found
