"""Constant folding and propagation.

Before:
    a = 6
    x = a * 7
    print x
After:
    a = 6
    x = 42
    print 42
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Substitute
from tacls.represent.ir.expressions import Const, Expr, Op, is_hidden
from tacls.represent.ir.instructions import NOT_UNDERSTOOD, Instr, Kind
from tacls.represent.ir.storage import accesses
from tacls.support.cancel import interruptible
from tacls.transform.shared.evidence import constant_evidence
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite


class Fold(Opportunity):
    def __init__(self, flow: Flow, index: int, expr: Expr, value: Const) -> None:
        super().__init__(flow, index, expr)
        self.value = value

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        certainties = flow.get(Certainties)
        literal_operands = {instr for instr in interruptible(set(flow.instrs)) if _has_literal_operation(instr)}
        for index, instr in enumerate(interruptible(flow.instrs)):
            if (index in certainties.operands or instr in literal_operands) and certainties.runs(index):
                if index in certainties.outcomes or instr.kind is Kind.PHI or instr.kind in NOT_UNDERSTOOD:
                    continue
                found: dict[Expr, Const] = {}
                pending = list(reversed(instr.args))
                while pending:
                    expr = pending.pop()
                    value = None if isinstance(expr, Const) else certainties.value(expr, index)
                    if value and _can_write(flow, instr, expr, value):
                        found[expr] = value
                    elif isinstance(expr, Op):
                        pending += reversed(expr.args)
                yield from (cls(flow, index, expr, value) for expr, value in found.items())

    @property
    def is_operand(self) -> bool:
        """A constant variable among other operands is worth propagating, but not worth a finding."""
        instr = self.flow.instrs[self.index]
        is_a_store = instr.dest in self.flow.function.in_memory
        return isinstance(self.expr, str) and (not instr.is_copy or is_hidden(instr.dest or "") or is_a_store)

    def reason(self) -> str:
        return f"{self.show()} is always {self.show(self.value)}"

    def evidence(self) -> list[Note]:
        return constant_evidence(self.flow, self.index, self.expr or "")

    def rewrites(self) -> Iterator[Rewrite]:
        value = self.show(self.value)
        title = f"Replace {self.show()} with {value}" if self.is_operand else f"Fold to {value}"
        yield Rewrite(title, [Substitute(self.index, self.expr or "", self.value)])


def _has_literal_operation(instr: Instr) -> bool:
    return any(all(type(arg) is Const for arg in op.args) for op in instr.operations)


def _can_write(flow: Flow, instr: Instr, expr: Expr, value: Const) -> bool:
    if isinstance(value.value, str) or not instr.place(expr) or not flow.notation.can_hold(value, instr.type):
        return False
    if not flow.notation.immediates:
        return instr.kind is Kind.ASSIGN and expr == instr.args[0] and not is_hidden(instr.dest or "")
    return instr.kind is not Kind.FREE and all(address[0] != expr for address in accesses(instr))
