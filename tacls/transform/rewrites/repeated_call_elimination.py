"""Reuses the result of a pure call, if the arguments are the same and nothing that it reads has changed.

Before:
    read a
    x = square(a)
    y = square(a)
    print x, y
    func square(n)
        t1 = n * n
        return t1
    end
After:
    read a
    x = square(a)
    y = x
    print x, y
    func square(n)
        t1 = n * n
        return t1
    end
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.calls.available_calls import AvailableCalls, Source, pure_calls
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import AFTER_STATEMENT, Edit, Insert, New, fresh
from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.whole_calls import WHOLE_CALL, call_into
from tacls.transform.shared.calls import replaced_by, shown_call, without_call
from tacls.transform.shared.opportunity import Cost, Note, Opportunity, Rewrite


class RepeatedCall(Opportunity):
    def __init__(self, flow: Flow, index: int, sources: list[Source]) -> None:
        super().__init__(flow, index, WHOLE_CALL)
        self.sources = sources

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        if len(flow.get(pure_calls)) < 2:
            return
        available = flow.get(AvailableCalls)
        for index, call in available.repeated.items():
            sources = available.sources(call.key, solution(flow, AvailableCalls).before(index))
            if sources and flow.instrs[index].dest:
                yield cls(flow, index, sorted(sources, key=lambda source: isinstance(source, int)))

    def reason(self) -> str:
        name, shown = self.flow.instrs[self.index].name, shown_call(self.flow, self.index)
        return f"{shown} was already called on every path: {name} is pure, and nothing that it reads has changed"

    def evidence(self) -> list[Note]:
        available = self.flow.get(AvailableCalls)
        made_at = available.made_at[available.repeated[self.index].key, self.sources[0]]
        return self.nearest(made_at, "the same call is made here")

    def rewrites(self) -> Iterator[Rewrite]:
        flow, index, shown = self.flow, self.index, shown_call(self.flow, self.index)
        if flow.instrs[index].dest in self.sources:
            holder = self.show(flow.instrs[index].dest)
            yield Rewrite(f"Remove the call: {holder} has this value", without_call(flow, index))
        for source in self.sources[:3]:
            if isinstance(source, str):
                yield Rewrite(f"Reuse {self.show(source)} for {shown}", replaced_by(flow, index, source))
            elif flow.can_move_code:
                name = fresh(("result", source))
                # A variable that takes the place of a hidden one adds no instruction.
                cost = Cost.FREE if is_hidden(flow.instrs[source].dest or "") else Cost.MORE
                edits = [*self._kept_in(name, source), *replaced_by(flow, index, name)]
                yield Rewrite(f"Keep the result of {shown} in a temporary", edits, cost)

    def _kept_in(self, name: str, first: int) -> list[Edit]:
        flow, call = self.flow, self.flow.instrs[first]
        if flow.notation.jumps:
            return [Insert(first + 1, New(Kind.ASSIGN, name, (call.dest or "",), type=call.type), (AFTER_STATEMENT,))]
        return [Insert(first, call_into(name, first)), *replaced_by(flow, first, name)]
