"""Gives each function its own lines."""

from functools import lru_cache
from typing import NamedTuple

from tacls.read.tac.reading.boundaries import Extent, extents, jump_targets
from tacls.read.tac.reading.lines import Header, Line

_BLANK = Line("")


class Segment(NamedTuple):
    line: int
    lines: tuple[Line, ...]  # the lines of the functions inside it are blank
    header: Header | None

    def has_function_at(self, offset: int) -> bool:
        return offset < len(self.lines) and self.lines[offset] is _BLANK


def segments(lines: list[Line], notable: list[int]) -> list[Segment]:
    """`<top>` first, then the functions in order."""
    functions = extents(lines, notable)
    inside: dict[Extent | None, list[Extent]] = {}
    around: list[Extent] = []
    for extent in functions:
        while around and around[-1].stop <= extent.start:
            around.pop()
        inside.setdefault(around[-1] if around else None, []).append(extent)
        around.append(extent)
    found = [
        Segment(each.start, tuple(_without(lines, each.start, each.stop, inside.get(each, []))), each.header)
        for each in functions
    ]
    top = _without(lines, 0, len(lines), inside.get(None, []))
    used = [number for number, line in enumerate(top) if line is not _BLANK and _is_code(line)]
    if not used or (found and not any(top[number].instrs for number in used)):
        return found
    return [Segment(used[0], tuple(top[used[0] : used[-1] + 1]), None), *found]


def _without(lines: list[Line], start: int, stop: int, functions: list[Extent]) -> list[Line]:
    own = lines[start:stop]
    for each in functions:
        own[each.start - start : each.stop - start] = [_BLANK] * (each.stop - each.start)
    numbered = [each.start for each in functions if lines[each.start].number and lines[each.stop - 1].footer]
    targets = jump_targets(own) if numbered else set()
    for at in numbered:
        if (number := lines[at].number) and str(int(number["digits"])) in targets:
            own[at - start] = _landing(lines[at])
    return own


@lru_cache(256)
def _landing(header: Line) -> Line:
    """Where a function is defined in the midst of other code, a jump to its number goes on after it."""
    line = Line(header.text)
    line.number, line.unsure = header.number, "it jumps to the first line of a function"
    return line


def _is_code(line: Line) -> bool:
    is_marker = line.tree and not line.footer  # such as `PopParams`, which is no instruction
    return bool(line.instrs or line.number or line.block or is_marker or line.skipped == "ellipsis")
