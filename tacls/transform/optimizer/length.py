"""How long the optimiser may let a program grow."""

from tacls.read.document import Document
from tacls.support import limits
from tacls.transform.shared.callees import statement_count


def _lengths(document: Document) -> tuple[int, int]:
    """Its lines of code, and its statements. Labels and braces make the two differ, so both are limited."""
    comment = document.program.comment or ()  # JSON has none
    lines = sum(bool(text := line.strip()) and not text.startswith(comment) for line in document.source.lines)
    return lines, sum(document.flow(unit).get(statement_count) for unit in document.units)


def lines_in(document: Document) -> int:
    return document.get(_lengths)[0]


class LengthLimit:
    def __init__(self, original: Document, times: int) -> None:
        self._most = [times * max(length, limits.SMALL_PROGRAM_LINES) for length in original.get(_lengths)]
        self.lines = self._most[0]

    def room_in(self, document: Document) -> int:
        """How much longer it may become. Below zero, it is too long."""
        return min(most - length for most, length in zip(self._most, document.get(_lengths), strict=True))
