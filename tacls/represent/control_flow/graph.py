"""The control-flow graph, and depth-first search."""

from collections.abc import Sequence

from tacls.represent.ir.blocks import Blocks
from tacls.represent.ir.instructions import JUMPS, Instr, Kind
from tacls.support.caching import lazy

Edges = Sequence[Sequence[int]]  # the successors of each node


class DepthFirst:
    def __init__(self, successors: Edges, root: int) -> None:
        self.parent: dict[int, int | None] = {root: None}  # in preorder
        postorder = []
        # Going to the last successor first makes the order that of the text, for structured code.
        stack = [(root, sorted(successors[root]))]
        while stack:
            node, waiting = stack[-1]
            if not waiting:
                postorder.append(stack.pop()[0])
            elif (successor := waiting.pop()) not in self.parent:
                self.parent[successor] = node
                stack.append((successor, sorted(successors[successor])))
        self.order = postorder[::-1]  # the book's depth-first order: reverse postorder
        self.number = {node: number for number, node in enumerate(self.order)}

    def retreats(self, source: int, target: int) -> bool:
        return source in self.number and self.number[target] <= self.number[source]


class Graph(Blocks):
    @lazy
    def search(self) -> DepthFirst:
        return DepthFirst(self.successors, self.entry)

    @lazy
    def order(self) -> list[int]:
        """The reachable blocks in reverse postorder."""
        return [node for node in self.search.order if node < self.count]

    def is_reachable(self, block: int) -> bool:
        return block in self.search.number

    @lazy
    def reaching_exit(self) -> set[int]:
        return set(DepthFirst(self.predecessors, self.exit).order)

    def last(self, block: int) -> Instr:
        return self.function.instrs[self.ranges[block].stop - 1]

    def ends_in_jump(self, block: int) -> bool:
        return block != self.entry and self.last(block).kind in JUMPS

    def body(self, block: int) -> range:
        """The block without its labels."""
        indexes, instrs = self.ranges[block], self.function.instrs
        return range(
            next((index for index in indexes if instrs[index].kind is not Kind.LABEL), indexes.stop), indexes.stop
        )

    def start_of(self, block: int) -> int:
        return self.ranges[block].start if block < self.count else len(self.function.instrs)

    def is_fallen_into(self, block: int) -> bool:
        return block == 0 or self.last(block - 1).falls_through

    def falls_to(self, source: int, target: int) -> bool:
        return source == self.entry or (self.last(source).falls_through and self.destination(source, None) == target)

    def past_labels(self, block: int) -> int:
        """The first block with code that control reaches from this one, or an empty one that φ-functions name."""
        while block < self.count and self.last(block).kind is Kind.LABEL and block + 1 not in self.phis:
            block = self.destination(block, None)
        return block

    def after(self, index: int) -> list[int | None]:
        """The instructions that can run next. None is the exit."""
        block = self.block_of[index]
        if index + 1 < self.ranges[block].stop:
            return [index + 1]
        return [self.ranges[node].start if node < self.count else None for node in self.successors[block]]

    def before(self, index: int) -> list[int | None]:
        """The instructions that can have run last. None is the entry."""
        block = self.block_of[index]
        if index > self.ranges[block].start:
            return [index - 1]
        return [self.ranges[node].stop - 1 if node < self.count else None for node in self.predecessors[block]]
