"""The fewest colours that a graph needs. A clique is a lower bound; a search settles what that leaves open."""

from contextlib import suppress
from typing import NamedTuple

from tacls.analyse.registers.interference import Neighbours
from tacls.support import limits
from tacls.support.cancel import checkpoint

Colors = dict[str, int]
_CLIQUE_STARTS = 50


class Minimum(NamedTuple):
    clique: list[str]  # these all interfere with each other
    at_least: int
    colors: Colors  # the best colouring that was found

    @property
    def at_most(self) -> int:
        return len(set(self.colors.values()))

    @property
    def exact(self) -> int | None:
        return self.at_least if self.at_least == self.at_most else None


class _OutOfSteps(Exception):
    pass


def minimum_of(graph: Neighbours) -> Minimum:
    order = _lightest_first(graph)
    starts = [name for name, _ in order[-_CLIQUE_STARTS:]]
    clique = max((_clique_around(name, graph) for name in starts), key=len, default=[])
    best, search = Minimum(clique, len(clique), _extended({}, order, graph)), _Search(graph)
    with suppress(_OutOfSteps):
        while best.exact is None:
            k = best.at_least
            # What can be simplified gets a colour in any case, so only the rest is searched.
            stuck = next((at for at, (_, degree) in enumerate(order) if degree >= k), len(order))
            found = search.coloring({name for name, _ in order[stuck:]}, {}, k)
            if found is None:
                best = best._replace(at_least=k + 1)
            else:
                best = best._replace(colors=_extended(found, order[:stuck], graph))
    return best


def _lightest_first(graph: Neighbours) -> list[tuple[str, int]]:
    """The nodes as they come off if the one with the fewest neighbours always goes, each with that number."""
    degrees, order = {name: len(neighbours) for name, neighbours in graph.items()}, []
    while degrees:
        checkpoint()
        name = min(degrees, key=degrees.__getitem__)
        order.append((name, degrees.pop(name)))
        for neighbour in graph[name] & degrees.keys():
            degrees[neighbour] -= 1
    return order


def _extended(colors: Colors, order: list[tuple[str, int]], graph: Neighbours) -> Colors:
    for name, _ in reversed(order):
        taken = {colors.get(neighbour) for neighbour in graph[name]}
        colors[name] = next(color for color in range(len(graph)) if color not in taken)
    return colors


def _clique_around(name: str, graph: Neighbours) -> list[str]:
    clique, candidates = [name], graph[name]
    for other in sorted(candidates, key=lambda each: (-len(graph[each] & graph[name]), each)):
        if other in candidates:
            clique.append(other)
            candidates = candidates & graph[other]
    return sorted(clique)


class _Search:
    """Backtracking that always goes on with the node that has the fewest colours left."""

    def __init__(self, graph: Neighbours) -> None:
        self._graph, self._steps_left = graph, limits.COLORING_STEPS

    def coloring(self, waiting: set[str], colors: Colors, k: int) -> Colors | None:
        if not waiting:
            return colors
        checkpoint()
        self._steps_left -= sum(len(self._graph[name]) for name in waiting)
        if self._steps_left < 0:
            raise _OutOfSteps
        taken = {name: {colors[other] for other in self._graph[name] if other in colors} for name in waiting}
        name = max(waiting, key=lambda each: (len(taken[each]), len(self._graph[each]), each))
        # Colours that nothing has yet are all alike, so one of them is enough to try.
        for color in range(min(k, max(colors.values(), default=-1) + 2)):
            if color not in taken[name] and (found := self.coloring(waiting - {name}, colors | {name: color}, k)):
                return found
        return None
