"""A text kept as lines, and edits to it. Lines and columns count from 0, columns in code points."""

import re
from collections.abc import Iterable
from typing import NamedTuple

# Not str.splitlines: editors do not end a line at a form feed or U+2028.
_LINE_END = re.compile(r"(\r\n|\r|\n)")


class Span(NamedTuple):
    line: int
    column: int
    end_line: int
    end_column: int

    def shifted(self, lines: int) -> "Span":
        line, column, end_line, end_column = self
        return Span(line + lines, column, end_line + lines, end_column) if lines else self

    def contains(self, line: int, column: int) -> bool:
        return (self.line, self.column) <= (line, column) <= (self.end_line, self.end_column)

    def to(self, last: "Span") -> "Span":
        return Span(self.line, self.column, last.end_line, last.end_column)


class TextEdit(NamedTuple):
    span: Span
    text: str


def span_in(text: str, first_line: int, start: int, end: int) -> Span:
    """The span of `text[start:end]`, where `text` is whole lines joined by line feeds."""
    if "\n" not in text:
        return Span(first_line, start, first_line, end)
    return Span(
        first_line + text.count("\n", 0, start),
        start - text.rfind("\n", 0, start) - 1,
        first_line + text.count("\n", 0, end),
        end - text.rfind("\n", 0, end) - 1,
    )


def indentation(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


def without_end_spaces(line: str) -> str:
    """Only plain ones: in a line of mixed encodings, a no-break space may be half of a letter."""
    return line.rstrip(" \t")


class Source:
    """An immutable text. `ends[i]` is the line break after `lines[i]`; the last one is empty."""

    __slots__ = ("ends", "lines")

    def __init__(self, lines: list[str], ends: list[str]) -> None:
        self.lines = lines
        self.ends = ends

    @staticmethod
    def of(text: str) -> "Source":
        parts = _LINE_END.split(text)
        return Source(parts[::2], [*parts[1::2], ""])

    @property
    def text(self) -> str:
        return "".join(map(str.__add__, self.lines, self.ends))

    @property
    def newline(self) -> str:
        return self.ends[0] or "\n"

    def clamp(self, line: int, column: int) -> tuple[int, int]:
        if line >= len(self.lines):
            return len(self.lines) - 1, len(self.lines[-1])
        return line, min(column, len(self.lines[line]))

    def slice(self, span: Span) -> str:
        """The text of a span, with line feeds for line breaks."""
        lines = self.lines[span.line : span.end_line + 1]
        lines[-1] = lines[-1][: span.end_column]
        lines[0] = lines[0][span.column :]
        return "\n".join(lines)

    def edited(self, edits: Iterable[TextEdit]) -> "Source":
        """Apply edits that do not overlap. Insertions at one place keep their order."""
        lines, ends = self.lines.copy(), self.ends.copy()
        for (first, column, last, end_column), text in sorted(edits, key=lambda edit: edit.span)[::-1]:
            text = lines[first][:column] + text + lines[last][end_column:] + ends[last]
            if first and ends[first - 1] == "\r":  # a line feed typed after it makes one break, not two
                first -= 1
                text = lines[first] + "\r" + text
            piece = Source.of(text)
            keep = len(piece.lines) - bool(ends[last])
            lines[first : last + 1], ends[first : last + 1] = piece.lines[:keep], piece.ends[:keep]
        return Source(lines, ends)
