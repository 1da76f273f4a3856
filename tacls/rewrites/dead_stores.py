"""Removes an assignment whose value nothing needs. A call stays, and loses its target.

Before:
    x = 1
    x = f()
    x = 2
    print x
After:
    f()
    x = 2
    print x
"""

from collections.abc import Iterator
from itertools import islice
from typing import Self

from tacls.analyses.chains import uses_of
from tacls.analyses.conditional_constants import Certainties
from tacls.analyses.needed import dead_stores
from tacls.flow.flow import Flow
from tacls.flow.search import first_events
from tacls.flow.variables import Mentions, Slots
from tacls.ir.edits import Delete, SetDest
from tacls.ir.expressions import source_name
from tacls.ir.instructions import Kind
from tacls.rewrites.opportunity import Note, Opportunity, Rewrite, notes, opportunities
from tacls.support.caching import lazy


class DeadStore(Opportunity):
    pass_name = "dce"

    @classmethod
    def find(cls, flow: Flow) -> list[Self]:
        return [cls(flow, index) for index in flow.get(dead_stores)]

    @property
    def name(self) -> str:
        return source_name(self.flow.instrs[self.index].dest or "").strip()

    @property
    def runs(self) -> bool:
        return self.flow.get(Certainties).runs(self.index)

    @lazy
    def readers(self) -> list[int]:
        """They are all dead stores too."""
        dest = self.flow.instrs[self.index].dest or ""
        return uses_of(self.flow, self.index) if dest in self.flow.get(_read_by_dead_stores) else []

    def reason(self) -> str:
        if self.readers:
            return f"The value assigned to {self.name} is used only to compute values that are never used"
        return f"The value assigned to {self.name} is never used"

    def evidence(self) -> list[Note]:
        flow, dest = self.flow, self.flow.instrs[self.index].dest or ""
        if self.readers:
            return notes(self.readers, f"{self.name} is read here, but this result is not needed either")
        assignments = flow.get(Mentions).assignments[dest]
        hits = first_events(flow.graph, self.index, assignments, forward=True)
        later = [hit.event for hit in islice(hits, 3)] if len(assignments) > 1 else []
        overwrites = [at for at in later if at is not None and flow.instrs[at].kind is not Kind.DECLARE]
        if overwrites and (dest in flow.get(Slots).bit or overwrites[0] > self.index):
            return notes(overwrites, f"{self.name} is overwritten here before any read")
        return [(self.index, f"no path from here reads {self.name}")]

    def needs(self) -> list["DeadStore"]:
        """Left alone, its readers would meet another value or none, and could fault."""
        by_index = self.flow.get(_by_index)
        return [by_index[index] for index in self.readers if index in by_index]

    def rewrites(self) -> Iterator[Rewrite]:
        if self.flow.instrs[self.index].kind is Kind.CALL:
            yield Rewrite(f"Remove the dead store to {self.name}, keeping the call", [SetDest(self.index, None)])
        else:
            yield Rewrite(f"Remove the dead store to {self.name}", [Delete(self.index)])


def _by_index(flow: Flow) -> dict[int, DeadStore]:
    return {each.index: each for each in opportunities(flow, DeadStore)}


def _read_by_dead_stores(flow: Flow) -> set[str]:
    instrs = (flow.instrs[index] for index in flow.get(dead_stores))
    return {name for instr in instrs if instr.kind is not Kind.CALL for name in instr.reads}
