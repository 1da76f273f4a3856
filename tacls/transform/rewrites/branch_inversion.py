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
from tacls.represent.control_flow.mending import marks
from tacls.represent.ir.edits import Delete, Retarget
from tacls.represent.ir.instructions import Kind
from tacls.transform.shared.opportunity import Opportunity, Rewrite
from tacls.transform.shared.placement import at_end, label_uses


class InvertBranch(Opportunity):
    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        graph = flow.graph
        for block in range(graph.count - 1) if flow.can_restructure else ():
            branch = graph.last(block)
            if branch.kind is not Kind.BRANCH or None not in branch.targets or not _is_lone_jump(flow, block + 1):
                continue
            taken = graph.destination(block, branch.targets[0] or branch.targets[1])
            if graph.successors[block + 1] == [taken] and taken in graph.phis:
                continue  # its φ-functions tell the two ways apart
            if graph.past_labels(taken) == graph.past_labels(graph.destination(block + 1, None)):
                yield cls(flow, graph.ranges[block][-1])

    def reason(self) -> str:
        return "This branch only skips a jump"

    def rewrites(self) -> Iterator[Rewrite]:
        flow, block = self.flow, self.flow.graph.block_of[self.index]
        jump, [target] = flow.graph.ranges[block + 1][-1], flow.graph.last(block + 1).targets
        targets = tuple(None if old else target for old in flow.instrs[self.index].targets)
        edits = [*at_end(flow, block, marks(flow, block + 1)), Retarget(self.index, targets), Delete(jump)]
        yield Rewrite(f"Invert the branch to jump to {target}", edits)


def _is_lone_jump(flow: Flow, block: int) -> bool:
    """A `goto` that control can only fall into. It may have a label for the φ-functions that it leads to."""
    *labels, jump = (flow.instrs[index] for index in flow.graph.ranges[block])
    is_for_phis = all(each.kind is Kind.LABEL and each.name not in flow.get(label_uses) for each in labels)
    return jump.kind is Kind.GOTO and (not labels or (is_for_phis and bool(marks(flow, block))))
