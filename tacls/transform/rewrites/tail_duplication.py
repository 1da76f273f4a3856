"""Tail duplication: replace a jump to a short block that never falls through with a copy of that block.

Before:
    read x
    if x goto L1
    goto L2
    L1: print 1
    L2: print 2
    return
After:
    read x
    if x goto L1
    print 2
    return
    L1: print 1
    L2: print 2
    return
"""

from collections.abc import Iterator
from typing import Self

from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import loops_of
from tacls.represent.ir.instructions import Kind
from tacls.transform.shared.opportunity import Opportunity, Rewrite
from tacls.transform.shared.placement import can_copy, copy_of_block, gotos, replacing_with

_LONGEST_TAIL = 8


class CopyTail(Opportunity):
    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        graph = flow.graph
        for source, first in gotos(flow):
            target = graph.past_labels(first)
            if target == graph.exit or target == graph.past_labels(graph.destination(source, None)):
                continue
            last, body = graph.last(target), graph.body(target)
            if last.falls_through or last.kind is Kind.GOTO or len(body) > _LONGEST_TAIL:
                continue
            enters_loop = not flow.get(loops_of).back_edges.keys().isdisjoint(range(first, target + 1))
            if not enters_loop and can_copy(flow, body):
                yield cls(flow, graph.ranges[source][-1])

    def reason(self) -> str:
        return f"The block {self.flow.instrs[self.index].targets[0]} is short, and never falls through"

    def rewrites(self) -> Iterator[Rewrite]:
        flow, graph = self.flow, self.flow.graph
        target = graph.past_labels(graph.successors[graph.block_of[self.index]][0])
        edits = replacing_with(self.index, copy_of_block(flow, target))
        yield Rewrite(f"Copy {graph.names[target]} here instead of jumping", edits)
