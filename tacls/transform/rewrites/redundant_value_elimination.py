"""Elimination by value number, which sees through copies, commutativity, joins and stores.

Before:
    read a
    b = a
    x = a + 1
    y = 1 + b
    print x, y
After:
    read a
    b = a
    x = a + 1
    y = x
    print x, y
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.queries.chain_search import definitions_of
from tacls.analyse.queries.equal_variables import EqualVariables
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, Op, is_hidden
from tacls.represent.ir.instructions import Kind
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite, notes
from tacls.transform.shared.reuse import outermost, reuse


class SameValue(Opportunity):
    def __init__(self, flow: Flow, index: int, expr: Expr, holder: Expr) -> None:
        super().__init__(flow, index, expr)
        self.holder = holder

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        equal, certainties = flow.get(EqualVariables), flow.get(Certainties)
        for index, holders in sorted(equal.holders.items()):
            instr = flow.instrs[index]
            if instr.kind is Kind.PHI or not certainties.runs(index):
                continue
            assigns = instr.kind is Kind.ASSIGN and instr.dest and not is_hidden(instr.dest)
            if assigns and index in equal.unchanged and instr.place(instr.args[0]):
                yield cls(flow, index, instr.args[0], instr.dest or "")
                continue
            if instr.is_copy and instr.reads[0] in flow.function.in_memory and instr.reads[0] in holders:
                yield cls(flow, index, instr.reads[0], holders[instr.reads[0]].name)
            sources: dict[Op, Expr] = {}
            for expr in instr.expressions if holders or instr.touches_memory else ():
                stored = equal.literal(expr, index)
                if stored and (flow.notation.immediates or assigns):
                    sources[expr] = stored
                elif expr in holders:
                    sources[expr] = holders[expr].name
            yield from (cls(flow, index, expr, sources[expr]) for expr in outermost(list(sources)))
            # With no immediates every literal takes a variable. Reading the oldest lets the others go.
            for name in instr.reads if not sources and not flow.notation.immediates else ():
                holder = holders.get(name)
                if holder is None or holder.assigned_at is None or flow.instrs[holder.assigned_at].is_copy:
                    continue  # copy propagation would change it back
                if holder.name != name and instr.place(name):
                    yield cls(flow, index, name, holder.name)

    def reason(self) -> str:
        if self.expr in self.flow.function.in_memory:
            return f"This load is redundant: {self.show(self.holder)} already has the value of {self.show()}"
        return f"{self.show()} has the same value as {self.show(self.holder)}"

    def evidence(self) -> list[Note]:
        if not isinstance(self.holder, str):
            return []
        assigned = definitions_of(self.flow, self.index, self.holder)
        found = notes(assigned, f"{self.show(self.holder)} gets that value here")
        if isinstance(self.expr, str) and self.expr in self.flow.function.in_memory:
            stores = definitions_of(self.flow, self.index, self.expr)
            found += notes(stores[:2], f"{self.show()} gets that value here")
        return found

    def rewrites(self) -> Iterator[Rewrite]:
        yield reuse(self, self.holder)
