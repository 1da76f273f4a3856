"""A graph's depth: the most retreating edges on any path without a cycle."""

from typing import NamedTuple

from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import loops_of
from tacls.support import limits


class Depth(NamedTuple):
    value: int
    exact: bool  # or else an upper bound: the search is exponential, and gives up on large graphs


def depth_of(flow: Flow) -> Depth:
    graph, loops = flow.graph, flow.get(loops_of)
    retreating = [(tail, head) for head, tails in loops.back_edges.items() for tail in tails if tail != head]
    retreating += loops.irreducible_edges
    if loops.reducible:  # then each such edge on the path belongs to a loop around that of the one before
        bound = max((loop.depth for loop in loops.merged), default=0)
    else:
        bound = len({head for _, head in retreating})
    best, budget = 0, limits.DEPTH_SEARCH_STEPS
    for tail, head in sorted(retreating, key=lambda edge: -loops.depth_of(edge[1])):
        best = max(best, 1)
        if loops.reducible and loops.depth_of(head) <= best:
            break
        allowed = loops.innermost[head].outward()[-1].blocks if loops.reducible else graph.search.number
        on_path, stack = {tail, head}, [(head, 1, list(graph.successors[head]))]
        while stack and best < bound:
            node, count, waiting = stack[-1]
            budget -= 1
            if budget < 0:
                return Depth(bound, False)
            if not waiting:
                on_path.remove(stack.pop()[0])
            elif (successor := waiting.pop()) not in on_path and successor in allowed:
                count += graph.search.retreats(node, successor)
                best = max(best, count)
                on_path.add(successor)
                stack.append((successor, count, list(graph.successors[successor])))
    return Depth(best, True)
