"""Removes a stretch of code that no run reaches.

Before:
    goto L1
    print 1
    print 2
    L1: print 3
After:
    goto L1
    L1: print 3
"""

from collections.abc import Iterator
from itertools import groupby
from typing import Self

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.queries.ranges import RangeOutcomes
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Cut, Decide, Edit
from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.instructions import EXITS, JUMPS, Kind
from tacls.support.caching import lazy
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite, notes
from tacls.transform.shared.placement import label_uses


class Unreachable(Opportunity):
    def __init__(self, flow: Flow, stretch: range, statements: list[int]) -> None:
        super().__init__(flow, statements[0])
        self.stretch = stretch
        self.statements = statements

    @classmethod
    def _knowledge(cls, flow: Flow) -> Certainties | RangeOutcomes:
        return flow.get(Certainties)

    @classmethod
    def _kept(cls, flow: Flow) -> list[bool]:
        """By block."""
        return flow.get(Certainties).reached

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        if flow.has_unread:  # the line that does not parse may be the jump that leads there
            return
        graph, reached = flow.graph, cls._kept(flow)
        for runs, group in groupby(range(graph.count), reached.__getitem__) if not all(reached) else ():
            blocks = list(group)
            stretch = range(graph.ranges[blocks[0]].start, graph.ranges[blocks[-1]].stop)
            statements = [] if runs else [at for at in stretch if _acts(flow, at)]
            # The step of a `for` loop is written before the body that it follows.
            while statements:
                starts = [flow.function.span(at)[:2] for at in statements]
                count = next((n for n, start in enumerate(starts) if start < starts[0]), len(starts))
                yield cls(flow, stretch, statements[:count])
                statements = statements[count:]

    def covers(self, index: int) -> bool:
        return index in self.stretch

    @lazy
    def _guards(self) -> list[int]:
        """The constant branches that would lead here if they went the other way."""
        graph, reached = self.flow.graph, self._knowledge(self.flow).reached
        blocks = range(graph.block_of[self.stretch.start], graph.block_of[self.stretch[-1]] + 1)
        sources = {at for block in blocks for at in graph.predecessors[block] if at < graph.count}
        return sorted(graph.ranges[source][-1] for source in sources if reached[source])

    def reason(self) -> str:
        graph = self.flow.graph
        if self._guards or graph.is_reachable(graph.block_of[self.index]):
            return "This code never runs: the condition that leads here is constant"
        return "This code never runs: no path leads here"

    def evidence(self) -> list[Note]:
        outcomes = self._knowledge(self.flow).outcomes
        found = [(at, f"this is always {'true' if outcomes[at] else 'false'}") for at in self._guards[:5]]
        above = (at for at in reversed(range(self.stretch.start)) if self.flow.instrs[at].is_statement)
        return found or notes([next(above, None)], "control does not go on from here")

    def rewrites(self) -> Iterator[Rewrite]:
        flow, outcomes = self.flow, self._knowledge(self.flow).outcomes
        guards = [at for at in self._guards if flow.instrs[at].range]
        for decided in (guards, []) if guards else ([],):
            edits: list[Edit] = [Decide(at, outcomes[at]) for at in decided]
            edits += [Cut(at) for at in self.stretch if not self._must_stay(at, decided)]
            yield Rewrite("Remove the unreachable code", edits)

    def _must_stay(self, index: int, decided: list[int]) -> bool:
        instr = self.flow.instrs[index]
        if instr.kind is Kind.LABEL and not is_hidden(instr.name):
            mentions = self.flow.get(label_uses).get(instr.name, ())
            return any(at not in self.stretch and at not in decided for at in mentions)
        return instr.kind is Kind.DECLARE and not instr.dest  # it applies to the whole function


def _acts(flow: Flow, index: int) -> bool:
    instr = flow.instrs[index]
    if flow.notation.single_assignment and instr.kind in JUMPS | EXITS:
        # A block must end with one, even after a call that never returns. And `unreachable` says so itself.
        labels = flow.graph.ranges[flow.graph.block_of[index]].start
        return instr.kind is not Kind.HALT and flow.instrs[labels].kind is Kind.LABEL
    return instr.is_statement and instr.kind is not Kind.DECLARE
