"""Finds the numbers of the statements in a listing that jumps to numbers but prints none."""

from itertools import pairwise
from typing import NamedTuple

from tacls.read.tac.reading.boundaries import Landmarks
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


DOUBT_OF_FIRST = "nothing shows whether its statements count from 0 or from 1"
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
    if any(lines[at].instrs[0].name.isdecimal() for at in landmarks.labels):  # `label 4`
        return None
    if stated_first is not None:
        return Numbering(stated_first)
    to_names = sum(1 for line in lines if not line.jumps_to_number and line.instrs and line.instrs[-1].kind in JUMPS)
    if to_names > len(jumps):  # more likely `goto 1` is a slip for `goto L1`
        return None
    # Those that send every jump to the same line are one reading.
    readings: dict[tuple[int | None, ...], Numbering] = {}
    named = ((at, target) for at in jumps for target in lines[at].instrs[-1].targets if target)
    targets = [(at, int(target)) for at, target in named if target.isdecimal() and len(target) < 10]
    places = {counts_lines: _places(Numbering(0, counts_lines), lines) for counts_lines in (False, True)}
    for numbering in _CANDIDATES:
        by_number = dict(enumerate(places[numbering.counts_lines], numbering.first))
        readings.setdefault(tuple(by_number.get(target) for _, target in targets), numbering)
    sources, oddities = [at for at, _ in targets], _Oddities(lines)
    scored = [(oddities.of(sources, landings), numbering, landings) for landings, numbering in readings.items()]
    scored.sort(key=lambda each: each[0])
    (oddness, best, landings), *others = scored
    if 2 * landings.count(None) > len(landings):
        return None
    leads = [other - oddness for other, rival, _ in others if not rival.counts_lines]
    return best._replace(is_sure=min(leads, default=_CLEAR_LEAD) >= _CLEAR_LEAD)


def _places(numbering: Numbering, lines: list[Line]) -> list[int]:
    """The line where control goes on for each number in turn. The one after the last statement leaves the code."""
    places, waiting = list[int](), 0
    for at, number in enumerate(numbering.numbers(lines)):
        waiting += number is not None
        if lines[at].instrs or lines[at].footer:
            places += [at] * waiting
            waiting = 0
    return [*places, len(lines)]


class _Oddities:
    """Weighs what speaks against the lines where a numbering makes the jumps land."""

    def __init__(self, lines: list[Line]) -> None:
        self._lines = lines
        code = [at for at, line in enumerate(lines) if line.instrs]
        self._instr_before = {at: lines[above].instrs[-1] for above, at in pairwise(code)}
        self._not_fallen_into = {at for at, instr in self._instr_before.items() if not instr.falls_through}

    def of(self, sources: list[int], landings: tuple[int | None, ...]) -> int:
        landed = {at for at in landings if at is not None}
        return (
            _OUTSIDE * landings.count(None)
            + _ENDLESS * sum(source == at for source, at in zip(sources, landings, strict=True))
            + _ORPHAN * len(self._not_fallen_into - landed)
            + _SPLIT * sum(map(self._is_inside_an_expression, landed))
        )

    def _is_inside_an_expression(self, at: int) -> bool:
        value = self._instr_before[at].dest if at in self._instr_before else None
        return bool(value and value in self._lines[at].instrs[0].reads and is_temporary(value))
