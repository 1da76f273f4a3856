"""A document while it is being optimised, with the reason for each change so far."""

from typing import NamedTuple

from tacls.read.document import Document
from tacls.represent.text.source import Source, TextEdit
from tacls.transform.optimizer.rounds import Attempt, read_back
from tacls.transform.shared.opportunity import Rewrite


class Step(NamedTuple):
    line: int  # of the original text, from 0
    pass_name: str
    reason: str
    title: str


class Draft(NamedTuple):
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
            origins[first : last + 1] = [*[origins[first]] * (len(Source.of(text).lines) - 1), final]
        return Draft(result, origins, (*self.steps, *sorted(steps)))


def titled(rewrite: Rewrite) -> str:
    return rewrite.title + (" (unsafe: assumes no overflow)" if rewrite.unsafe else "")
