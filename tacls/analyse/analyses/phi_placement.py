"""Where SSA form needs φ-functions for each variable.

Minimal       at the iterated dominance frontier of the blocks that assign it
Semi-pruned   the same, but only for a variable that some block reads before assigning it
Pruned        only where it is live

Globals, arrays and variables whose address is taken live in memory, and get none.
"""

from typing import NamedTuple

from tacls.analyse.analyses.live_variables import Live, phi_reads
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import Mentions
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import Kind
from tacls.support.cancel import checkpoint

FORMS = ("pruned", "semi-pruned", "minimal")


class Placement(NamedTuple):
    assigning: set[int]  # all three are sets of blocks
    frontier: set[int]
    placed: set[int]


def phi_placement(flow: Flow, form: str) -> dict[str, Placement]:
    """For the variables that the function assigns."""
    graph, effects, tree, found = flow.graph, flow.get(Effects), flow.get(dominator_tree), {}
    live, position, crossing = solution(flow, Live), flow.get(Live).position, _read_before_assigned(flow)
    for name, indexes in flow.get(Mentions).assignments.items():
        assigning = {graph.block_of[at] for at in indexes if flow.instrs[at].kind is not Kind.DECLARE}
        if assigning and name not in effects.shared and name not in effects.storage.outside:
            checkpoint()
            placed = frontier = tree.iterated_frontier(assigning) - {graph.exit}
            if form == "pruned":
                placed = {block for block in frontier if live.ins[block] >> position[name] & 1}
            elif form == "semi-pruned" and not crossing >> position[name] & 1:
                placed = set()
            found[name] = Placement(assigning, frontier, placed)
    return found


def _read_before_assigned(flow: Flow) -> int:
    graph, live = flow.graph, flow.get(Live)
    found = live.boundary()
    for block, indexes in enumerate(graph.ranges):
        found |= live.summary(indexes)[0]
        for source in graph.predecessors[block] if block in graph.phis else ():
            found |= live.set_of(phi_reads(flow, source, block))
    return found
