"""Algebraic identities. They hold for integers, so floats get none.

Before:
    read a
    x = a * 1
    y = a - a
    print x, y
After:
    read a
    x = a
    y = 0
    print x, y
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.variable_types import Integers
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete, Substitute
from tacls.represent.ir.expressions import Const, Expr, Op, const
from tacls.represent.ir.meanings import fold
from tacls.represent.ir.operators import (
    ADD,
    AND,
    BOTH,
    DIV,
    EITHER,
    INVERT,
    MUL,
    NEG,
    NEGATED,
    OR,
    POINTER_ADD,
    POW,
    REM,
    SHL,
    SHR,
    SUB,
    XOR,
)
from tacls.transform.shared.opportunity import Opportunity, Rewrite
from tacls.transform.shared.reuse import is_whole

# The operand that leaves the other as it is, and the one that decides the result.
_NEUTRAL_ON_RIGHT = {ADD: 0, SUB: 0, MUL: 1, DIV: 1, AND: -1, OR: 0, XOR: 0, SHL: 0, SHR: 0, POINTER_ADD: 0}
_NEUTRAL_ON_LEFT = {ADD: 0, MUL: 1, AND: -1, OR: 0, XOR: 0}
_ABSORBING = {MUL: 0, AND: 0, OR: -1}
_NEUTRAL_TRUTH = {BOTH: True, EITHER: False}


class Simplify(Opportunity):
    def __init__(self, flow: Flow, index: int, expr: Expr, simpler: Expr) -> None:
        super().__init__(flow, index, expr)
        self.simpler = simpler

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        certainties = flow.get(Certainties)
        for index, instr in enumerate(flow.instrs):
            if instr.is_copy and instr.dest == instr.args[0] and instr.place(instr.dest or ""):
                yield cls(flow, index, instr.args[0], instr.args[0])
            for expr in dict.fromkeys(instr.operations) if instr.operations and certainties.runs(index) else ():
                simpler = _simpler(flow, index, expr)
                if simpler is not None and instr.place(expr) and not certainties.value(expr, index):
                    yield cls(flow, index, expr, simpler)

    def reason(self) -> str:
        if self.expr == self.simpler:
            return f"Assigning {self.show()} to itself does nothing"
        return f"{self.show()} equals {self.show(self.simpler)}"

    def rewrites(self) -> Iterator[Rewrite]:
        instr = self.flow.instrs[self.index]
        if is_whole(instr, self.expr) and instr.dest == self.simpler:
            yield Rewrite("Remove the assignment that changes nothing", [Delete(self.index)])
        else:
            edit = Substitute(self.index, self.expr or "", self.simpler)
            yield Rewrite(f"Simplify to {self.show(self.simpler)}", [edit])


def _simpler(flow: Flow, index: int, expr: Op) -> Expr | None:
    op, integers = expr.op, flow.get(Integers)
    if len(expr.args) == 1:
        inner = expr.args[0]
        twice = op in (NEG, INVERT) and isinstance(inner, Op) and inner.op == op
        return inner.args[0] if twice and isinstance(inner, Op) and integers.holds(inner.args[0]) else None
    left, right = expr.args[0], expr.args[-1]
    known = [flow.get(Certainties).value(side, index) for side in (left, right)]
    if op in _NEUTRAL_TRUTH and flow.semantics.typed_values and not flow.semantics.mixed:
        for truth, other in zip(known, (right, left), strict=True):
            if truth:
                return other if truth.value == _NEUTRAL_TRUTH[op] else truth
        return left if left == right else None
    if (left != right and not any(known)) or not (integers.holds(left) and integers.holds(right)):
        return None
    a, b = (each.value if isinstance(each, Const) and type(each.value) is int else None for each in known)
    if b is not None and _NEUTRAL_ON_RIGHT.get(op) == b:
        return left
    if a is not None and _NEUTRAL_ON_LEFT.get(op) == a:
        return right
    if op in _ABSORBING and _ABSORBING[op] in (a, b):
        return const(_ABSORBING[op])
    if op is POW and b in (0, 1, 2):
        return const(1) if b == 0 else left if b == 1 else Op(MUL, (left, left))
    if op is REM and b in (1, -1):
        return const(0)
    if left == right and op in (AND, OR):
        return left
    if left == right and op in (SUB, XOR, *NEGATED):
        return fold(op, [const(0), const(0)], flow.semantics)
    if op is MUL and 2 in (a, b) and not flow.notation.immediates:  # then the 2 needs no instruction
        return Op(ADD, (right, right) if a == 2 else (left, left))
    return None
