"""Chooses the diagnostics to show for one version of a buffer: first the quick ones, and then all."""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterable, Iterator
from operator import attrgetter
from typing import NamedTuple

from tacls.analyse.calls.summaries import informed_flow
from tacls.diagnose.catalog import ABOUT_POINTERS, QUICK, SLOW
from tacls.diagnose.checking import Diagnostic, errors, is_known, notice, of_unit
from tacls.diagnose.pointer_findings import pointer_findings_key
from tacls.diagnose.rule import SEVERITIES
from tacls.diagnose.settings import OFF, Settings
from tacls.grade.findings import wrong_answers
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.program import Unit
from tacls.represent.text.diffing import line_map
from tacls.represent.text.source import Source, Span
from tacls.serve.buffers import Snapshot
from tacls.serve.publishing.encoding import Encoded, Encoder, Form
from tacls.support import limits
from tacls.support.caching import lazy
from tacls.support.words import plural

_LINE = attrgetter("line")
# Advice on up to this many instructions costs too little to be worth publishing twice.
_ALL_AT_ONCE = 60
_ALL_AT_ONCE_ON_OPENING = 400
# Findings about pointers come with the advice. An edit to any function may change them, so they belong to none.
_WHOLE_FILE = ""


class Entry:
    """One diagnostic. It is put into words and JSON only if it is shown, and then only once."""

    __slots__ = ("_content", "_moved", "_text", "advice_on", "line", "severity")

    def __init__(self, content: Diagnostic | Encoded, severity: str, line: int, advice_on: str | None = None) -> None:
        self._content = content
        self.severity = severity
        self.line = line
        self.advice_on = advice_on  # the name of its function, if it is advice
        self._moved: int | None = None
        self._text = ""

    def encoded(self, encoder: Encoder, moved: int) -> Encoded:
        if isinstance(self._content, Diagnostic):
            self._content = encoder.encoded(self._content, moved)
        return self._content

    def text(self, encoder: Encoder, moved: int) -> str:
        if moved != self._moved:
            self._text, self._moved = self.encoded(encoder, moved).text(moved), moved
        return self._text


def _entries_of(diagnostics: Iterable[Diagnostic], advice_on: str | None = None) -> list[Entry]:
    return [Entry(each, each.severity, each.span.line, advice_on) for each in diagnostics]


class Group:
    """Entries whose text moves as one, by severity and in the order of their lines."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self.by_severity: dict[str, list[Entry]] = {}
        for entry in sorted(entries, key=_LINE):
            self.by_severity.setdefault(entry.severity, []).append(entry)


# Each comes with the number of lines that its text has moved down since it was found.
Moved = tuple[Entry, int]
MovedGroup = tuple[Group, int]
_Rows = list[tuple[list[Entry], int]]


def _most_wanted(groups: list[MovedGroup], focus: int, room: int) -> list[Moved]:
    """The most severe, and among equals those nearest the line `focus`."""
    chosen: list[Moved] = []
    for severity in SEVERITIES:
        rows = [(group.by_severity[severity], moved) for group, moved in groups if severity in group.by_severity]
        if len(chosen) + sum(len(entries) for entries, _ in rows) > room:
            return chosen + _nearest(rows, focus, room - len(chosen))
        chosen += [(entry, moved) for entries, moved in rows for entry in entries]
    return chosen


def _nearest(rows: _Rows, focus: int, count: int) -> list[Moved]:
    reach = _reach(rows, focus, count)
    near: list[Moved] = []
    for entries, moved in rows:
        first = bisect_left(entries, focus - moved - reach, key=_LINE)
        stop = bisect_right(entries, focus - moved + reach, key=_LINE)
        near += [(entry, moved) for entry in entries[first:stop]]
    return sorted(near, key=lambda each: abs(each[0].line + each[1] - focus))[:count]


def _reach(rows: _Rows, focus: int, count: int) -> int:
    """A distance within which there are more than `count` entries. The rows have that many."""

    def farthest(row: tuple[list[Entry], int]) -> int:
        return max(abs(entry.line + row[1] - focus) for entry in (row[0][0], row[0][-1]))

    for row in sorted(rows, key=farthest):
        count -= len(row[0])
        if count < 0:
            break
    return farthest(row)


def _count_of(groups: list[MovedGroup]) -> int:
    return sum(len(entries) for group, _ in groups for entries in group.by_severity.values())


class _Shelf:
    """What is kept. It lies in the function's flow, so that it is freed with the analyses."""

    def __init__(self, flow: Flow) -> None:
        self.made_for: tuple[list[str], Settings] | None = None
        self.groups: dict[bool, tuple[Group, int]] = {}  # by whether it is advice; with the function's line back then
        self.about_pointers: tuple[object, Group, int] | None = None  # with what they depend on, and that line


class FunctionDiagnostics:
    """Those of one function, in one version of the text. They are kept, with their JSON, across edits to the others."""

    def __init__(self, document: Document, unit: Unit, settings: Settings) -> None:
        self._document, self.unit, self._settings = document, unit, settings
        self._flow = informed_flow(document, unit)
        shelf = self._shelf = self._flow.get(_Shelf)
        # A comment need not change the function, but it can silence a finding, or shift the client's columns.
        lines = document.source.lines[unit.line : unit.line + unit.function.last_line + 1]
        if shelf.made_for != (lines, settings):
            shelf.made_for, shelf.groups, shelf.about_pointers = (lines, settings), {}, None
        self._groups = shelf.groups

    @property
    def has_advice_ready(self) -> bool:
        return True in self._groups or is_known(self._flow, SLOW, self._settings)

    def warnings(self) -> MovedGroup:
        return self._group(is_advice=False)

    def advice(self) -> MovedGroup:
        return self._group(is_advice=True)

    def about_pointers(self) -> MovedGroup:
        document, unit, settings = self._document, self.unit, self._settings
        key = pointer_findings_key(document, unit, lambda code: settings.severity(code) != OFF)
        kept = self._shelf.about_pointers
        if kept is None or kept[0] != key:
            found = of_unit(document, unit, ABOUT_POINTERS, settings)
            kept = self._shelf.about_pointers = key, Group(_entries_of(found, _WHOLE_FILE)), unit.line
        return kept[1], unit.line - kept[2]

    def _group(self, is_advice: bool) -> MovedGroup:
        unit = self.unit
        if is_advice not in self._groups:
            found = of_unit(self._document, unit, SLOW if is_advice else QUICK, self._settings)
            self._groups[is_advice] = Group(_entries_of(found, unit.function.name if is_advice else None)), unit.line
        group, line = self._groups[is_advice]
        return group, unit.line - line


class EarlierAdvice:
    """The advice that was last published in full. It stays while new advice is worked out, so that nothing flickers."""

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


class Shown(NamedTuple):
    items: list[str]  # as JSON
    advice: EarlierAdvice | None  # None while some of the advice is still to come


class Selection:
    def __init__(self, snapshot: Snapshot, settings: Settings, encoder: Encoder, focus: int) -> None:
        """`focus` is the line that was edited last. Nothing is parsed or analysed until it is asked for."""
        self._snapshot = snapshot
        self._settings = settings
        self._encoder = encoder
        self._focus = focus

    @lazy
    def _functions(self) -> list[FunctionDiagnostics]:
        document = self._snapshot.document
        units = (unit for unit in document.units if not document.program.doubts(unit))
        return [FunctionDiagnostics(document, unit, self._settings) for unit in units]

    @lazy
    def _warnings(self) -> list[MovedGroup]:
        document = self._snapshot.document
        answers = wrong_answers(document, self._settings, self._snapshot.buffer.asked_about)
        of_the_file = Group(_entries_of(errors(document, self._settings) + answers))
        return [(of_the_file, 0), *(function.warnings() for function in self._functions)]

    @lazy
    def waiting(self) -> set[FunctionDiagnostics]:
        """The functions whose advice has still to be worked out."""
        return {function for function in self._functions if not function.has_advice_ready}

    def first(self, earlier: EarlierAdvice | None) -> Shown:
        """Earlier advice stands in for what would take long."""
        most = _ALL_AT_ONCE if earlier else _ALL_AT_ONCE_ON_OPENING
        waiting = [each.unit.function for each in self.waiting]
        if sum(len(function.instrs) for function in waiting) <= most:
            return self.complete()
        awaited = {_WHOLE_FILE, *(function.name for function in waiting)}
        carried = earlier.moved_to(self._snapshot.source, awaited) if earlier else ()
        known = [function.advice() for function in self._functions if function not in self.waiting]
        return Shown(self._texts(self._capped([*self._warnings, (Group(carried), 0), *known])), None)

    def complete(self) -> Shown:
        later = [group for function in self._functions for group in (function.about_pointers(), function.advice())]
        shown = self._capped([*self._warnings, *later])
        return Shown(self._texts(shown), EarlierAdvice(self._snapshot.source, shown, self._encoder))

    def _capped(self, groups: list[MovedGroup]) -> list[Moved]:
        count = _count_of(groups)
        if count <= limits.DIAGNOSTICS:
            return _most_wanted(groups, self._focus, count)
        kept = _most_wanted(groups, self._focus, limits.DIAGNOSTICS - 1)
        left_out = plural(count - len(kept), "more diagnostic")
        message = f"{left_out} left out, less severe or farther from the last edit"
        return kept + [(entry, 0) for entry in _entries_of(notice(message, Span(0, 0, 0, 0), self._settings))]

    def _texts(self, shown: list[Moved]) -> list[str]:
        return [entry.text(self._encoder, moved) for entry, moved in shown]
