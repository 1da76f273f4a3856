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
    minimal, position = flow.get(_minimal), flow.get(Live).position
    if form == "minimal":
        return minimal
    # Semi-pruned form takes a variable to be live everywhere, or nowhere.
    live = [_read_before_assigned(flow)] * flow.graph.count if form == "semi-pruned" else solution(flow, Live).ins
    return {
        name: each._replace(placed={block for block in each.frontier if live[block] >> position[name] & 1})
        for name, each in minimal.items()
    }


def _minimal(flow: Flow) -> dict[str, Placement]:
    graph, effects, tree, found = flow.graph, flow.get(Effects), flow.get(dominator_tree), {}
    for name, indexes in flow.get(Mentions).assignments.items():
        assigning = {graph.block_of[at] for at in indexes if flow.instrs[at].kind is not Kind.DECLARE}
        if assigning and name not in effects.shared and name not in effects.storage.outside:
            checkpoint()
            frontier = tree.iterated_frontier(assigning) - {graph.exit}
            found[name] = Placement(assigning, frontier, frontier)
    return found


def _read_before_assigned(flow: Flow) -> int:
    graph, live = flow.graph, flow.get(Live)
    found = live.boundary()
    for block, indexes in enumerate(graph.ranges):
        found |= live.summary(indexes)[0]
        for source in graph.predecessors[block] if block in graph.phis else ():
            found |= live.set_of(phi_reads(flow, source, block))
    return found
