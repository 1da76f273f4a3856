"""A branch on `not c` can test `c`, with its targets swapped.

Before:
    read c
    t1 = !c
    if t1 goto L1 else goto L2
    L1: print 1
    L2: print 2
After:
    read c
    t1 = !c
    if c goto L2 else goto L1
    L1: print 1
    L2: print 2
"""

from collections.abc import Iterator
from typing import Self

from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Retarget, Substitute
from tacls.represent.ir.expressions import Op
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import NOT
from tacls.transform.shared.dependences import writers
from tacls.transform.shared.opportunity import Opportunity, Rewrite


class NegatedTest(Opportunity):
    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        for index in flow.function.jumps if flow.can_restructure else ():
            branch = flow.instrs[index]
            if branch.kind is not Kind.BRANCH or not isinstance(branch.args[0], str) or None in branch.targets:
                continue
            block = flow.graph.ranges[flow.graph.block_of[index]]
            last = max(writers(flow, branch.args[0], block), default=None)
            if last is None or flow.instrs[last].kind is not Kind.ASSIGN or flow.instrs[last].dest != branch.args[0]:
                continue
            value = flow.instrs[last].args[0]
            if not isinstance(value, Op) or value.op is not NOT or not isinstance(value.args[0], str):
                continue
            if not writers(flow, value.args[0], range(last, index)):
                yield cls(flow, index, value.args[0])

    def reason(self) -> str:
        return f"{self.show(self.flow.instrs[self.index].args[0])} is the negation of {self.show()}"

    def rewrites(self) -> Iterator[Rewrite]:
        branch = self.flow.instrs[self.index]
        edits = (Substitute(self.index, branch.args[0], self.expr or ""), Retarget(self.index, branch.targets[::-1]))
        yield Rewrite(f"Branch on {self.show()} and swap the targets", edits)
