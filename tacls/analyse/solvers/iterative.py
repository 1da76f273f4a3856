"""The iterative solver: a worklist of blocks in reverse postorder."""

from collections.abc import Iterable
from heapq import heappop, heappush
from typing import Any

from tacls.analyse.framework.analysis import Analysis, T
from tacls.analyse.framework.equations import Equations
from tacls.analyse.framework.result import Solution
from tacls.analyse.framework.widening import WideningAnalysis
from tacls.represent.control_flow.flow import Flow
from tacls.support.cancel import checkpoint
from tacls.support.errors import TaclsError

_VISITS_PER_BLOCK = 2_000


def solve(analysis: Analysis[T], equations: Equations[T] | None = None) -> Solution[T]:
    equations = equations or Equations(analysis)
    _settle(equations, equations.order)
    if equations.start_narrowing():
        _settle(equations, equations.heads)
    return Solution(equations.analysis, equations.met, equations.transferred)


def _settle(equations: Equations[T], first: Iterable[int]) -> None:
    """The worklist has the times at which blocks are due. Each pass has one such time for each block, in order."""
    order, dependents, waiting = equations.order, equations.dependents, set(first)
    turn = {block: position for position, block in enumerate(order)}
    worklist = sorted(turn[block] for block in waiting)
    # What widening gives depends on the order of the visits. So, as in the trace, a block whose turn is over then waits
    # for the next pass. Otherwise it comes next.
    delay = len(order) if equations.heads else 0
    for visits in range(_VISITS_PER_BLOCK * (len(order) + 1)):
        if not worklist:
            return
        if not visits % 16:
            checkpoint()
        time = heappop(worklist)
        position = time % len(order)
        waiting.remove(order[position])
        if equations.update(order[position]):
            for node in dependents[order[position]]:
                if node not in waiting and node in turn:
                    waiting.add(node)
                    heappush(worklist, time - position + turn[node] + (delay if turn[node] <= position else 0))
    raise not_converging(equations.analysis)


def not_converging(analysis: Analysis[Any]) -> TaclsError:
    if isinstance(analysis, WideningAnalysis):
        return TaclsError(f"The analysis '{analysis.name}' does not converge: widening and narrowing must each end.")
    return TaclsError(
        f"The analysis '{analysis.name}' does not converge: its transfer function must be monotone, "
        "and its lattice of finite height."
    )


def _solved(flow: Flow, analysis: type[Analysis[T]]) -> Solution[T]:
    return solve(flow.get(analysis))


def solution(flow: Flow, analysis: type[Analysis[T]]) -> Solution[T]:
    """Solved once for each version of a function."""
    return flow.get(_solved, analysis)
