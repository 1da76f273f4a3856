"""Common subexpression elimination, local and global.

Before:
    read i
    t1 = 4 * i
    t2 = 4 * i
    print t1, t2
After:
    read i
    t1 = 4 * i
    t2 = t1
    print t1, t2
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.available_copies import Holders
from tacls.analyse.analyses.available_expressions import Available
from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.shared.expression_universe import Expressions
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import first_events
from tacls.represent.ir.expressions import Op
from tacls.represent.ir.instructions import Kind
from tacls.support.cancel import interruptible
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite, notes
from tacls.transform.shared.reuse import Sharing, is_whole, outermost, reuse


def is_available(flow: Flow, expr: Op, index: int) -> bool:
    return bool(solution(flow, Available).before(index) >> flow.get(Expressions).position[expr] & 1)


class CommonSubexpression(Opportunity):
    expr: Op

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        expressions, certainties = flow.get(Expressions), flow.get(Certainties)
        for index, exprs in enumerate(interruptible(expressions.at)):
            if exprs and certainties.runs(index) and flow.instrs[index].kind is not Kind.PHI:
                instr = flow.instrs[index]
                redundant = [
                    expr
                    for expr in exprs
                    if (len(expressions.computations[expr]) > 1 and is_available(flow, expr, index))
                    or (instr.weight > 1 and sum(place[0] == expr for place in instr.places) > 1)
                ]
                yield from (cls(flow, index, expr) for expr in outermost(redundant))

    @property
    def within_statement(self) -> bool:
        return not is_available(self.flow, self.expr, self.index)

    def reason(self) -> str:
        if self.within_statement:
            return f"{self.show()} is computed more than once in this statement"
        return f"{self.show()} is already computed on every path to here"

    def evidence(self) -> list[Note]:
        return notes(self._origins(), f"{self.show()} is computed here")

    def _origins(self) -> list[int]:
        """The computations that make it available: the last on each path that is not itself redundant."""
        if self.within_statement:
            return [self.index]
        firsts = self.flow.get(_first_computations, self.expr)
        graph, reachable = self.flow.graph, self.flow.graph.is_reachable
        hits = first_events(graph, self.index, firsts, False, passable=lambda source, _: reachable(source))
        return [hit.event for hit in hits if hit.event is not None]

    def _holder(self) -> str | None:
        flow, dest = self.flow, self.flow.instrs[self.index].dest
        holders = flow.get(Holders)
        names = holders.holding(self.expr, solution(flow, Holders).before(self.index))
        if dest in names and is_whole(flow.instrs[self.index], self.expr):
            return dest
        return next((name for name in names if flow.function.is_visible(name, self.index)), None)

    def rewrites(self) -> Iterator[Rewrite]:
        if holder := self._holder():
            yield reuse(self, holder)
            return
        origins = self._origins()
        sharing = Sharing(self.flow, self.expr, {*origins, self.index}, origins)
        yield from sharing.rewrites(f"Reuse {self.show()} through a new temporary", self.expr)


def _first_computations(flow: Flow, expr: Op) -> list[int]:
    return [index for index in flow.get(Expressions).computations[expr] if not is_available(flow, expr, index)]
