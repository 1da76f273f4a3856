"""The region hierarchy of a reducible graph (Dragon book, algorithm 9.52)."""

from collections.abc import Sequence

from tacls.represent.control_flow.dominators import DominatorTree
from tacls.represent.control_flow.loops import Loop, Loops


class Region:
    def __init__(self, number: int, kind: str, header: int, blocks: set[int], parts: Sequence["Region"] = ()) -> None:
        self.name = f"R{number}"
        self.kind = kind  # leaf, body or loop
        self.header = header
        self.blocks = blocks
        self.parts = parts  # in topological order


def regions_of(tree: DominatorTree, nodes: list[int]) -> list[Region]:
    """Bottom-up, over `nodes`. The tree's root is not one of them, and is what the last region is entered from."""
    regions: list[Region] = []

    def add(kind: str, header: int, blocks: set[int], parts: Sequence[Region] = ()) -> Region:
        regions.append(Region(len(regions) + 1, kind, header, blocks, parts))
        return regions[-1]

    def in_order(parts: list[Region]) -> list[Region]:
        return sorted(parts, key=lambda part: tree.search.number[part.header])

    loops = Loops(tree)
    inside: dict[Loop | None, list[Region]] = {None: [], **{loop: [] for loop in loops.merged}}
    for node in nodes:
        inside[loops.innermost.get(node)].append(add("leaf", node, {node}))
    for loop in loops.merged:
        parts = in_order(inside[loop])
        body = add("body", loop.header, loop.blocks, parts) if len(parts) > 1 else parts[0]
        inside[loop.parent].append(add("loop", loop.header, loop.blocks, [body]))
    if len(inside[None]) > 1:
        parts = in_order(inside[None])
        add("body", parts[0].header, set(nodes), parts)
    return regions
