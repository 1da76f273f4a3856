"""Gives each function its own lines."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from tacls.read.tac.reading.boundaries import Extent, extents, jump_targets
from tacls.read.tac.reading.landmarks import Landmarks
from tacls.read.tac.reading.lines import Header, Line
from tacls.read.tac.reading.listings import listings_in
from tacls.represent.ir.program import TOP
from tacls.represent.text.diffing import Stretch

_BLANK = Line("")
_BLANK.plain = True


class Segment(NamedTuple):
    line: int
    lines: tuple[Line, ...]  # the lines of the functions inside it are blank
    header: Header | None
    listing: int = 1  # which of the file's it is in

    @property
    def name(self) -> str:
        return self.header.name if self.header else TOP

    @property
    def name_in_file(self) -> str:
        if self.listing == 1:
            return self.name
        return f"{self.name} (listing {self.listing})" if self.header else f"<listing {self.listing}>"

    def has_function_at(self, offset: int) -> bool:
        return offset < len(self.lines) and self.lines[offset] is _BLANK


def segments(lines: list[Line], landmarks: Landmarks) -> list[list[Segment]]:
    """Those of each listing."""
    listings = listings_in(lines, landmarks)
    if len(listings) == 1:
        return [_without_jump_to_main(_of_listing(lines, landmarks))]
    found = []
    for number, listing in enumerate(listings, 1):
        own = lines[listing.start : listing.stop]
        parts = _without_jump_to_main(_of_listing(own, Landmarks(own, Stretch(0, 0, len(own)), None)))
        found.append([each._replace(line=each.line + listing.start, listing=number) for each in parts])
    return found


def _without_jump_to_main(found: list[Segment]) -> list[Segment]:
    """A `goto main` in front of the functions only says where to start."""
    if len(found) > 1 and found[0].header is None and len(found[0].lines) == 1:
        has_main = any(segment.header and segment.header.name == "main" for segment in found)
        if has_main and [instr.targets for instr in found[0].lines[0].instrs] == [("main",)]:
            return found[1:]
    return found


def _of_listing(lines: list[Line], landmarks: Landmarks) -> list[Segment]:
    """`<top>` first, then the functions in order."""
    functions = extents(lines, landmarks)
    inside: dict[int | None, list[Extent]] = {}  # by the first line of the function around them
    around: list[Extent] = []
    for extent in functions:
        while around and around[-1].stop <= extent.start:
            around.pop()
        inside.setdefault(around[-1].start if around else None, []).append(extent)
        around.append(extent)
    found = [
        Segment(
            start, tuple(_without(lines, start, stop, inside[start]) if start in inside else lines[start:stop]), header
        )
        for start, stop, header in functions
    ]
    outermost = inside.get(None, [])
    if found and not any(line.instrs for line in _outside(lines, outermost)):
        return found
    top = _without(lines, 0, len(lines), outermost)
    first = next((number for number, line in enumerate(top) if line is not _BLANK and _is_code(line)), None)
    if first is None:
        return found
    while top[-1] is _BLANK or not _is_code(top[-1]):
        top.pop()
    return [Segment(first, tuple(top[first:]), None), *found]


def _outside(lines: list[Line], functions: list[Extent]) -> Iterator[Line]:
    position = 0
    for start, stop, _ in functions:
        yield from lines[position:start]
        position = stop
    yield from lines[position:]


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
