"""Breaks text into lines for a terminal. Widths are in its cells, of which a CJK character takes two."""

import re
from collections.abc import Iterable, Iterator

from rich.cells import cell_len, chop_cells

# Not \s, which would also break at the no-break spaces that indent the drawing of a DAG.
_WORD_AND_ITS_SPACES = re.compile("[^ ]+ *| +")


def width_of(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def longest_word(text: str) -> int:
    return max(map(width_of, text.split(" ")))


def wrapped(phrases: Iterable[str], width: int) -> list[str]:
    """The phrases, with a space between them. One is broken only if it is wider than a whole line."""
    lines: list[str] = []
    room = 0
    for phrase in phrases:
        needed = width_of(phrase)
        if needed < room:
            lines[-1] += " " + phrase
            room -= needed + 1
        elif needed <= width:
            lines.append(phrase)
            room = width - needed
        else:
            lines += _broken_at_spaces(phrase, width)
            room = 0  # the next member of a set would look like the end of this one
    return lines


def _broken_at_spaces(phrase: str, width: int) -> Iterator[str]:
    line = ""
    for word in _WORD_AND_ITS_SPACES.findall(phrase):
        if line and width_of(line + word.rstrip(" ")) > width:
            yield line.rstrip(" ")
            line = ""
        if width_of(bare := word.rstrip(" ")) > width:
            *full, rest = chop_cells(bare, width)
            yield from full
            word = rest + word[len(bare) :]
        line += word
    yield line.rstrip(" ")
