"""Strength reduction: keep a multiple of an induction variable up to date by adding.

Before:
    read i
    L1: t1 = 4 * i
        print t1
        i = i + 1
        if i < 9 goto L1
After:
    read i
        t2 = 4 * i
    L1: t1 = t2
        print t1
        i = i + 1
        t2 = t2 + 4
        if i < 9 goto L1
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.analyses.variable_types import Integers
from tacls.analyse.queries.induction_variables import integer_at
from tacls.analyse.queries.webs import Webs
from tacls.analyse.shared.loop_parts import writes_in
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, loops_of
from tacls.represent.ir.edits import AFTER_STATEMENT, Delete, Edit, Insert, New, Substitute, fresh
from tacls.represent.ir.expressions import Expr, Op, const
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import ADD, MUL, SHL, SUB, Operator
from tacls.represent.ir.values import wrap
from tacls.transform.shared.inductions import inductions, value_on_entry
from tacls.transform.shared.opportunity import Cost, Note, Opportunity, Rewrite, notes
from tacls.transform.shared.placement import NewStatements, before_loop
from tacls.transform.shared.reuse import is_whole, reading_instead, sole_web


class ReduceStrength(Opportunity):
    expr: Op

    def __init__(self, flow: Flow, index: int, expr: Op, loop: Loop, variable: str, factor: int | str) -> None:
        super().__init__(flow, index, expr)
        self.loop, self.variable, self.factor = loop, variable, factor
        self.induction = flow.get(inductions, loop)[variable]
        self.steps = self.induction.steps
        self._key = (loop.header, self.induction.entering, factor)
        self.name = fresh(self._key)  # of the variable that will follow the product

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        for block, innermost in sorted(flow.get(loops_of).innermost.items()) if flow.can_restructure else ():
            for index in flow.graph.ranges[block] if flow.get(Certainties).reached[block] else ():
                for expr in (op for op in flow.instrs[index].operations if op.op in (MUL, SHL)):
                    for variable, other in (expr.args, expr.args[::-1])[: 2 if expr.op is MUL else 1]:
                        if not isinstance(variable, str) or not flow.instrs[index].place(expr):
                            continue
                        if scope := _scope(flow, index, expr.op, variable, other, innermost):
                            yield cls(flow, index, expr, scope[0], variable, scope[1])
                            break

    def reason(self) -> str:
        return f"{self.show()} changes by a fixed amount whenever the induction variable {self.variable} does"

    def evidence(self) -> list[Note]:
        return notes(self.steps, f"{self.variable} is stepped here")

    def _maintained(self) -> tuple[list[Edit], bool] | None:
        """Edits that keep `name` equal to the product throughout the loop, and whether they add a jump."""
        flow, name, factor, before = self.flow, self.name, self.factor, NewStatements(self.flow, self._key)
        first = value_on_entry(flow, self.loop, self.induction)
        if first is not None and (isinstance(factor, int) or not first):
            before.assign(const(wrap(first * factor if isinstance(factor, int) else 0, flow.semantics.bits)), name)
        else:
            operands = (self.induction.start, before.number(factor) if isinstance(factor, int) else factor)
            before.assign(Op(MUL, operands if self.expr.args[0] == self.variable else operands[::-1]), name)
        edits: list[Edit] = []
        for index, step in self.steps.items():
            if isinstance(factor, int):
                step, amount = step * factor, before.number(abs(step * factor))
            else:
                amount = factor if abs(step) == 1 else before.operand(Op(MUL, (factor, before.number(abs(step)))))
            update = New(
                Kind.ASSIGN, name, (Op(SUB if step < 0 else ADD, (name, amount)),), type=flow.instrs[index].type
            )
            edits.append(Insert(index + 1, update, (AFTER_STATEMENT, -1)))
        placed = before_loop(flow, self.loop, before.news, min(self.steps))
        return placed and (placed.edits + edits, placed.adds_jump)

    def rewrites(self) -> Iterator[Rewrite]:
        flow, name, title = self.flow, self.name, f"Replace {self.show()} with an addition"
        maintained = self._maintained()
        if maintained is None:
            return
        edits, adds_jump = maintained
        yield Rewrite(title, [*edits, Substitute(self.index, self.expr, name)], Cost.MORE)
        if adds_jump or not is_whole(flow.instrs[self.index], self.expr) or not self._pays_for_updates():
            return
        web = sole_web(flow, self.index)
        if web and not any(flow.get(Webs).holds_across(web, at) for at in self.steps):
            edits = [*edits, Delete(self.index), *reading_instead(web, name)]
            yield Rewrite(title, edits, Cost.SETUP, changes={web.name}, assumes={self.variable, self.factor})

    def _pays_for_updates(self) -> bool:
        """Whether the multiplication runs at least as often as the additions that replace it."""
        block_of, loops = self.flow.graph.block_of, self.flow.get(loops_of)
        here, there = block_of[self.index], block_of[min(self.steps)]
        same_loop = len(self.steps) == 1 and loops.innermost[here] is loops.innermost[there] and loops.reducible
        return same_loop and self.flow.get(dominator_tree).dominates(here, there)


def _scope(
    flow: Flow, index: int, op: Operator, variable: str, other: Expr, inner: Loop
) -> tuple[Loop, int | str] | None:
    """The outermost loop in which the product only follows an induction variable, and the factor."""
    if variable not in flow.get(inductions, inner) or variable == other:
        return None
    number = integer_at(flow, other, index)
    factor: int | str
    if number is not None:
        factor = number if op is MUL else 1 << number % flow.semantics.bits
    elif op is MUL and isinstance(other, str) and other not in flow.get(Initialization).maybe_unassigned:
        factor = other
    else:
        return None
    if factor in (0, 1) or not flow.get(Integers).holds(other):
        return None
    found = None
    for loop in inner.outward():
        if variable not in flow.get(inductions, loop) or factor in flow.get(writes_in, loop):
            break
        found = loop
    return (found, factor) if found else None
