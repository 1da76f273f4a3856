"""The meet over all paths, for graphs without cycles."""

from functools import reduce

from tacls.analyse.framework.analysis import Analysis, T
from tacls.analyse.framework.equations import Equations
from tacls.analyse.framework.result import Solution
from tacls.represent.control_flow.graph import DepthFirst
from tacls.support import limits
from tacls.support.errors import TaclsError


class PathSolution(Solution[T]):
    """Follows each path on its own, and meets only at the point asked about."""

    def __init__(self, analysis: Analysis[T]) -> None:
        equations, graph = Equations(analysis), analysis.flow.graph
        super().__init__(analysis, equations.met, equations.transferred)
        leaving = {equations.root: [analysis.boundary()]}
        for block in _topological(equations):
            sources = equations.sources[block]
            values = [equations.arriving(at, block, value) for at in sources for value in leaving[at]]
            values = values or [equations.top]
            points = [reduce(analysis.meet, values)]
            for index in graph.ranges[block] if analysis.forward else reversed(graph.ranges[block]):
                values = [analysis.transfer(index, value) for value in values]
                points.append(reduce(analysis.meet, values))
            leaving[block] = values
            equations.met[block], equations.transferred[block] = points[0], points[-1]
            self._points[block] = points if analysis.forward else points[::-1]


def _topological(equations: Equations[T]) -> list[int]:
    graph = equations.graph
    search = DepthFirst([*graph.successors, range(graph.count)], graph.count + 2)
    for block in range(graph.count):
        for successor in graph.successors[block]:
            if search.retreats(block, successor):
                raise TaclsError(
                    f"--solver paths needs a graph without cycles, but {graph.names[successor]} in "
                    f"{graph.function.name} is on one, so there is no end to its paths."
                )
    order = [block for block in search.order if block < graph.count]
    order = order if equations.analysis.forward else order[::-1]
    paths = {equations.root: 1}
    for block in order:
        paths[block] = min(sum(paths[source] for source in equations.sources[block]), limits.PATHS + 1) or 1
    if sum(paths.values()) > limits.PATHS:
        raise TaclsError(f"{graph.function.name} has more than the limit of {limits.PATHS:,} paths to follow.")
    return order
