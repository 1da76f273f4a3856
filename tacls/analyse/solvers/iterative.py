"""The iterative solver: a worklist of blocks in reverse postorder."""

from heapq import heappop, heappush
from typing import Any

from tacls.analyse.framework.analysis import Analysis, T
from tacls.analyse.framework.equations import Equations
from tacls.analyse.framework.result import Solution
from tacls.represent.control_flow.flow import Flow
from tacls.support.cancel import checkpoint
from tacls.support.errors import TaclsError

_VISITS_PER_BLOCK = 2_000


def solve(analysis: Analysis[T], equations: Equations[T] | None = None) -> Solution[T]:
    equations = equations or Equations(analysis)
    order, dependents = equations.order, equations.dependents
    priority = {block: position for position, block in enumerate(order)}
    worklist, waiting = list(range(len(order))), set(order)
    for visits in range(_VISITS_PER_BLOCK * (len(order) + 1)):
        if not worklist:
            return Solution(analysis, equations.met, equations.transferred)
        if not visits % 16:
            checkpoint()
        block = order[heappop(worklist)]
        waiting.remove(block)
        if equations.update(block):
            for node in dependents[block]:
                if node in priority and node not in waiting:
                    waiting.add(node)
                    heappush(worklist, priority[node])
    raise not_converging(analysis)


def not_converging(analysis: Analysis[Any]) -> TaclsError:
    return TaclsError(
        f"The analysis '{analysis.name}' does not converge: its transfer function must be monotone, "
        "and its lattice of finite height."
    )


def _solved(flow: Flow, analysis: type[Analysis[T]]) -> Solution[T]:
    return solve(flow.get(analysis))


def solution(flow: Flow, analysis: type[Analysis[T]]) -> Solution[T]:
    """Solved once for each version of a function."""
    return flow.get(_solved, analysis)
