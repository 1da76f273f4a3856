"""Puts spaces for each comment that may span lines, so that the lines can be parsed one by one."""

import re
from typing import NamedTuple

from tacls.read.toy.syntax.lexing import QUOTED_OR_COMMENT, is_spliced


class _Blanked(NamedTuple):
    lines: list[str]
    unclosed: tuple[int, int] | None  # where a comment starts that does not end


def needs_preparing(line: str) -> bool:
    """Whether it may hold a directive, start a comment that spans lines, or be joined to the next line."""
    return "#" in line or "/*" in line or ("\\" in line and is_spliced(line))


class Uncommented:
    """`unusual` has the numbers of the lines that need preparing. Only the stretches that start there are read."""

    def __init__(self, lines: list[str], unusual: list[int], earlier: "Uncommented | None") -> None:
        self.lines = lines.copy() if unusual else lines
        self.unclosed: tuple[int, int] | None = None
        self._stretches: dict[str, _Blanked] = {}
        known, stop = earlier._stretches if earlier else {}, 0
        for first in unusual:
            if first >= stop:
                stretch = self._from(first, lines, known)
                stop = first + len(stretch)
                self.lines[first:stop] = stretch

    def _from(self, first: int, lines: list[str], known: dict[str, _Blanked]) -> list[str]:
        """The lines up to some line that ends outside any comment."""
        stop = first
        while True:
            stop = min(max(2 * stop - first, first + 1), len(lines))  # doubling keeps a long comment linear
            while stop < len(lines) and is_spliced(lines[stop - 1]):
                stop += 1
            text = "\n".join(lines[first:stop])
            found = self._stretches[text] = known.get(text) or _blanked(text + "\n")
            if found.unclosed is None or stop == len(lines):
                self.unclosed = found.unclosed and (first + found.unclosed[0], found.unclosed[1])
                return found.lines


def _blanked(text: str) -> _Blanked:
    unclosed = None

    def spaces_for(match: re.Match[str]) -> str:
        nonlocal unclosed
        found, start = match[0], match.start()
        if found[0] != "/" or (found[1] == "/" and "\n" not in found):  # the grammar skips a plain `//`
            return found
        if match["unclosed"] is not None:
            unclosed = text.count("\n", 0, start), start - text.rfind("\n", 0, start) - 1
        return "\n".join(" " * len(line) for line in found.split("\n"))

    return _Blanked(QUOTED_OR_COMMENT.sub(spaces_for, text).split("\n")[:-1], unclosed)
