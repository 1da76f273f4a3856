"""Every rewrite is spelled as text and read back, so what is analysed next is what the user would get."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from tacls.read.document import Document
from tacls.read.front_end import Changes
from tacls.represent.ir.edits import Unspellable
from tacls.represent.ir.program import Unit
from tacls.represent.text.source import TextEdit
from tacls.support.caching import Memo
from tacls.transform.optimizer.batch import Batch
from tacls.transform.shared.opportunity import Opportunity, Rewrite

Item = tuple[Unit, Opportunity]
Batches = dict[Unit, Batch]


class Step(NamedTuple):
    line: int  # of the original text, from 0
    pass_name: str
    reason: str
    title: str


def spelled(document: Document, changes: Changes) -> list[TextEdit]:
    """Empty if the language cannot write the changes."""
    try:
        return document.program.spell(changes) if changes else []
    except Unspellable:
        return []


def read_back(document: Document, edits: list[TextEdit]) -> Document | None:
    """The edited document, unless the edits changed how the rest of the file is read."""
    result = document.edited(edits) if edits else None
    same = result and result.source.lines == document.source.lines
    return result if result and not same and result.program.reads_like(document.program) else None


class Attempt(NamedTuple):
    batches: Batches
    edits: list[TextEdit]
    result: Document


class Round:
    """One kind of rewrite, made wherever it can be at once."""

    def __init__(self, document: Document, allows: Callable[[Opportunity, Rewrite], bool]) -> None:
        self._document = document
        self._ways: Memo[Opportunity, list[Rewrite]] = Memo(
            lambda each: [rewrite for rewrite in each.rewrites() if allows(each, rewrite)]
        )
        self.refused: list[Item] = []

    def make(self, items: Sequence[Item]) -> Attempt | None:
        items = [item for item in items if self._ways[item[1]]]
        while items:
            attempt = self._attempt(items)
            if attempt:
                return attempt
            # Spelling is cheaper than reading back, so it weeds out first.
            before = len(self.refused)
            groups = self._sifted(items, lambda some: bool(self._spelled(self._batches(some))))
            items = [item for group in groups for item in group]
            if len(self.refused) == before:
                break
        groups = self._sifted(items, lambda some: bool(self._attempt(some)))
        together = [item for group in groups for item in group]
        return next(filter(None, map(self._attempt, [together, *groups[:1]])), None)

    def _sifted(self, items: Sequence[Item], works: Callable[[Sequence[Item]], bool]) -> list[Sequence[Item]]:
        """Groups that each work, found by halving. A lone failure moves on to its next way."""
        groups, pending = [], [items] if items else []
        while pending:
            group = pending.pop()
            if works(group):
                groups.append(group)
            elif len(group) > 1:
                pending += [group[len(group) // 2 :], group[: len(group) // 2]]
            elif ways := self._ways[group[0][1]][1:]:
                self._ways[group[0][1]] = ways
                pending.append(group)
            else:
                self.refused += group
        return groups

    def _batches(self, items: Iterable[Item]) -> Batches:
        batches: Batches = {}
        for unit, opportunity in items:
            batch = batches.get(unit) or batches.setdefault(unit, Batch())
            batch.add(opportunity, lambda each: next(iter(self._ways[each]), None))
        return {unit: batch for unit, batch in batches.items() if batch.edits}

    def _spelled(self, batches: Batches) -> list[TextEdit]:
        return spelled(self._document, [(unit, list(batch.edits)) for unit, batch in batches.items()])

    def _attempt(self, items: Sequence[Item]) -> Attempt | None:
        batches = self._batches(items)
        edits = self._spelled(batches)
        result = read_back(self._document, edits)
        return Attempt(batches, edits, result) if result else None


class Draft(NamedTuple):
    """A document on its way, and how it came about."""

    document: Document
    origins: list[int]  # the original line behind each line
    steps: tuple[Step, ...] = ()

    @staticmethod
    def of(document: Document) -> "Draft":
        return Draft(document, list(range(len(document.source.lines))))

    def after(self, attempt: Attempt, explained: bool) -> "Draft":
        if not explained:
            return self._replace(document=attempt.result)
        steps = [
            Step(self.origins[unit.span(each.index).line], each.pass_name, each.reason(), titled(rewrite))
            for unit, batch in attempt.batches.items()
            for each, rewrite in batch.taken.items()
            if each.flow.instrs[each.index].range
        ]
        return self._moved_on(attempt.result, attempt.edits, steps)

    def tidied(self, original: Document, explained: bool) -> "Draft":
        """Without the declarations that rewrites have left unused."""
        edits, names = self.document.program.leftovers(original.program)
        result = read_back(self.document, edits)
        if result is None or not explained:
            return self._replace(document=result) if result else self
        steps = [
            Step(self.origins[line], "dce", f"Nothing uses {name} any more", f"Remove the declaration of {name}")
            for line, name in names
        ]
        return self._moved_on(result, edits, steps)

    def _moved_on(self, result: Document, edits: list[TextEdit], steps: list[Step]) -> "Draft":
        origins = self.origins.copy()
        for (first, _, last, end_column), text in sorted(edits, reverse=True):
            final = origins[last if end_column == 0 else first]
            origins[first : last + 1] = [*[origins[first]] * text.count("\n"), final]
        return Draft(result, origins, (*self.steps, *sorted(steps)))


def titled(rewrite: Rewrite) -> str:
    return rewrite.title + (" (unsafe: assumes no overflow)" if rewrite.unsafe else "")
