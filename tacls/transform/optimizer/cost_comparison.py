"""Compares the instructions that two versions of a function execute, without running either.

Both take the same decisions in the same order. So a pair of paths is a path in the product of their graphs,
and the question is whether the longest such path, weighed by the difference, is above zero.
"""

from collections import deque

from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Op
from tacls.represent.ir.operators import NEGATED

Pair = tuple[int, int]


def _run_on(flow: Flow, block: int) -> tuple[int, int]:
    """The next block that decides something, or the exit; and the cost of getting through to there."""
    graph, cost, seen = flow.graph, 0, set()
    while block != graph.exit and block not in seen:
        seen.add(block)
        cost += sum(flow.instrs[index].weight for index in graph.ranges[block])
        if len(graph.successors[block]) > 1:
            return block, cost
        block = graph.successors[block][0]
    return graph.exit, cost


def _choices(old: Flow, new: Flow, pair: Pair) -> list[Pair] | None:
    jumps = old.graph.last(pair[0]), new.graph.last(pair[1])
    was, now = (
        [flow.graph.destination(at, to) for to in jump.targets]
        for flow, at, jump in zip((old, new), pair, jumps, strict=True)
    )
    if jumps[0].kind is not jumps[1].kind or len(was) != len(now):
        return None
    ops = [test.op for jump in jumps for test in jump.args if isinstance(test, Op)]
    inverted = len(ops) == 2 and NEGATED.get(ops[0]) == ops[1]
    return list(zip(was, now[::-1] if inverted else now, strict=True))


def never_slower(old: Flow, new: Flow) -> bool:
    """False also where the two do not match decision for decision."""
    longest: dict[Pair, int] = {}
    pending = deque([((old.graph.successors[old.graph.entry][0], new.graph.successors[new.graph.entry][0]), 0)])
    for _ in range(50 * (old.graph.count + new.graph.count) + 50):  # past this, some cycle keeps gaining
        if not pending:
            return True
        (a, b), extra = pending.popleft()
        (a, old_cost), (b, new_cost) = old.get(_run_on, a), new.get(_run_on, b)
        extra += new_cost - old_cost
        if a == old.graph.exit or b == new.graph.exit:
            if (a, b) != (old.graph.exit, new.graph.exit) or extra > 0:
                return False
        elif extra > longest.get((a, b), extra - 1):
            longest[a, b] = extra
            choices = _choices(old, new, (a, b))
            if choices is None:
                return False
            pending += [(choice, extra) for choice in choices]
    return False
