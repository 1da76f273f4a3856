"""Turns replacements of whole lines into the smallest text edits."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import compress, count
from operator import ne
from typing import NamedTuple

from tacls.represent.text.source import Source, Span, TextEdit

_STRIDE = 256


class Stretch(NamedTuple):
    """`old[start:old_stop]` has become `new[start:new_stop]`, and all the rest is as it was."""

    start: int
    old_stop: int
    new_stop: int


def line_edits(source: Source, replacements: Mapping[int, list[str]]) -> list[TextEdit]:
    """Edits that replace each given line by any number of lines, keeping the file's line breaks."""
    changed = {line: rows for line, rows in replacements.items() if rows != [source.lines[line]]}
    edits = []
    # Lines dropped from an unterminated end take the break before them, so that none is left over.
    last = kept = len(source.lines) - 1
    while kept > 0 and changed.get(kept) == []:
        del changed[kept]
        kept -= 1
    for line, rows in sorted(changed.items()):
        if rows or line == kept:
            edits.append(_trimmed(source, line, rows))
        else:
            edits.append(TextEdit(Span(line, 0, line + 1, 0), ""))
    if kept < last:
        edits.append(TextEdit(Span(kept, len(source.lines[kept]), last, len(source.lines[last])), ""))
    return edits


def _trimmed(source: Source, line: int, rows: list[str]) -> TextEdit:
    old, newline = source.lines[line], source.ends[line] or source.newline
    new = newline.join(rows)
    if rows and rows[-1] == old:
        return TextEdit(Span(line, 0, line, 0), new[: len(new) - len(old)])
    head, tail = common_ends(old, new)
    return TextEdit(Span(line, head, line, len(old) - tail), new[head : len(new) - tail])


def text_edits(old: Source, new: Source) -> list[TextEdit]:
    """Edits that turn one text into another, leaving the lines they share alone."""
    return line_edits(old, paired(old.lines, new.lines))


def paired(old: list[str], new: list[str], first: int = 0) -> dict[int, list[str]]:
    """What each old line becomes, for those that change. The old lines are numbered from `first`."""
    if len(old) == 1:
        return {first: new}
    from difflib import SequenceMatcher

    replacements: dict[int, list[str]] = {}
    for tag, start, stop, new_start, new_stop in SequenceMatcher(None, old, new).get_opcodes():
        rows = new[new_start:new_stop]
        if tag == "insert" and start == len(old):
            replacements[start - 1] = [*replacements.get(start - 1, old[-1:]), *rows]
        elif tag == "insert":
            replacements[start] = [*rows, old[start]]
        elif tag != "equal":
            for offset, line in enumerate(range(start, stop)):
                replacements[line] = rows[offset:] if line == stop - 1 else rows[offset : offset + 1]
    return {first + line: rows for line, rows in replacements.items()}


def _first_difference(old: Iterable[object], new: Iterable[object], otherwise: int) -> int:
    return next(compress(count(), map(ne, old, new)), otherwise)


def common_ends(old: Sequence[object], new: Sequence[object]) -> tuple[int, int]:
    """How many items the two share at their start, and how many of the others at their end."""
    size, head, tail = min(len(old), len(new)), 0, 0
    # Comparing slices is several times as fast as comparing their items one by one.
    while head + _STRIDE <= size and old[head : head + _STRIDE] == new[head : head + _STRIDE]:
        head += _STRIDE
    head += _first_difference(old[head : head + _STRIDE], new[head : head + _STRIDE], size - head)
    while head + tail + _STRIDE <= size and _stride_before(old, tail) == _stride_before(new, tail):
        tail += _STRIDE
    tail += _first_difference(reversed(_stride_before(old, tail)), reversed(_stride_before(new, tail)), size)
    return head, min(tail, size - head)


def _stride_before(items: Sequence[object], tail: int) -> Sequence[object]:
    return items[max(len(items) - tail - _STRIDE, 0) : len(items) - tail]


def changed_stretch(old: Sequence[object], new: Sequence[object]) -> Stretch:
    head, tail = (len(old), 0) if old is new else common_ends(old, new)
    return Stretch(head, len(old) - tail, len(new) - tail)


def line_map(old: list[str], new: list[str]) -> Callable[[int], int | None]:
    """Where each old line is now, as far as can be told quickly. None if it is gone."""
    head, tail = common_ends(old, new)
    between = {new[line]: line for line in range(head, len(new) - tail)}

    def moved(line: int) -> int | None:
        if line < head or len(old) == len(new):
            return line
        return line + len(new) - len(old) if line >= len(old) - tail else between.get(old[line])

    return moved


def spliced(text: str, splices: list[tuple[int, int, str]], offset: int = 0) -> str:
    """Replace ranges of `text`, which starts at `offset` in the terms that the ranges use."""
    for start, end, replacement in sorted(set(splices), reverse=True):
        text = text[: start - offset] + replacement + text[end - offset :]
    return text
