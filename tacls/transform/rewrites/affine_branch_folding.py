"""Decides a comparison whose sides differ by a constant. Unless it is an equality, overflow can make it wrong.

Before:
    read x
    y = x + 2
    if y == x goto L1
    print y
    L1: print x
After:
    read x
    y = x + 2
    print y
    L1: print x
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Decide
from tacls.represent.ir.meanings import meaning
from tacls.represent.ir.operators import EQ, NE
from tacls.transform.rewrites.branch_folding import ConstantBranch
from tacls.transform.shared.inductions import affine_values
from tacls.transform.shared.opportunity import Rewrite


class AffineBranch(ConstantBranch):
    difference: int
    unsafe: bool

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        certainties = flow.get(Certainties)
        for block in flow.graph.order if flow.can_move_code else ():
            index = flow.graph.ranges[block][-1]
            if len(flow.graph.successors[block]) < 2 or index in certainties.outcomes:
                continue
            test = certainties.reached[block] and affine_values(flow).comparison(block)
            if test and flow.instrs[index].range:
                relation, left, right = test
                difference = left.plus(right, -1, flow.semantics.bits)
                if not difference.terms and left.terms:
                    found = cls(flow, index, bool(meaning(relation, flow.semantics)(difference.constant, 0)))
                    found.difference = difference.constant
                    found.unsafe = difference.constant != 0 and relation not in (EQ, NE)
                    yield found

    def reason(self) -> str:
        condition = " unless they overflow" if self.unsafe else ""
        return f"{super().reason()}{condition}: its sides always differ by {abs(self.difference)}"

    def rewrites(self) -> Iterator[Rewrite]:
        yield Rewrite(self.title(), [Decide(self.index, self.outcome)], unsafe=self.unsafe)
