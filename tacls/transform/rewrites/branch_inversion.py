"""Branch inversion: a branch that only skips a jump can take that jump itself.

Before:
    read x
    if x > 0 goto L1
    goto L2
    L1: print 1
    L2: print 2
After:
    read x
    if x <= 0 goto L2
    L1: print 1
    L2: print 2
"""

from collections.abc import Iterator
from typing import Self

from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete, Retarget
from tacls.represent.ir.instructions import Kind
from tacls.transform.shared.jumps import past_labels
from tacls.transform.shared.opportunity import Opportunity, Rewrite


class InvertBranch(Opportunity):
    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        graph = flow.graph
        for block in range(graph.count - 1) if flow.can_restructure else ():
            branch, jump = graph.last(block), flow.instrs[graph.ranges[block + 1].start]
            if branch.kind is Kind.BRANCH and None in branch.targets and jump.kind is Kind.GOTO:
                taken = graph.destination(block, branch.targets[0] or branch.targets[1])
                if past_labels(flow, taken) == past_labels(flow, graph.destination(block + 1, None)):
                    yield cls(flow, graph.ranges[block][-1])

    def reason(self) -> str:
        return "This branch only skips a jump"

    def rewrites(self) -> Iterator[Rewrite]:
        branch, target = self.flow.instrs[self.index], self.flow.instrs[self.index + 1].targets[0]
        targets = tuple(None if old else target for old in branch.targets)
        yield Rewrite(f"Invert the branch to jump to {target}", [Retarget(self.index, targets), Delete(self.index + 1)])
