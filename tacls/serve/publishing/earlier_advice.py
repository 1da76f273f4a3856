"""Keeps advice on the screen while it is worked out again, so that it does not flicker."""

from collections.abc import Iterable

from tacls.diagnose.checking import Diagnostic
from tacls.represent.ir.program import Problem, Unit
from tacls.represent.text.diffing import line_map
from tacls.represent.text.source import Source, Span


class EarlierAdvice:
    """The advice that was last published in full, and the text that it was about."""

    def __init__(self, source: Source, advice: Iterable[Diagnostic]) -> None:
        self._source = source
        self._advice = [each.detached() for each in advice]  # the analyses behind it will be freed

    def moved_to(self, new: Source, units: list[Unit]) -> list[Diagnostic]:
        """That in these functions, at its place in the new text. Advice on text that has changed is left out."""
        old, line_now = self._source, line_map(self._source.lines, new.lines)

        def moved(span: Span) -> Span | None:
            line = line_now(span.line)
            if line is None or line + span.end_line - span.line >= len(new.lines):
                return None
            now = span if line == span.line else span.shifted(line - span.line)
            is_unchanged = new.lines[line] is old.lines[span.line] or new.slice(now) == old.slice(span)
            return now if is_unchanged else None

        names, found = {unit.function.name for unit in units}, []
        for each in self._advice:
            if each.function in names and (span := moved(each.span)):
                related = tuple((now, text) for was, text in each.related if (now := moved(was)))
                found.append(each._replace(span=span, cause=Problem(each.code, span, each.message, related=related)))
        return found
