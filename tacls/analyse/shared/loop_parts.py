"""What a loop writes, where it tests whether to leave, what runs in each of its rounds, and in which order."""

from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, exits_of, loops_of
from tacls.represent.ir.expressions import Op
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import NEGATED


def exit_tests(flow: Flow, loop: Loop) -> list[int]:
    graph = flow.graph
    leaving = sorted(exits_of(flow, loop))
    return [graph.ranges[block][-1] for block in leaving if graph.last(block).kind is Kind.BRANCH]


def comparison_ending(flow: Flow, block: int) -> tuple[int, Op] | None:
    """The comparison that a block branches on, and where it is made. A variable of the block may carry its outcome."""
    indexes, branch = flow.graph.ranges[block], flow.graph.last(block)
    if branch.kind is not Kind.BRANCH:
        return None
    at, test = indexes[-1], branch.args[0]
    if isinstance(test, str):
        at = next((index for index in reversed(indexes) if test in flow.get(Effects).writes(index)), at)
        if flow.instrs[at].kind is Kind.ASSIGN and flow.instrs[at].dest == test:
            test = flow.instrs[at].args[0]
    return (at, test) if isinstance(test, Op) and test.op in NEGATED else None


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


def turns_of(flow: Flow) -> dict[int, list[int]]:
    """A key to sort the blocks by. It gives depth-first order, but with a whole loop before what follows it."""
    number, innermost = flow.graph.search.number, flow.get(loops_of).innermost
    headers = {block: [each.header for each in reversed(loop.outward())] for block, loop in innermost.items()}
    return {block: [number[each] for each in (*headers.get(block, ()), block)] for block in flow.graph.order}
