"""Node splitting, which makes a graph reducible by copying nodes."""

from typing import NamedTuple

from tacls.represent.control_flow.dominators import DominatorTree
from tacls.represent.control_flow.graph import DepthFirst, Edges
from tacls.represent.control_flow.loops import Loops
from tacls.support import limits
from tacls.support.errors import TaclsError


class Split(NamedTuple):
    """Copy some nodes of a cycle for the edges that enter it at the side, leaving it one way in."""

    header: int
    copied: list[int]
    side_edges: list[tuple[int, int]]

    def edges(self, successors: Edges) -> int:
        """How many it adds."""
        return sum(len(successors[node]) for node in self.copied)


def next_split(successors: Edges, tree: DominatorTree, loops: Loops) -> Split | None:
    if loops.reducible:
        return None
    # The cycle lies below the common dominator of its entries.
    target = min((target for _, target in loops.irreducible_edges), key=tree.search.number.__getitem__)
    top = tree.idom[target]
    below = {node for node in tree.idom if node != top and tree.dominates(top, node)}
    forward = [[node for node in nodes if node in below] for nodes in successors]
    backward = [[node for node in tree.predecessors.get(at, ()) if node in below] for at in range(len(successors))]
    cycle = set(DepthFirst(forward, target).order) & set(DepthFirst(backward, target).order)
    entering = [(source, node) for node in sorted(cycle) for source in tree.predecessors[node] if source not in cycle]

    def keeping(header: int) -> Split:
        side_edges = [(source, node) for source, node in entering if node != header]
        copied, pending = set(), [node for _, node in side_edges]
        while pending:
            node = pending.pop()
            if node != header and node in cycle and node not in copied:
                copied.add(node)
                pending += successors[node]
        return Split(header, sorted(copied), side_edges)

    return min(map(keeping, sorted({node for _, node in entering})[:20]), key=lambda split: len(split.copied))


def made_reducible(successors: Edges, root: int) -> tuple[list[list[int]], list[int]]:
    """A reducible graph with the same paths, and the node that each of its nodes is a copy of."""
    edges, original = [list(nodes) for nodes in successors], list(range(len(successors)))
    while split := next_split(edges, tree := DominatorTree(edges, root), Loops(tree)):
        if sum(map(len, edges[len(successors) :])) + split.edges(edges) > limits.SPLIT_EDGES:
            raise TaclsError(
                f"Making this graph reducible would copy more than the limit of {limits.SPLIT_EDGES:,} edges. "
                "Use --solver iterative, which gives the same sets."
            )
        copies = {node: len(edges) + number for number, node in enumerate(split.copied)}
        edges += [[copies.get(successor, successor) for successor in edges[node]] for node in split.copied]
        original += [original[node] for node in split.copied]
        for source, node in split.side_edges:
            edges[source][edges[source].index(node)] = copies[node]
    return edges, original
