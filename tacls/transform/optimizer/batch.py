"""Gathers rewrites of one kind that can be made at once, without analysing the function in between."""

from collections.abc import Callable, Hashable

from tacls.represent.ir.edits import Edit, Insert, SetDest, Substitute
from tacls.represent.ir.expressions import subexpressions
from tacls.transform.shared.opportunity import Opportunity, Rewrite

# The rewrite to use for an opportunity, or None to leave it alone.
Choice = Callable[[Opportunity], Rewrite | None]


class Batch:
    def __init__(self) -> None:
        self.edits: dict[Edit, None] = {}  # rewrites may share edits, as two that split one edge do
        self.taken: dict[Opportunity, Rewrite] = {}
        self._at: dict[int, list[Edit]] = {}
        self._copied: set[int | None] = set()
        self._changes: set[Hashable] = set()
        self._assumes: set[Hashable] = set()

    def add(self, opportunity: Opportunity, choose: Choice) -> None:
        """Take it with all that it needs, or not at all."""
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
