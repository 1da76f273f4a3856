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
    if equations.heads:
        return _solve_in_passes(equations)
    order, dependents = equations.order, equations.dependents
    priority = {block: position for position, block in enumerate(order)}
    # The blocks from `unvisited` on still wait for their first visit. The worklist has those that need another.
    unvisited, worklist, waiting = 0, list[int](), set(order)
    for visits in range(_VISITS_PER_BLOCK * (len(order) + 1)):
        if not waiting:
            return Solution(analysis, equations.met, equations.transferred)
        if not visits % 16:
            checkpoint()
        if worklist:
            block = order[heappop(worklist)]
        else:
            block, unvisited = order[unvisited], unvisited + 1
        waiting.remove(block)
        if equations.update(block):
            for node in dependents[block]:
                if node not in waiting and node in priority:
                    waiting.add(node)
                    heappush(worklist, priority[node])
    raise not_converging(analysis)


def _solve_in_passes(equations: Equations[T]) -> Solution[T]:
    """What widening gives depends on the order of the visits, so these are the trace's, less those that do nothing."""
    _settle(equations, equations.order)
    if equations.start_narrowing():
        _settle(equations, equations.heads)
    return Solution(equations.analysis, equations.met, equations.transferred)


def _settle(equations: Equations[T], first: Iterable[int]) -> None:
    order = equations.order
    turn = {block: position for position, block in enumerate(order)}
    waiting = set(first)
    worklist = sorted((0, turn[block]) for block in waiting)  # by pass, and then by turn
    for visits in range(_VISITS_PER_BLOCK * (len(order) + 1)):
        if not worklist:
            return
        if not visits % 16:
            checkpoint()
        this_pass, position = heappop(worklist)
        waiting.remove(order[position])
        if equations.update(order[position]):
            for node in equations.dependents[order[position]]:
                if node in turn and node not in waiting:
                    waiting.add(node)
                    heappush(worklist, (this_pass + (turn[node] <= position), turn[node]))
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
