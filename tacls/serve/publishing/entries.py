"""Diagnostics that wait to be shown, and the choice among them when there are too many."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from operator import attrgetter

from tacls.diagnose.checking import Diagnostic
from tacls.diagnose.rule import SEVERITIES
from tacls.serve.publishing.encoding import Encoded, Encoder

_LINE = attrgetter("line")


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


def entries_of(diagnostics: Iterable[Diagnostic], advice_on: str | None = None) -> list[Entry]:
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


def most_wanted(groups: list[MovedGroup], focus: int, room: int) -> list[Moved]:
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


def count_of(groups: list[MovedGroup]) -> int:
    return sum(len(entries) for group, _ in groups for entries in group.by_severity.values())
