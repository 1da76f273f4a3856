"""Finds the numbers of the statements in a listing that jumps to numbers but prints none."""

from typing import NamedTuple

from tacls.read.tac.reading.landmarks import Landmarks
from tacls.read.tac.reading.lines import Line
from tacls.represent.ir.expressions import is_temporary
from tacls.represent.ir.instructions import JUMPS


class Numbering(NamedTuple):
    first: int
    counts_lines: bool = False  # blank lines and comments count too
    is_sure: bool = True

    def numbers(self, lines: list[Line]) -> list[int | None]:
        """By line."""
        found: list[int | None] = []
        number = self.first
        for line in lines:
            is_code = bool(line.instrs or line.header or line.footer or line.begins or line.is_translated)
            # A fix may add a directive, and that must not move any jump.
            counts = is_code or (self.counts_lines and not line.directive and "notation:" not in line.text)
            found.append(number if counts else None)
            number += counts
        return found


_CANDIDATES = (Numbering(1), Numbering(0), Numbering(100), Numbering(1, counts_lines=True))
_OUTSIDE, _ENDLESS, _ORPHAN, _SPLIT = 6, 6, 2, 1  # how much each oddity speaks against a numbering
_CLEAR_LEAD = 2  # so one jump into an expression settles nothing


def implicit_numbering(landmarks: Landmarks, stated_first: int | None, has_triples: bool) -> Numbering | None:
    lines, jumps = landmarks.lines, landmarks.jumps_to_numbers
    if has_triples and not landmarks.numbered:
        is_from_zero = any("(0)" in instr.reads for line in lines for instr in line.instrs)
        return Numbering(int(not is_from_zero) if stated_first is None else stated_first)
    if not jumps or len(landmarks.numbered) * 2 > len(jumps):
        return None
    if stated_first is not None:
        return Numbering(stated_first)
    to_names = sum(1 for line in lines if not line.jumps_to_number and line.instrs and line.instrs[-1].kind in JUMPS)
    if to_names > len(jumps):  # more likely `goto 1` is a slip for `goto L1`
        return None
    # Those that send every jump to the same line are one reading.
    readings: dict[tuple[int | None, ...], Numbering] = {}
    targets = [
        (at, int(target))
        for at in jumps
        for target in lines[at].instrs[-1].targets
        if target and target.isdecimal() and len(target) < 10
    ]
    for numbering in _CANDIDATES:
        places = _places(numbering.numbers(lines), lines)
        readings.setdefault(tuple(places.get(target) for _, target in targets), numbering)
    scored = sorted(
        (
            (_oddness(lines, [at for at, _ in targets], landings), numbering, landings)
            for landings, numbering in readings.items()
        ),
        key=lambda each: each[0],
    )
    (oddness, best, landings), *others = scored
    if 2 * landings.count(None) > len(landings):
        return None
    leads = [other - oddness for other, rival, _ in others if not rival.counts_lines]
    return best._replace(is_sure=min(leads, default=_CLEAR_LEAD) >= _CLEAR_LEAD)


def _places(numbers: list[int | None], lines: list[Line]) -> dict[int, int]:
    """The line where control goes on for each number. The one after the last statement leaves the code."""
    places, following = {}, len(lines)
    for at in reversed(range(len(lines))):
        following = at if lines[at].instrs or lines[at].footer else following
        if (number := numbers[at]) is not None:
            places[number] = following
    last = max((number for number, at in places.items() if at < len(lines)), default=0)
    return {number: at for number, at in places.items() if number <= last} | {last + 1: len(lines)}


def _oddness(lines: list[Line], sources: list[int], landings: tuple[int | None, ...]) -> int:
    oddness = _OUTSIDE * landings.count(None) + _ENDLESS * sum(
        map(int.__eq__, sources, [-1 if at is None else at for at in landings])
    )
    landed, previous = set(landings), None
    for at, line in enumerate(lines):
        if line.instrs:
            if previous and at not in landed and not previous.falls_through:
                oddness += _ORPHAN
            if (
                previous
                and at in landed
                and is_temporary(previous.dest or "")
                and previous.dest in line.instrs[0].reads
            ):
                oddness += _SPLIT  # a jump into the middle of an expression
            previous = line.instrs[-1]
    return oddness
