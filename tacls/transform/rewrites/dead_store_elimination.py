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
from typing import Self

from tacls.analyse.analyses.available_copies import copies_a_variable
from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.strongly_live_variables import dead_stores
from tacls.analyse.queries.chain_search import Fate, definitions_of, fate_of
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.reachability import reachable
from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete, SetDest
from tacls.represent.ir.expressions import source_name
from tacls.represent.ir.instructions import Kind
from tacls.support.caching import lazy
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite, notes, opportunities


class DeadStore(Opportunity):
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
    def _fate(self) -> Fate:
        reads, overwrites = fate_of(self.flow, self.index, enough=1)
        return Fate(reads or self._loads, overwrites)

    @lazy
    def _loads(self) -> list[int]:
        """Those that may read this value through a pointer."""
        flow, name = self.flow, self.flow.instrs[self.index].dest or ""
        effects = flow.get(Effects)
        if name not in effects.storage.addressed:
            return []
        loads = (at for at, names in effects.may_read.items() if name in names and at in flow.get(_by_index))
        return [at for at in loads if self.index in definitions_of(flow, at, name)]

    @property
    def is_value(self) -> bool:
        """Whether it is an instruction's result, in a language where only a store assigns a variable."""
        flow = self.flow
        return flow.notation.single_assignment and flow.instrs[self.index].dest not in flow.function.in_memory

    @property
    def feeds_another(self) -> bool:
        """One statement of the source is many such values. Only the last is worth a finding."""
        return self.is_value and self.flow.instrs[self.index].dest in self.flow.get(_read_by_dead_stores)

    def reason(self) -> str:
        if self.is_value:
            return f"The value {self.name} is never used"
        if self._fate.reads:
            return f"The value assigned to {self.name} is used only to compute values that are never used"
        return f"The value assigned to {self.name} is never used"

    def evidence(self) -> list[Note]:
        reads, overwrites = self._fate
        if reads:
            return notes(reads[:2], f"{self.name} is read here, but this result is not needed either")
        overwrites = [at for at in dict.fromkeys(overwrites) if self.flow.instrs[at].kind is not Kind.DECLARE]
        found = notes(overwrites[:3], f"{self.name} is overwritten here before any read")
        return found or [(self.index, f"no path from here reads {self.name}")]

    def needs(self) -> list["DeadStore"]:
        """Its readers are dead stores too. Left alone, they would meet another value or none, and could fault."""
        flow = self.flow
        is_named = flow.instrs[self.index].dest in flow.get(_read_by_dead_stores)
        readers = [*(_readers(flow, self.index) if is_named else ()), *self._loads]
        return [flow.get(_by_index)[at] for at in (*readers, *self._operands()) if at in flow.get(_by_index)]

    def _operands(self) -> Iterator[int]:
        """The values that are computed for it alone."""
        flow, mentions = self.flow, self.flow.get(Mentions)
        for name in flow.instrs[self.index].reads if flow.notation.single_assignment else ():
            if name not in flow.function.in_memory and len(mentions.reads[name]) == 1:
                yield from mentions.assignments[name]

    def rewrites(self) -> Iterator[Rewrite]:
        if self.flow.instrs[self.index].kind is Kind.CALL:
            yield Rewrite(f"Remove the dead store to {self.name}, keeping the call", [SetDest(self.index, None)])
        else:
            what = "instruction that defines" if self.is_value else "store to"
            yield Rewrite(f"Remove the dead {what} {self.name}", [Delete(self.index)])


def _readers(flow: Flow, index: int) -> list[int]:
    """The copy of a struct can stay, since it needs no value. What reads that copy does."""

    def is_member_copy(at: int) -> bool:
        instr = flow.instrs[at]
        return copies_a_variable(instr) and not instr.is_copy

    def following(at: int) -> list[int]:
        return fate_of(flow, at).reads if is_member_copy(at) else []

    return [at for at in reachable(fate_of(flow, index).reads, following) if not is_member_copy(at)]


def _by_index(flow: Flow) -> dict[int, DeadStore]:
    return {each.index: each for each in opportunities(flow, DeadStore)}


def _read_by_dead_stores(flow: Flow) -> set[str]:
    instrs = (flow.instrs[index] for index in flow.get(dead_stores))
    return {name for instr in instrs if instr.kind is not Kind.CALL for name in instr.reads}
