"""Keeps advice on the screen while it is worked out again, so that it does not flicker."""

from collections.abc import Container, Iterable, Iterator

from tacls.represent.text.diffing import line_map
from tacls.represent.text.source import Source
from tacls.serve.publishing.encoding import Encoded, Encoder, Form
from tacls.serve.publishing.entries import Entry, Moved


class EarlierAdvice:
    """The advice that was last published in full, and the text that it was about."""

    def __init__(self, source: Source, shown: Iterable[Moved], encoder: Encoder) -> None:
        self._source = source
        self._advice = [
            (entry.advice_on, entry.severity, entry.encoded(encoder, moved), moved)
            for entry, moved in shown
            if entry.advice_on is not None
        ]

    def moved_to(self, new: Source, functions: Container[str]) -> Iterator[Entry]:
        """That in these functions, at its place in the new text. Advice on text that has changed is left out."""
        old, line_now = self._source, line_map(self._source.lines, new.lines)

        def followed(form: Form, moved: int) -> Form | None:
            span = form[0].shifted(moved) if moved else form[0]
            line = line_now(span.line)
            if line is None or line + span.end_line - span.line >= len(new.lines):
                return None
            now = span if line == span.line else span.shifted(line - span.line)
            is_unchanged = new.lines[line] is old.lines[span.line] or new.slice(now) == old.slice(span)
            return (now, form[1], form[2], form[3]) if is_unchanged else None

        for function, severity, encoded, moved in self._advice:
            if function in functions and (own := followed(encoded.own, moved)):
                notes = [now for note in encoded.notes if (now := followed(note, moved))]
                yield Entry(Encoded(own, notes), severity, own[0].line)
