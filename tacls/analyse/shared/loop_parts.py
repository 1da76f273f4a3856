"""What a loop writes, where it tests whether to leave, and what runs in each of its rounds."""

from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, exits_of, loops_of
from tacls.represent.ir.instructions import Kind


def exit_tests(flow: Flow, loop: Loop) -> list[int]:
    graph = flow.graph
    leaving = sorted(exits_of(flow, loop))
    return [graph.ranges[block][-1] for block in leaving if graph.last(block).kind is Kind.BRANCH]


def opening_run(flow: Flow, loop: Loop) -> list[int]:
    """The instructions that every round of the loop starts with, up to its first branch."""
    graph, blocks = flow.graph, [loop.header]
    while len(following := graph.successors[blocks[-1]]) == 1 and len(graph.predecessors[following[0]]) == 1:
        blocks += following
    return [index for block in blocks for index in graph.ranges[block]]


def writes_in(flow: Flow, loop: Loop) -> dict[str, list[int]]:
    effects, found = flow.get(Effects), dict[str, list[int]]()
    for block in sorted(loop.blocks):
        for index in flow.graph.ranges[block]:
            for name in effects.writes(index):
                found.setdefault(name, []).append(index)
    return found


def runs_once_a_round(flow: Flow, loop: Loop, block: int) -> bool:
    dominates = flow.get(dominator_tree).dominates
    return flow.get(loops_of).innermost[block] is loop and all(dominates(block, latch) for latch in loop.latches)
