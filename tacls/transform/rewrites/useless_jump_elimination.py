"""Removes what does nothing: a jump to the next statement, a `nop`, a label that nothing names.

Before:
    goto L1
    L1: nop
    print 1
After:
    print 1
"""

from collections.abc import Iterator
from typing import Self

from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Decide, Delete
from tacls.represent.ir.instructions import Kind
from tacls.transform.rewrites.unreachable_code_elimination import label_uses
from tacls.transform.shared.opportunity import Opportunity, Rewrite


def past_labels(flow: Flow, block: int) -> int:
    """The first block with code that control reaches from this one."""
    graph = flow.graph
    while block < graph.count and graph.last(block).kind is Kind.LABEL:
        block = graph.destination(block, None)
    return block


class NeedlessStatement(Opportunity):
    pass_name = "clean-cfg"

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        if not flow.can_restructure:
            return
        graph = flow.graph
        yield from (cls(flow, index) for index in flow.function.indexes(Kind.NOP))
        for block in range(graph.count):
            last, index = graph.last(block), graph.ranges[block][-1]
            if last.kind in (Kind.GOTO, Kind.BRANCH):
                ends = {past_labels(flow, successor) for successor in graph.successors[block]}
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
    return past_labels(flow, flow.graph.destination(block, None))


class UnusedLabel(Opportunity):
    pass_name = "clean-cfg"

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        if flow.can_restructure:  # with φ-functions, a label also says where a block starts
            used = flow.get(label_uses).keys() | flow.function.guesses.labels
            for name, index in flow.function.labels.items():
                if name not in used and flow.instrs[index].name_range:
                    yield cls(flow, index)

    def reason(self) -> str:
        return f"Nothing jumps to {self.flow.instrs[self.index].name}"

    def rewrites(self) -> Iterator[Rewrite]:
        yield Rewrite(f"Remove the label {self.flow.instrs[self.index].name}", [Delete(self.index)])
