"""Finds where functions start and end, also where no word marks it."""

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from tacls.read.tac.reading.landmarks import Landmarks
from tacls.read.tac.reading.lines import Header, Line, parameters_in
from tacls.read.tac.reading.names import is_generated_label
from tacls.represent.ir.instructions import JUMPS, Instr, Kind
from tacls.represent.text.line_numbers import between

_SAYS_FUNCTION = re.compile(r"[._]*(?:func|function|method|proc|procedure)[_.][^\W\d]\w*", re.IGNORECASE)


class Extent(NamedTuple):
    start: int
    stop: int
    header: Header


def extents(lines: list[Line], landmarks: Landmarks) -> list[Extent]:
    """In the order of their first lines."""
    return _nested(lines, landmarks.bounds) or _side_by_side(lines, landmarks)


def _nested(lines: list[Line], bounds: list[int]) -> list[Extent]:
    """Empty unless every function has an end marker, and some function lies inside another."""
    found, opened, is_nested = [], list[tuple[int, Header]](), False
    for number in bounds:
        if header := lines[number].header:
            is_nested |= bool(opened)
            opened.append((number, header))
        elif lines[number].footer and opened:
            start, header = opened.pop()
            found.append((start, number + 1, header))
    return sorted(map(Extent._make, found)) if is_nested and not opened else []


def _side_by_side(lines: list[Line], landmarks: Landmarks) -> list[Extent]:
    written = {at: header for at in landmarks.bounds if (header := lines[at].header)}
    headers = _label_functions(lines, landmarks, written.values()) | written
    headers = headers or _comment_functions(lines, landmarks)
    marks = sorted({*headers, *landmarks.bounds})
    has_main = any(header.name == "main" for header in headers.values())
    found, top_targets = list[Extent](), set[str]()
    for start, stop in pairwise([*marks, len(lines)]):
        if start not in headers:
            continue
        if lines[start].footer or (stop < len(lines) and stop not in headers):
            found.append(Extent(start, (start if lines[start].footer else stop) + 1, headers[start]))
            continue
        if not headers[start].cmm:
            top_targets |= jump_targets(lines[found[-1].stop if found else 0 : start]) - {"main"}
            may_resume = not has_main and (stop == len(lines) or bool(_SAYS_FUNCTION.fullmatch(headers[start].name)))
            stop = start + _own_length(lines[start:stop], top_targets, may_resume, stop == len(lines))
        while not (lines[stop - 1].instrs or lines[stop - 1].tree):
            stop -= 1
        found.append(Extent(start, stop, headers[start]))
    return found


def _own_length(lines: list[Line], top_targets: set[str], may_resume: bool, is_last: bool) -> int:
    """How many of these lines belong to the function that they start, which has no end marker.

    The top level goes on at a label that it jumps to. Where it `may_resume`, it also goes on after the function's
    final `return`. At the end of the file, what follows must call something, or it is more likely dead code.
    """
    previous, own_targets = None, jump_targets(lines) if may_resume else set()
    for offset, line in enumerate(lines if top_targets or may_resume else ()):
        if offset and not (previous and previous.falls_through):
            labels = _labels([line])
            if labels & top_targets:
                return offset
            follows_return = previous and previous.kind is Kind.RETURN and line.instrs and line.instrs[0].falls_through
            if may_resume and follows_return and not labels & own_targets:
                rest = lines[offset:]
                is_program = not is_last or any(instr.kind is Kind.CALL for each in rest for instr in each.instrs)
                return offset if is_program and _can_part(lines[:offset], rest) else len(lines)
        previous = line.instrs[-1] if line.instrs else previous
    return len(lines)


def _label_functions(lines: list[Line], landmarks: Landmarks, written: Iterable[Header]) -> dict[int, Header]:
    """The labels that start functions: `main`, those that are called, those before `BeginFunc`, and some others."""
    loose = _loose_labels(lines, landmarks)
    if not loose and not landmarks.begins:
        return {}
    called = (_called(lines, landmarks) | {"main"}) - {header.name for header in written}
    found, others, previous = dict[int, Header](), dict[int, Header](), None
    for number in sorted({*landmarks.labels, *landmarks.begins} if landmarks.begins else loose):
        line = lines[number]
        label = line.instrs[0] if line.instrs and line.instrs[0].kind is Kind.LABEL else None
        if label and label.name_range:
            previous = number, Header(label.name, label.name_range, None)
            if label.name in called and number in loose:
                found[number] = previous[1]
            elif number in loose and not is_generated_label(label.name):
                others[number] = previous[1]
        if line.begins and line.tokens and previous:
            start, header = previous
            if not any(each.instrs for each in lines[start + 1 : number]):
                params = parameters_in(line.tokens, line.begins)
                found[start] = header._replace(params=params, params_line=number - start)
                others.pop(start, None)
    uncalled = _uncalled(lines, found, others)
    is_only_a_label = [header.name for header in found.values()] == ["main"] and "main" in jump_targets(lines)
    return {} if is_only_a_label and not uncalled else found | uncalled


def _called(lines: list[Line], landmarks: Landmarks) -> set[str]:
    return {instr.name for number in landmarks.calls for instr in lines[number].instrs if instr.kind is Kind.CALL}


def _comment_functions(lines: list[Line], landmarks: Landmarks) -> dict[int, Header]:
    """The comments that start functions, where nothing else does. The code must bear out every one of them."""
    found = {at: header for at in landmarks.headers_in_comments if (header := lines[at].header_in_comment)}
    if not found:
        return {}
    names, called = {header.name for header in found.values()}, _called(lines, landmarks)
    if len(names) < len(found) or (len(names) < 2 and names.isdisjoint(called)):
        return {}
    for start, stop in pairwise([*found, len(lines)]):
        own = lines[start:stop]
        if not any(line.instrs for line in own) or not _can_part(lines[:start], own):
            return {}
        if _is_fallen_into(lines, start) and found[start].name not in called:
            return {}
    return found


def _loose_labels(lines: list[Line], landmarks: Landmarks) -> set[int]:
    """Those that may not belong to the header above them. With no end marker, a `return` may end its function."""
    found = set(landmarks.labels).intersection(landmarks.bounds)
    for above, stop in pairwise([-1, *landmarks.bounds, len(lines)]):
        header = lines[above].header if above >= 0 and not lines[above].footer else None
        if header is None:
            found.update(between(landmarks.labels, above + 1, stop) if above + 1 < stop else ())
        elif not header.scoped and not (stop < len(lines) and lines[stop].footer):
            labels = between(landmarks.labels, above + 1, stop)
            found.update(at for at in labels if (last := _last_instr(lines, at)) and last.kind is Kind.RETURN)
    return found


def _uncalled(lines: list[Line], found: dict[int, Header], others: dict[int, Header]) -> dict[int, Header]:
    """The labels that nothing leads to or that say what they are, and whose code returns."""
    targets = jump_targets(lines) if others else set()
    starts = [
        at
        for at, header in others.items()
        if header.name not in targets and (_SAYS_FUNCTION.fullmatch(header.name) or not _is_fallen_into(lines, at))
    ]
    bounds, uncalled = [0, *sorted([*starts, *found]), len(lines)], {}
    for before, start, stop in zip(bounds, bounds[1:], bounds[2:], strict=False):
        own = lines[start:stop] if start in others else []
        returns = any(line.footer or any(instr.kind is Kind.RETURN for instr in line.instrs) for line in own)
        if returns and _can_part(lines[before:start], own) and jump_targets(own) <= _labels(own):
            uncalled[start] = others[start]
    # One label at the head of all the code may as well name its first block.
    is_alone = not found and len(uncalled) == 1 and _last_instr(lines, next(iter(uncalled))) is None
    return {} if is_alone else uncalled


def _is_fallen_into(lines: list[Line], number: int) -> bool:
    above = next((lines[at] for at in reversed(range(number)) if lines[at].instrs or lines[at].footer), None)
    return bool(above and not above.footer and above.instrs[-1].falls_through)


def _last_instr(lines: list[Line], stop: int) -> Instr | None:
    return next((lines[at].instrs[-1] for at in reversed(range(stop)) if lines[at].instrs), None)


def jump_targets(lines: Iterable[Line]) -> set[str]:
    return {
        to
        for line in lines
        for instr in line.instrs
        if instr.targets and instr.kind in JUMPS
        for to in instr.targets
        if to
    }


def _labels(lines: list[Line]) -> set[str]:
    named = {instr.name for line in lines for instr in line.instrs if instr.kind is Kind.LABEL}
    return named | {str(int(line.number["digits"])) for line in lines if line.number}


def _can_part(before: list[Line], after: list[Line]) -> bool:
    """Whether no jump crosses between them."""
    first, second = _labels(before), _labels(after)
    return not ((jump_targets(before) - first) & second or (jump_targets(after) - second) & first)
