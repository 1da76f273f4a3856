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

from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Retarget, Substitute
from tacls.represent.ir.expressions import Op
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import NOT
from tacls.transform.shared.opportunity import Opportunity, Rewrite


class NegatedTest(Opportunity):
    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        graph, effects = flow.graph, flow.get(Effects)
        for index in flow.function.jumps if flow.can_restructure else ():
            branch, written = flow.instrs[index], set[str]()
            if branch.kind is not Kind.BRANCH or not isinstance(branch.args[0], str) or None in branch.targets:
                continue
            for at in reversed(range(graph.ranges[graph.block_of[index]].start, index)):
                written.update(effects.writes(at))
                if branch.args[0] in written:
                    value = flow.instrs[at].args[0] if flow.instrs[at].kind is Kind.ASSIGN else None
                    negates = flow.instrs[at].dest == branch.args[0] and isinstance(value, Op) and value.op is NOT
                    if negates and isinstance(value, Op) and isinstance(value.args[0], str):
                        yield from () if value.args[0] in written else [cls(flow, index, value.args[0])]
                    break

    def reason(self) -> str:
        return f"{self.show(self.flow.instrs[self.index].args[0])} is the negation of {self.show()}"

    def rewrites(self) -> Iterator[Rewrite]:
        branch = self.flow.instrs[self.index]
        edits = (Substitute(self.index, branch.args[0], self.expr or ""), Retarget(self.index, branch.targets[::-1]))
        yield Rewrite(f"Branch on {self.show()} and swap the targets", edits)
