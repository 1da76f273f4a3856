"""Removes a label that nothing names.

Before:
    L1: print 1
After:
    print 1
"""

from collections.abc import Iterator
from typing import Self

from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete
from tacls.transform.shared.opportunity import Opportunity, Rewrite
from tacls.transform.shared.placement import label_uses


class UnusedLabel(Opportunity):
    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        if not flow.can_restructure:
            return
        phis = [flow.instrs[index] for indexes in flow.graph.phis.values() for index in indexes]
        if not all(phi.targets for phi in phis):  # then the labels show a reader which operand comes from where
            return
        used = {*flow.get(label_uses), *flow.function.guesses.labels, *(name for phi in phis for name in phi.targets)}
        for name, index in flow.function.labels.items():
            if name not in used and flow.instrs[index].name_range:
                yield cls(flow, index)

    def reason(self) -> str:
        return f"Nothing jumps to {self.flow.instrs[self.index].name}"

    def rewrites(self) -> Iterator[Rewrite]:
        yield Rewrite(f"Remove the label {self.flow.instrs[self.index].name}", [Delete(self.index)])
