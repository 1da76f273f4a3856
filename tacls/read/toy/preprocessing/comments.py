"""Puts spaces in the place of each comment that may span lines, so that the lines can be read one by one."""

import re
from typing import NamedTuple

from tacls.read.toy.syntax.lexing import QUOTED_OR_COMMENT, is_spliced

# To gcc, a quote that is never closed takes the rest of its line, even in text that is left out.
_QUOTE_OR_COMMENT = re.compile(f"{QUOTED_OR_COMMENT.pattern}|['\"].*")


class _Blanked(NamedTuple):
    lines: list[str]
    unclosed: tuple[int, int] | None  # where a comment starts that does not end


class Uncommented:
    """`unusual` has the numbers of the lines that need preparing. Only the stretches that start there are read."""

    def __init__(self, lines: list[str], unusual: list[int], earlier: "Uncommented | None") -> None:
        self.lines = lines.copy() if unusual else lines
        self.unclosed: tuple[int, int] | None = None
        self._stretches: dict[str, _Blanked] = {}
        known, stop = earlier._stretches if earlier else {}, 0
        for first in unusual:
            if first >= stop and ("/" in lines[first] or "\\" in lines[first]):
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
    unclosed, inner_breaks = None, list[int]()  # the lines that end inside a comment
    line = counted = 0

    def spaces_for(match: re.Match[str]) -> str:
        nonlocal unclosed, line, counted
        found, start = match[0], match.start()
        if found[0] != "/" or (found[1] == "/" and "\n" not in found):  # the grammar skips a plain `//`
            return found
        line, counted = line + text.count("\n", counted, start), start
        if match["unclosed"] is not None:
            unclosed = line, start - text.rfind("\n", 0, start) - 1
        else:
            inner_breaks.extend(range(line, line + found.count("\n")))
        return "\n".join(" " * len(each) for each in found.split("\n"))

    lines = _QUOTE_OR_COMMENT.sub(spaces_for, text).split("\n")[:-1]
    if inner_breaks and "#" in text:
        _continue_directives(lines, set(inner_breaks))
    return _Blanked(lines, unclosed)


def _continue_directives(lines: list[str], inner_breaks: set[int]) -> None:
    """A line break inside a comment does not end a directive."""
    is_directive = False
    for number, line in enumerate(lines):
        is_directive = (is_directive and is_spliced(lines[number - 1])) or line.lstrip().startswith("#")
        if is_directive and number in inner_breaks:
            lines[number] += "\\"
