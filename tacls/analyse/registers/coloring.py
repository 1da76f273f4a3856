"""Colours a graph with k colours by iterated coalescing (George and Appel). Each step is the first that applies.

Simplify   Put a node with fewer than k neighbours, and no move, on the stack.
Coalesce   Join the two ends of a move, if Briggs's or George's test shows that this cannot cause a spill.
Freeze     Give up the moves of a node with fewer than k neighbours.
Spill      Put the node with the lowest cost for each neighbour on the stack. It may still get a colour.

Then Select takes the nodes off the stack, and gives each the lowest colour that its neighbours do not have.
"""

from collections.abc import Iterable, Mapping
from itertools import chain, islice
from typing import NamedTuple

from tacls.analyse.registers.interference import Neighbours, Pair
from tacls.support.cancel import checkpoint

Group = tuple[str, ...]  # the variables of one node


class Step(NamedTuple):
    action: str  # simplify, coalesce, constrain, freeze, spill or select
    names: Group
    degree: int = 0
    others: Group = ()  # the node at the other end of a move
    test: str = ""  # the one that allowed coalescing
    cost: int = 0
    taken: tuple[int, ...] = ()  # the colours of its neighbours
    color: int | None = None


class Coloring:
    """Where several nodes would do, the first in alphabetical order is taken."""

    def __init__(self, graph: Neighbours, moves: Iterable[Pair], costs: Mapping[str, int], k: int) -> None:
        self._k, self._costs = k, dict(costs)
        self._graph = {name: set(graph[name]) for name in sorted(graph)}  # what is not yet on the stack
        self._groups: dict[str, Group] = {name: (name,) for name in graph}
        self._moves: Neighbours = {name: set() for name in graph}
        for target, source in moves:
            self._moves[target].add(source)
            self._moves[source].add(target)
        self._to_try = {name for name in graph if self._moves[name]}  # their moves may pass a test now
        self._stack: list[Group] = []
        self.steps: list[Step] = []
        self.colors: dict[str, int] = {}
        self.spilled: list[str] = []
        while self._graph:
            checkpoint()
            if not (self._simplify() or self._coalesce() or self._freeze()):
                self._spill()
        for group in reversed(self._stack):
            self._select(group, graph)

    def _is_light(self, node: str) -> bool:
        return len(self._graph[node]) < self._k

    def _simplify(self) -> bool:
        node = next((each for each in self._graph if self._is_light(each) and not self._moves[each]), None)
        if node is not None:
            self.steps.append(Step("simplify", self._groups[node], len(self._graph[node])))
            self._push(node)
        return node is not None

    def _coalesce(self) -> bool:
        for node in sorted(self._to_try & self._graph.keys()):
            for other in sorted(self._moves[node]):
                if other in self._graph[node]:
                    self.steps.append(Step("constrain", self._groups[node], others=self._groups[other]))
                    self._drop_move(node, other)
                    return True
                if test := self._test_passed(node, other):
                    self.steps.append(Step("coalesce", self._groups[node], others=self._groups[other], test=test))
                    self._merge(min(node, other), max(node, other))
                    return True
            self._to_try.remove(node)
        return False

    def _test_passed(self, a: str, b: str) -> str:
        """A node can have thousands of neighbours, so each test stops as soon as it has failed."""
        graph, first, second = self._graph, self._graph[a], self._graph[b]
        only_first = (each for each in first if each not in second)
        only_second = (each for each in second if each not in first)
        joined = chain(second, (each for each in first if each not in second))
        heavy = (each for each in joined if len(graph[each]) - (each in first and each in second) >= self._k)
        if len(list(islice(heavy, self._k))) < self._k:
            return "Briggs"
        return "George" if any(all(map(self._is_light, own)) for own in (only_first, only_second)) else ""

    def _freeze(self) -> bool:
        node = next(filter(self._is_light, self._graph), None)
        if node is not None:
            self.steps.append(Step("freeze", self._groups[node], len(self._graph[node])))
            self._drop_moves(node)
        return node is not None

    def _spill(self) -> None:
        node = min(self._graph, key=lambda each: self._costs[each] / len(self._graph[each]))
        self.steps.append(Step("spill", self._groups[node], len(self._graph[node]), cost=self._costs[node]))
        self._drop_moves(node)
        self._push(node)

    def _select(self, group: Group, graph: Neighbours) -> None:
        taken = {self.colors[other] for name in group for other in graph[name] if other in self.colors}
        color = next((each for each in range(self._k) if each not in taken), None)
        self.steps.append(Step("select", group, taken=tuple(sorted(taken)), color=color))
        if color is None:
            self.spilled += group
        else:
            self.colors |= dict.fromkeys(group, color)

    def _push(self, node: str) -> None:
        self._stack.append(self._groups[node])
        self._remove(node)

    def _remove(self, node: str) -> None:
        for neighbour in self._graph.pop(node):
            self._graph[neighbour].remove(node)
            self._to_try.add(neighbour)
            if self._k - 1 <= len(self._graph[neighbour]) <= self._k:  # the tests may now count it as light
                self._to_try |= self._graph[neighbour]

    def _merge(self, kept: str, gone: str) -> None:
        self._groups[kept] = tuple(sorted(self._groups[kept] + self._groups[gone]))
        self._costs[kept] += self._costs[gone]
        for neighbour in self._graph[gone]:
            self._graph[kept].add(neighbour)
            self._graph[neighbour].add(kept)
        for partner in self._moves[gone] - {kept}:
            self._moves[kept].add(partner)
            self._moves[partner].add(kept)
        self._drop_moves(gone)
        self._remove(gone)
        self._to_try |= {kept, *self._graph[kept]}

    def _drop_moves(self, node: str) -> None:
        for other in list(self._moves[node]):
            self._drop_move(node, other)

    def _drop_move(self, a: str, b: str) -> None:
        self._moves[a].remove(b)
        self._moves[b].remove(a)
