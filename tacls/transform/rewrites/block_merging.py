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
from tacls.represent.control_flow.loops import loops_of
from tacls.represent.ir.edits import Delete, Edit, New
from tacls.represent.ir.instructions import Kind
from tacls.transform.rewrites.unreachable_code_elimination import label_uses
from tacls.transform.rewrites.useless_jump_elimination import past_labels
from tacls.transform.shared.opportunity import Opportunity, Rewrite
from tacls.transform.shared.placement import BLOCK_LABEL, copy_of, inserted, is_fallen_into, label

_LONGEST_TAIL = 8


def _gotos(flow: Flow) -> Iterator[tuple[int, int]]:
    graph = flow.graph
    for block in graph.order if flow.can_restructure else ():
        if graph.last(block).kind is Kind.GOTO and graph.successors[block][0] < graph.count:
            yield block, graph.successors[block][0]


class MergeBlocks(Opportunity):
    """Moves a run of blocks that nothing falls into or out of."""

    pass_name = "clean-cfg"

    def __init__(self, flow: Flow, index: int, moved: range) -> None:
        super().__init__(flow, index)
        self.moved = moved

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        graph, seen = flow.graph, set()
        for source, first in _gotos(flow):
            if first in seen or is_fallen_into(flow, first) or first == source + 1:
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
        for at in self.moved:
            instr = flow.instrs[at]
            if instr.kind is not Kind.LABEL:
                news.append(copy_of(flow, at))
            elif _has_other_uses(flow, at, self.index):
                news.append(label(instr.name))
        edits: list[Edit] = [Delete(at) for at in (self.index, *self.moved)]
        edits += inserted(self.index, news, BLOCK_LABEL + 1)
        touched = {self.index, *self.moved}
        title = f"Move the code at {flow.instrs[self.index].targets[0]} here"
        yield Rewrite(title, edits, changes=touched, assumes=touched)


def _has_other_uses(flow: Flow, label_index: int, jump: int) -> bool:
    return any(at != jump for at in flow.get(label_uses).get(flow.instrs[label_index].name, ()))


def _can_move(flow: Flow, index: int, jump: int) -> bool:
    instr = flow.instrs[index]
    if instr.kind is Kind.LABEL:  # a statement number cannot leave its line
        return bool(instr.name_range) or (bool(instr.range) and not _has_other_uses(flow, index, jump))
    return instr.can_be_copied


class CopyTail(Opportunity):
    """Replaces a jump to a short block that ends in a return or a two-way branch with a copy of it."""

    pass_name = "clean-cfg"

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        graph = flow.graph
        for source, first in _gotos(flow):
            target = past_labels(flow, first)
            if target == graph.exit or target == past_labels(flow, graph.destination(source, None)):
                continue
            last, body = graph.last(target), graph.body(target)
            if last.falls_through or last.kind is Kind.GOTO or len(body) > _LONGEST_TAIL:
                continue
            enters_loop = not flow.get(loops_of).back_edges.keys().isdisjoint(range(first, target + 1))
            if not enters_loop and all(flow.instrs[at].can_be_copied for at in body):
                yield cls(flow, graph.ranges[source][-1])

    def reason(self) -> str:
        return f"The block {self.flow.instrs[self.index].targets[0]} is short, and never falls through"

    def rewrites(self) -> Iterator[Rewrite]:
        flow, graph = self.flow, self.flow.graph
        target = past_labels(flow, graph.successors[graph.block_of[self.index]][0])
        edits = inserted(self.index, [copy_of(flow, at) for at in graph.body(target)], BLOCK_LABEL + 1)
        yield Rewrite(f"Copy {graph.names[target]} here instead of jumping", [*edits, Delete(self.index)])
