"""Converts between code points and the client's columns, in UTF-8, UTF-16 or UTF-32."""

from lsprotocol import types

from tacls.represent.text.source import Source, Span, TextEdit

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    """For one version of a text."""

    def __init__(self, source: Source, encoding: str) -> None:
        self._source = source
        self._codec, self._unit = _CODECS[encoding]

    def _units(self, text: str) -> int:
        return len(text.encode(self._codec, "surrogatepass")) // self._unit

    def cursor(self, position: types.Position) -> tuple[int, int]:
        """Past a line's end is its end, and inside a character is its start."""
        lines = self._source.lines
        if position.line >= len(lines) or lines[position.line].isascii():
            return self._source.clamp(position.line, position.character)
        used = 0
        for column, char in enumerate(lines[position.line]):
            used += self._units(char)
            if used > position.character:
                return position.line, column
        return position.line, len(lines[position.line])

    def span(self, range: types.Range) -> Span:
        first, last = sorted((self.cursor(range.start), self.cursor(range.end)))
        return Span(*first, *last)

    def character(self, line: int, column: int) -> int:
        text = self._source.lines[line]
        return column if text.isascii() else self._units(text[:column])

    def json(self, span: Span) -> dict[str, dict[str, int]]:
        line, column, end_line, end_column = span
        start = {"line": line, "character": self.character(line, column)}
        return {"start": start, "end": {"line": end_line, "character": self.character(end_line, end_column)}}

    def position(self, line: int, column: int) -> types.Position:
        return types.Position(line, self.character(line, column))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(*span[:2]), self.position(*span[2:]))

    def edits(self, edits: list[TextEdit]) -> list[types.TextEdit]:
        return [types.TextEdit(self.range(span), text) for span, text in sorted(edits, key=lambda edit: edit.span)]
