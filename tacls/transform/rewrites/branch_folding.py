"""Simplifies a branch that always goes the same way.

Before:
    debug = 0
    if debug > 0 goto L1
    print 1
    L1: print 2
After:
    debug = 0
    print 1
    L1: print 2
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import loops_of
from tacls.represent.ir.edits import Decide
from tacls.transform.shared.evidence import constant_evidence
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite


class ConstantBranch(Opportunity):
    def __init__(self, flow: Flow, index: int, outcome: bool) -> None:
        super().__init__(flow, index, flow.instrs[index].args[0])
        self.outcome = outcome

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        for index, outcome in flow.get(Certainties).outcomes.items():
            if flow.instrs[index].range:
                yield cls(flow, index, outcome)

    @property
    def is_endless_loop(self) -> bool:
        """Whether it is what a compiler makes of `while (1)`."""
        instr, graph = self.flow.instrs[self.index], self.flow.graph
        if instr.reads or instr.operations or not self.outcome or not self.flow.notation.jumps:
            return False
        return graph.block_of[self.index] in self.flow.get(loops_of).innermost

    @property
    def test(self) -> str:
        return self.show() if self.flow.instrs[self.index].place(self.expr or "") else "This condition"

    def reason(self) -> str:
        return f"{self.test} is always {'true' if self.outcome else 'false'}"

    def evidence(self) -> list[Note]:
        return constant_evidence(self.flow, self.index, self.expr or "")

    def title(self) -> str:
        target = self.flow.instrs[self.index].targets[not self.outcome]
        if not self.flow.notation.jumps or (target or "").startswith(" "):
            return f"Simplify the branch: always {'true' if self.outcome else 'false'}"
        return f"Simplify the branch: {f'always jump to {target}' if target else 'never jump'}"

    def rewrites(self) -> Iterator[Rewrite]:
        yield Rewrite(self.title(), [Decide(self.index, self.outcome)])
