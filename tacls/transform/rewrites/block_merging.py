"""Block merging: bring code to where the jump to it stands, and drop the jump.

Before:
    goto L2
    L1: print 2
    return
    L2: print 1
    goto L1
After:
    print 1
    goto L1
    L1: print 2
    return
"""

from collections.abc import Iterator
from typing import Self

from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete, New
from tacls.represent.ir.instructions import Kind
from tacls.transform.shared.opportunity import Opportunity, Rewrite
from tacls.transform.shared.placement import can_copy, copy_of_block, gotos, label, label_uses, replacing_with


class MergeBlocks(Opportunity):
    """Moves a run of blocks that nothing falls into or out of."""

    def __init__(self, flow: Flow, index: int, moved: range) -> None:
        super().__init__(flow, index)
        self.moved = moved

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        graph, seen = flow.graph, set()
        for source, first in gotos(flow):
            if first in seen or graph.is_fallen_into(first) or first == source + 1:
                continue
            last = first
            while last < graph.count and graph.last(last).falls_through:
                last += 1
            if last == graph.count or first <= source <= last:
                continue
            index = graph.ranges[source][-1]
            moved = range(graph.ranges[first].start, graph.ranges[last].stop)
            if all(_can_move(flow, at, index) for at in moved):
                seen.add(first)
                yield cls(flow, index, moved)

    def reason(self) -> str:
        return f"Nothing falls into or out of the code at {self.flow.instrs[self.index].targets[0]}"

    def rewrites(self) -> Iterator[Rewrite]:
        flow, news = self.flow, list[New]()
        for block in range(flow.graph.block_of[self.moved.start], flow.graph.block_of[self.moved[-1]] + 1):
            labels = range(flow.graph.ranges[block].start, flow.graph.body(block).start)
            news += [label(flow.instrs[at].name) for at in labels if _has_other_uses(flow, at, self.index)]
            news += copy_of_block(flow, block)
        edits = [*replacing_with(self.index, news), *map(Delete, self.moved)]
        touched = {self.index, *self.moved}
        title = f"Move the code at {flow.instrs[self.index].targets[0]} here"
        yield Rewrite(title, edits, changes=touched, assumes=touched)


def _has_other_uses(flow: Flow, label_index: int, jump: int) -> bool:
    return any(at != jump for at in flow.get(label_uses).get(flow.instrs[label_index].name, ()))


def _can_move(flow: Flow, index: int, jump: int) -> bool:
    instr = flow.instrs[index]
    if instr.kind is Kind.LABEL:  # a statement number cannot leave its line
        return bool(instr.name_range) or (bool(instr.range) and not _has_other_uses(flow, index, jump))
    return can_copy(flow, [index])
