"""What the rewrites share that write one chain anew with fewer operations."""

from collections.abc import Sequence
from typing import NamedTuple

from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Edit, Insert, New, fresh
from tacls.represent.ir.expressions import Expr, Op, variables
from tacls.represent.ir.instructions import Kind
from tacls.transform.shared.chain_writing import cost_of, formula, replacing
from tacls.transform.shared.chains import Chain, Operand, unfolded
from tacls.transform.shared.opportunity import Opportunity, Rewrite


def copy_name(operand: Operand) -> str:
    """For an operand that is overwritten before the end of its chain."""
    return fresh(("copy", operand.expr, operand.read_at))


class Shorter(NamedTuple):
    chain: Chain
    new: Expr
    reused: Sequence[int] = ()  # the assignments whose results `new` reads, and the chain did not
    cancels: bool = False  # some operands undo each other

    def edits(self, flow: Flow) -> list[Edit]:
        copies = (Insert(each.read_at, New(Kind.ASSIGN, name, (each.expr,))) for name, each in self._copied().items())
        return [*copies, *replacing(flow, self.chain, self.new)]

    def in_own_names(self) -> Expr:
        """`new`, with each copy under the name of its original."""
        copied = self._copied()

        def renamed(expr: Expr) -> Expr:
            if isinstance(expr, Op):
                return Op(expr.op, tuple(map(renamed, expr.args)))
            return copied[expr].expr if isinstance(expr, str) and expr in copied else expr

        return renamed(self.new)

    def _copied(self) -> dict[str, Operand]:
        return {name: each for each in self.chain.operands if (name := copy_name(each)) in variables(self.new)}


class ShortenChain(Opportunity):
    def __init__(self, flow: Flow, shorter: Shorter) -> None:
        super().__init__(flow, shorter.chain.at, shorter.chain.expr)
        self.shorter = shorter

    @property
    def old(self) -> str:
        return formula(self.flow, unfolded(self.flow, self.shorter.chain), self.index)

    @property
    def new(self) -> str:
        return formula(self.flow, self.shorter.in_own_names(), self.index)

    def covers(self, index: int) -> bool:
        return index == self.index or index in self.shorter.chain.absorbed

    def reason(self) -> str:
        return f"{self.old} equals {self.new}, which takes fewer operations"

    def _rewrite(self, title: str) -> Rewrite:
        edits, own = self.shorter.edits(self.flow), {self.index, *self.shorter.chain.absorbed}
        return Rewrite(title, edits, cost_of(edits), changes=own, assumes={*own, *self.shorter.reused})
