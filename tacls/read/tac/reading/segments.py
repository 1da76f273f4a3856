"""Parts a file into listings, such as the code before and after it was optimised, and those into functions."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from tacls.read.parsing.function_summary import names_in
from tacls.read.tac.notation import prose
from tacls.read.tac.reading.boundaries import (
    Extent,
    Landmarks,
    called_in,
    callees,
    can_part,
    extents,
    jump_targets,
    labels_in,
)
from tacls.read.tac.reading.lines import Header, Line
from tacls.represent.ir.expressions import is_temporary
from tacls.represent.ir.instructions import NOT_UNDERSTOOD, Instr, Kind
from tacls.represent.ir.program import TOP
from tacls.represent.text.diffing import Stretch

_BLANK = Line("")
_BLANK.plain = True

_STARTS_ANEW = re.compile(r"optimi[sz]|otimiza|优化|\b(?:example|exercise|test|ejemplo|exemplo)\b", re.IGNORECASE)
_MOST_LISTINGS = 50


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
    listings = _listings_in(lines, landmarks)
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
    found = []
    for start, stop, header in functions:
        own = _without(lines, start, stop, inside[start]) if start in inside else lines[start:stop]
        found.append(Segment(start, tuple(own), header))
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
    line.number, line.doubt = header.number, "it jumps to the first line of a function"
    return line


def _is_code(line: Line) -> bool:
    is_marker = line.tree and not line.footer  # such as `PopParams`, which is no instruction
    return bool(line.instrs or line.number or line.block or is_marker or line.skipped == "ellipsis")


def _listings_in(lines: list[Line], landmarks: Landmarks) -> list[range]:
    titles = [at for at in landmarks.captions if _may_be_a_title(lines[at])]
    places = sorted({*titles, *_restarts(lines, landmarks)})[:_MOST_LISTINGS]
    called = called_in(lines, landmarks) if places else set[str]()
    starts = [0]
    for at, stop in pairwise([*places, len(lines)]):
        names_a_function = not called.isdisjoint(re.findall(r"\w+", lines[at].text))
        if not names_a_function and _are_apart(lines[starts[-1] : at], lines[at:stop], lines[at:]):
            starts.append(at)
    return [range(*each) for each in pairwise([*starts, len(lines)])]


def _may_be_a_title(caption: Line) -> bool:
    return prose.starts_a_listing(caption.text) if caption.skipped else _STARTS_ANEW.search(caption.text) is not None


def _restarts(lines: list[Line], landmarks: Landmarks) -> list[int]:
    """Where the statements count from their first number again, in a file without functions."""
    if landmarks.bounds or landmarks.calls or not landmarks.numbered:
        return []
    first, last = (int(number["digits"]) for end in (0, -1) if (number := lines[landmarks.numbered[end]].number))
    again = landmarks.numbered[1:] if last - first + 1 < len(landmarks.numbered) else []
    numbers = ((at, number) for at in again if (number := lines[at].number) and not lines[at - 1].instrs)
    return [at for at, number in numbers if int(number["digits"]) == first]


def _are_apart(before: list[Line], after: list[Line], rest: list[Line]) -> bool:
    """One listing does not define a name twice, and a second needs nothing from the first."""
    earlier, later = ([instr for line in lines for instr in line.instrs] for lines in (before, after))
    if not (any(map(_does_something, earlier)) and any(map(_does_something, later))):
        return False
    functions, own_functions = ({line.header.name for line in lines if line.header} for lines in (before, rest))
    if not can_part(before, rest) or callees(before) & (_places(rest) - _places(before)):
        return False
    if callees(rest) & (_places(before) - _places(rest)) or (functions and functions.isdisjoint(own_functions)):
        return False
    (assigned, _, _), (assigned_again, _, needed) = names_in(earlier), names_in(later)
    title, goes_on = after[0], not assigned.isdisjoint(needed)
    if _places(before) & _places(after):
        return True
    if title.skipped and not goes_on:
        return True
    counts_anew = any(map(is_temporary, assigned & assigned_again))
    return counts_anew and _STARTS_ANEW.search(title.text) is not None and (bool(title.skipped) or not goes_on)


def _does_something(instr: Instr) -> bool:
    return instr.is_statement and instr.kind not in (Kind.DECLARE, *NOT_UNDERSTOOD)


def _places(lines: list[Line]) -> set[str]:
    """Their labels, statement numbers and functions."""
    return labels_in(lines) | {line.header.name for line in lines if line.header}
