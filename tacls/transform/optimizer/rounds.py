"""Makes as many rewrites of one kind as can be made at once.

Every rewrite is spelled as text and read back, so what is analysed next is what the user would get. Either step can
fail: the language may have no way to write a rewrite, or the new text may be read differently.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain, starmap
from typing import NamedTuple

from tacls.analyse.shared.effects import Effects
from tacls.read.document import Document
from tacls.read.front_end import Changes
from tacls.represent.control_flow.edited import Edited
from tacls.represent.control_flow.mending import Mending
from tacls.represent.ir.blocks import Blocks, phi_sources
from tacls.represent.ir.edits import Edit, Insert, SetDest, Substitute, Unspellable
from tacls.represent.ir.expressions import subexpressions
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Unit
from tacls.represent.text.source import TextEdit
from tacls.support.caching import Memo
from tacls.transform.shared.opportunity import Cost, Opportunity, Rewrite


class Batch:
    """Rewrites of one kind that can be made at once, without analysing the function in between."""

    def __init__(self) -> None:
        self.edits: dict[Edit, None] = {}  # rewrites may share edits, as two that split one edge do
        self.taken: dict[Opportunity, Rewrite] = {}
        self._at: dict[int, list[Edit]] = {}
        self._copied: set[int | None] = set()
        self._changes: set[Hashable] = set()
        self._assumes: set[Hashable] = set()

    @property
    def needs_mending(self) -> bool:
        first = next(iter(self.taken))
        return first.keeps_ssa_form and bool(first.flow.graph.phis) and first.flow.can_restructure

    def add(self, opportunity: Opportunity, choose: Callable[[Opportunity], Rewrite | None]) -> None:
        """Take it with all that it needs, or not at all. `choose` gives None for one that must be left alone."""
        group: dict[Opportunity, Rewrite] = {}
        pending = [opportunity]
        while pending:
            each = pending.pop()
            if each not in group and each not in self.taken:
                rewrite = choose(each)
                if rewrite is None or not self._fits(rewrite):
                    return
                group[each] = rewrite
                pending += each.needs()
        self.taken |= group
        for rewrite in group.values():
            self._record(rewrite)

    def _fits(self, rewrite: Rewrite) -> bool:
        if not (self._assumes.isdisjoint(rewrite.changes) and self._changes.isdisjoint(rewrite.assumes)):
            return False
        for edit in rewrite.edits:
            if edit in self.edits:
                continue
            if isinstance(edit, Insert):
                if edit.new.copy_of in self._at:
                    return False
            elif edit.index in self._copied or any(_clash(edit, at) for at in self._at.get(edit.index, ())):
                return False
        return True

    def _record(self, rewrite: Rewrite) -> None:
        self._changes.update(rewrite.changes)
        self._assumes.update(rewrite.assumes)
        for edit in rewrite.edits:
            if isinstance(edit, Insert):
                self._copied.add(edit.new.copy_of)
            elif edit not in self.edits:
                self._at.setdefault(edit.index, []).append(edit)
            self.edits[edit] = None


def _clash(a: Edit, b: Edit) -> bool:
    if isinstance(a, Substitute) and isinstance(b, Substitute):
        return a.old in subexpressions(b.old) or b.old in subexpressions(a.old)
    return {type(a), type(b)} != {Substitute, SetDest}


class Item(NamedTuple):
    """An opportunity, and the function that it is in."""

    unit: Unit
    opportunity: Opportunity


def identity_of(item: Item) -> Hashable:
    """Recognises an opportunity in a later version of its function."""
    unit, each = item
    return unit.function.name, type(each), each.flow.instrs[each.index].text, each.expr


class Attempt(NamedTuple):
    """Rewrites that worked together."""

    batches: dict[Unit, Batch]
    edits: list[TextEdit]
    result: Document


def spelled(document: Document, changes: Changes) -> list[TextEdit]:
    """Empty if the language cannot write the changes."""
    try:
        return document.program.spell(changes) if changes else []
    except Unspellable:
        return []


def read_back(document: Document, edits: list[TextEdit], mended: Changes = ()) -> Document | None:
    """The edited document, unless the edits changed how the rest of the file is read.

    Each φ-function must take the same operands as before, or as the edits in `mended` say.
    """
    result = document.edited(edits) if edits else None
    if not result or result.source.lines == document.source.lines or not result.program.reads_like(document.program):
        return None
    functions = document.program.functions
    planned = {unit.function.name: Edited(unit.function, own, functions).graph for unit, own in mended}
    for name, new in result.program.functions.items():
        old = functions.get(name, new)
        if name in planned and planned[name].phi_choices() != Blocks(new).phi_choices():
            return None
        is_checked = name not in planned and old is not new and not new.context.notation.single_assignment
        if is_checked and Kind.PHI in new.kinds and not phi_sources(new) <= phi_sources(old):
            return None
    return result


class Round:
    def __init__(self, document: Document, allows: Callable[[Opportunity, Rewrite], bool]) -> None:
        self._document, self._allows = document, allows
        # The ways to take each opportunity that have not failed yet. The first is the one in use.
        self._ways: Memo[Opportunity, list[Rewrite]] = Memo(
            lambda each: [rewrite for rewrite in each.rewrites() if allows(each, rewrite)]
        )
        self.refused: list[Item] = []  # those for which every way failed

    def make(self, items: Sequence[Item]) -> Attempt | None:
        """Usually all of them work together. If not, those that cannot be written are left out first."""
        remaining = [item for item in items if self._ways[item.opportunity]]
        while remaining:
            if attempt := self._attempt(remaining):
                return attempt
            # Writing is much cheaper than reading back, so it is the first test.
            writable = list(chain(*self._groups_that_pass(remaining, self._can_be_written)))
            if len(writable) == len(remaining):
                return self._make_those_that_read_back(remaining)
            remaining = writable
        return None

    def _make_those_that_read_back(self, items: Sequence[Item]) -> Attempt | None:
        """Groups that work alone may still clash. Then one is made, and the others wait for the next round."""
        groups = self._groups_that_pass(items, lambda group: self._attempt(group) is not None)
        if not groups:
            return None
        return self._attempt(list(chain(*groups))) or self._attempt(groups[0])

    def _groups_that_pass(self, items: Sequence[Item], test: Callable[[Sequence[Item]], bool]) -> list[Sequence[Item]]:
        """A group that fails is halved. An item that fails alone tries its next way, or is refused."""
        passed, pending = [], [items]
        while pending:
            group = pending.pop()
            if test(group):
                passed.append(group)
            elif len(group) > 1:
                middle = len(group) // 2
                pending += [group[middle:], group[:middle]]
            elif len(ways := self._ways[group[0].opportunity]) > 1:
                del ways[0]
                pending.append(group)
            else:
                self.refused += group
        return passed

    def _can_be_written(self, items: Sequence[Item]) -> bool:
        return bool(spelled(self._document, self._changes(self._batches(items))))

    def _attempt(self, items: Sequence[Item]) -> Attempt | None:
        batches = self._batches(items)
        changes = self._changes(batches)
        edits = spelled(self._document, changes)
        result = read_back(self._document, edits, [each for each in changes if batches[each[0]].needs_mending])
        return Attempt(batches, edits, result) if result else None

    def _batches(self, items: Iterable[Item]) -> dict[Unit, Batch]:
        batches: dict[Unit, Batch] = {}
        for unit, opportunity in items:
            batch = batches.get(unit) or batches.setdefault(unit, Batch())
            batch.add(opportunity, lambda each: next(iter(self._ways[each]), None))
        return {unit: batch for unit, batch in batches.items() if batch.edits}

    def _changes(self, batches: dict[Unit, Batch]) -> Changes:
        """Empty if some function cannot stay in SSA form."""
        try:
            return [(unit, self._mended(unit, batch)) for unit, batch in batches.items()]
        except Unspellable:
            return []

    def _mended(self, unit: Unit, batch: Batch) -> list[Edit]:
        if not batch.needs_mending:
            return list(batch.edits)
        flow, functions = next(iter(batch.taken)).flow, self._document.program.functions
        if functions[unit.function.name] is not unit.function:  # a copied statement is found by its function's name
            raise Unspellable
        mending = Mending(flow, list(batch.edits), functions, flow.get(Effects).kept_at_exit)
        # A φ-function counts as an instruction.
        dearer = ((each, rewrite._replace(cost=Cost.MORE)) for each, rewrite in batch.taken.items())
        if mending.adds_phis and not all(starmap(self._allows, dearer)):
            raise Unspellable
        return mending.edits
