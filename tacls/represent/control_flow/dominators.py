"""The dominator tree, by the fast algorithm of Cooper, Harvey and Kennedy, and dominance frontiers."""

from collections.abc import Iterator
from typing import Protocol

from tacls.represent.control_flow.graph import DepthFirst, Edges, Graph
from tacls.support.caching import lazy


class DominatorTree:
    """Over the nodes that the root reaches."""

    def __init__(self, successors: Edges, root: int) -> None:
        self.root = root
        self.search = DepthFirst(successors, root)
        self.predecessors: dict[int, list[int]] = {node: [] for node in self.search.order}
        for node in self.search.order:
            for successor in successors[node]:
                self.predecessors[successor].append(node)
        self.idom = {root: root}
        changed = True
        while changed:
            changed = False
            for node in self.search.order[1:]:
                first, *others = (source for source in reversed(self.predecessors[node]) if source in self.idom)
                for other in others:
                    first = self.common_dominator(first, other)
                changed |= self.idom.get(node) != first
                self.idom[node] = first

    def common_dominator(self, a: int, b: int) -> int:
        number = self.search.number
        while a != b:
            while number[a] > number[b]:
                a = self.idom[a]
            while number[b] > number[a]:
                b = self.idom[b]
        return a

    @lazy
    def children(self) -> dict[int, list[int]]:
        """In reverse postorder."""
        found: dict[int, list[int]] = {node: [] for node in self.search.order}
        for node in self.search.order[1:]:
            found[self.idom[node]].append(node)
        return found

    def walk(self) -> Iterator[tuple[int, bool]]:
        """Each node twice: with True on the way down, and with False on the way back."""
        stack = [(self.root, True)]
        while stack:
            node, entering = step = stack.pop()
            yield step
            if entering:
                stack += [(node, False), *((child, True) for child in reversed(self.children[node]))]

    @lazy
    def _times(self) -> dict[tuple[int, bool], int]:
        return {step: time for time, step in enumerate(self.walk())}

    def dominates(self, a: int, b: int) -> bool:
        times = self._times
        return a in self.idom and b in self.idom and times[a, True] <= times[b, True] < times[a, False]

    def preorder(self, node: int) -> int:
        """Greater for a node than for any of its strict dominators."""
        return self._times[node, True]

    def dominators(self, node: int) -> list[int]:
        """From the root's child down to the node."""
        chain = []
        while node != self.root:
            chain.append(node)
            node = self.idom[node]
        return chain[::-1]

    @lazy
    def frontiers(self) -> dict[int, set[int]]:
        found: dict[int, set[int]] = {node: set() for node in self.search.order}
        for node, sources in self.predecessors.items():
            for runner in sources if len(sources) > 1 else ():
                while runner != self.idom[node] and node not in found[runner]:
                    found[runner].add(node)
                    runner = self.idom[runner]
        return found

    def iterated_frontier(self, nodes: set[int]) -> set[int]:
        """Where a variable that is assigned in these nodes needs φ-functions."""
        found: set[int] = set()
        pending = [node for node in nodes if node in self.idom]
        while pending:
            new = self.frontiers[pending.pop()] - found
            found |= new
            pending += new
        return found


class _HasGraph(Protocol):
    """A `Flow`, whose own module needs this one."""

    graph: Graph


def dominator_tree(flow: _HasGraph) -> DominatorTree:
    return DominatorTree(flow.graph.successors, flow.graph.entry)
