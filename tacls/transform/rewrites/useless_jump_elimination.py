"""Removes what does nothing: a jump to where control goes anyway, or a `nop`.

Before:
    goto L1
    L1: print 1
    nop
After:
    L1: print 1
"""

from collections.abc import Iterator
from typing import Self

from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Decide, Delete
from tacls.represent.ir.instructions import Kind
from tacls.transform.shared.opportunity import Opportunity, Rewrite


class UselessJump(Opportunity):
    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        if not flow.can_restructure:
            return
        graph = flow.graph
        yield from (cls(flow, index) for index in flow.function.indexes(Kind.NOP))
        for block in range(graph.count):
            last, index = graph.last(block), graph.ranges[block][-1]
            if last.kind in (Kind.GOTO, Kind.BRANCH):
                ends = {graph.past_labels(successor) for successor in graph.successors[block]}
                if ends == {_next(flow, block)} or (last.kind is Kind.BRANCH and len(ends) == 1):
                    yield cls(flow, index)
            elif last.kind is Kind.RETURN and not last.args and flow.notation.implicit_return:
                yield from [cls(flow, index)] if _next(flow, block) == graph.exit else ()

    def reason(self) -> str:
        kind = self.flow.instrs[self.index].kind
        if kind is Kind.BRANCH:
            return "Both outcomes lead to the same place"
        return "This does nothing" if kind is Kind.NOP else "Control goes there anyway"

    def rewrites(self) -> Iterator[Rewrite]:
        instr = self.flow.instrs[self.index]
        if instr.kind is Kind.BRANCH and None not in instr.targets:
            yield Rewrite(f"Always jump to {instr.targets[0]}", [Decide(self.index, True)])
        else:
            yield Rewrite("Remove the needless statement", [Delete(self.index)])


def _next(flow: Flow, block: int) -> int:
    return flow.graph.past_labels(flow.graph.destination(block, None))
