"""Kinds of edges, reducibility, and natural loops."""

from tacls.represent.control_flow.dominators import DominatorTree, dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import Kind
from tacls.support.caching import lazy


class Loop:
    def __init__(self, header: int, blocks: set[int], latches: list[int]) -> None:
        self.header = header
        self.blocks = blocks
        self.latches = latches  # the tails of its back edges
        self.parent: Loop | None = None
        self.depth = 1

    def outward(self) -> list["Loop"]:
        """This loop and those around it."""
        chain = [self]
        while chain[-1].parent:
            chain.append(chain[-1].parent)
        return chain


class Loops:
    def __init__(self, tree: DominatorTree, one_for_each_header: bool = False) -> None:
        self._tree, self._one_for_each_header = tree, one_for_each_header
        self.back_edges: dict[int, list[int]] = {}  # tails by header
        self.irreducible_edges: list[tuple[int, int]] = []  # retreating, but not back edges
        for node, sources in tree.predecessors.items():
            for source in sources:
                if tree.search.retreats(source, node):
                    if tree.dominates(node, source):
                        self.back_edges.setdefault(node, []).append(source)
                    else:
                        self.irreducible_edges.append((source, node))
        # One loop for each header, inner loops first. This is what the optimiser works on.
        self.merged = [Loop(header, self._body(header, tails), tails) for header, tails in self.back_edges.items()]
        self.innermost = _nest(self.merged)

    @property
    def reducible(self) -> bool:
        return not self.irreducible_edges

    def _body(self, header: int, tails: list[int]) -> set[int]:
        """The header, and whatever reaches a tail without passing it."""
        blocks, pending = {header}, list(tails)
        while pending:
            node = pending.pop()
            if node not in blocks:
                blocks.add(node)
                pending += self._tree.predecessors[node]
        return blocks

    @lazy
    def natural(self) -> list[Loop]:
        """By the book's rule: loops with one header are merged, unless one lies properly inside the other."""
        if self._one_for_each_header:
            return self.merged
        found = []
        for header, tails in self.back_edges.items():
            nest: list[Loop] = []
            for loop in sorted((Loop(header, self._body(header, [tail]), [tail]) for tail in tails), key=_size):
                while nest and not nest[-1].blocks < loop.blocks:
                    other = nest.pop()
                    loop = Loop(header, loop.blocks | other.blocks, other.latches + loop.latches)
                nest.append(loop)
            found += nest
        _nest(found)
        return found

    def depth_of(self, block: int) -> int:
        return self.innermost[block].depth if block in self.innermost else 0

    def edge_kind(self, source: int, target: int) -> str:
        search = self._tree.search
        if search.retreats(source, target):
            return "back" if self._tree.dominates(target, source) else "retreating"
        # Otherwise the search was still inside the source when it found the target, or had left the target.
        return "advancing" if self._discovery[source] < self._discovery[target] else "cross"

    @lazy
    def _discovery(self) -> dict[int, int]:
        return {node: time for time, node in enumerate(self._tree.search.parent)}


def _size(loop: Loop) -> int:
    return len(loop.blocks)


def _nest(loops: list[Loop]) -> dict[int, Loop]:
    """Sort inner loops first, link each to the one around it, and find each block's innermost."""
    loops.sort(key=_size)
    innermost: dict[int, Loop] = {}
    for loop in reversed(loops):
        loop.parent = innermost.get(loop.header)
        loop.depth = loop.parent.depth + 1 if loop.parent else 1
        innermost |= dict.fromkeys(loop.blocks, loop)
    return innermost


def loops_of(flow: Flow) -> Loops:
    return Loops(flow.get(dominator_tree), flow.notation.merges_loops)


def entries_of(flow: Flow, loop: Loop) -> list[int]:
    """The blocks outside the loop that lead into it, and can run."""
    sources = flow.graph.predecessors[loop.header]
    return [source for source in sources if source not in loop.blocks and flow.graph.is_reachable(source)]


def exits_of(flow: Flow, loop: Loop) -> list[int]:
    """The loop's blocks that have an edge out of it."""
    return [block for block in loop.blocks if not loop.blocks.issuperset(flow.graph.successors[block])]


def edges_of(flow: Flow) -> list[tuple[int, int, str | None, str | None]]:
    """Each edge with its outcome, if it is one of a branch's two, and its kind, if it joins blocks that can run."""
    graph, loops, edges = flow.graph, flow.get(loops_of), []
    for source in (graph.entry, *range(graph.count)):
        targets = graph.successors[source]
        branches = len(targets) == 2 and source != graph.entry and graph.last(source).kind is Kind.BRANCH
        for target, outcome in zip(targets, ("true", "false") if branches else [None] * len(targets), strict=True):
            inner = max(source, target) < graph.count and graph.is_reachable(source)
            edges.append((source, target, outcome, loops.edge_kind(source, target) if inner else None))
    return edges
