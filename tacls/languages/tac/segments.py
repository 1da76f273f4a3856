"""Finds which lines make up each function."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from tacls.ir.instructions import JUMPS, Instr, Kind
from tacls.languages.tac.lines import Header, Line, parameters_in
from tacls.languages.tac.names import is_generated_label

_BLANK = Line("")


class Segment(NamedTuple):
    line: int
    lines: tuple[Line, ...]  # for <top>, the lines of functions in between are blank
    header: Header | None


def segments(lines: list[Line], notable: list[int]) -> list[Segment]:
    """`<top>` first, then the functions in order."""
    labelled = _label_functions(lines, notable)
    has_main = any(
        header and header.name == "main" for header in (*labelled.values(), *(lines[at].header for at in notable))
    )
    found, top = list[Segment](), lines.copy()
    start, header = 0, None
    top_targets, scanned = set[str](), 0

    def close(stop: int, by_footer: bool = False) -> None:
        nonlocal scanned
        if not header:
            return
        if not by_footer and not header.cmm:
            top_targets.update(_targets(top[scanned:start]) - {"main"})
            scanned = start
            stop = start + _own_length(lines[start:stop], top_targets, is_last=not has_main and stop == len(lines))
        while not (lines[stop - 1].instrs or lines[stop - 1].tree):
            stop -= 1
        found.append(Segment(start, tuple(lines[start:stop]), header))
        top[start:stop] = [_BLANK] * (stop - start)
        if by_footer and (number := lines[start].number):
            top_targets.update(_targets(top[scanned:start]))
            scanned = start
            if str(int(number["digits"])) in top_targets:
                top[start] = _landing(lines[start])

    for number in notable:
        line = lines[number]
        if line.header or number in labelled:
            close(number)
            start, header = number, line.header or labelled[number]
        if line.footer:
            close(number + 1, by_footer=True)
            header = None
    close(len(lines))
    used = [number for number, line in enumerate(top) if _is_code(line)]
    is_empty = not any(top[number].instrs for number in used) and bool(found)
    return [Segment(used[0], tuple(top[used[0] : used[-1] + 1]), None), *found] if used and not is_empty else found


def _is_code(line: Line) -> bool:
    is_marker = line.tree and not line.footer  # such as `PopParams`, which is no instruction
    return bool(line.instrs or line.number or line.block or is_marker or line.skipped == "ellipsis")


@lru_cache(256)
def _landing(header: Line) -> Line:
    """Where a function is defined in the midst of other code, a jump to its number goes on after it."""
    line = Line(header.text)
    line.number, line.unsure = header.number, "it jumps to the first line of a function"
    return line


def _targets(lines: list[Line]) -> set[str]:
    return {to for line in lines for instr in line.instrs if instr.kind in JUMPS for to in instr.targets if to}


def _labels(lines: list[Line]) -> set[str]:
    named = {instr.name for line in lines for instr in line.instrs if instr.kind is Kind.LABEL}
    return named | {str(int(line.number["digits"])) for line in lines if line.number}


def _last_instr(lines: list[Line], stop: int) -> Instr | None:
    return next((lines[at].instrs[-1] for at in reversed(range(stop)) if lines[at].instrs), None)


def _can_part(before: list[Line], after: list[Line]) -> bool:
    """Whether no jump crosses between them."""
    own = _labels(before), _labels(after)
    return not ((_targets(before) - own[0]) & own[1] or (_targets(after) - own[1]) & own[0])


def _own_length(lines: list[Line], top_targets: set[str], is_last: bool) -> int:
    """How many of these lines belong to the function that they start, which has no end marker.

    The top level goes on where it jumps to, past the function. In a file with no `main`, it also goes on after the
    last function's final `return`, if what follows calls something.
    """
    if not top_targets and not is_last:
        return len(lines)
    previous = None
    for offset, line in enumerate(lines):
        if (
            offset
            and top_targets
            and _labels([line]) & top_targets
            and (previous is None or not previous.falls_through)
        ):
            return offset
        if (
            is_last
            and previous
            and previous.kind is Kind.RETURN
            and line.instrs
            and line.instrs[0].kind is not Kind.GOTO
        ):
            rest = lines[offset:]
            if not (_labels([line]) & _targets(lines)):
                calls = any(instr.kind is Kind.CALL for each in rest for instr in each.instrs)
                return offset if calls and _can_part(lines[:offset], rest) else len(lines)
        previous = line.instrs[-1] if line.instrs else previous
    return len(lines)


def _label_functions(lines: list[Line], notable: list[int]) -> dict[int, Header]:
    """The labels that start functions: `main`, those that are called, those before `BeginFunc`, and those left over."""
    called = {instr.name for number in notable for instr in lines[number].instrs if instr.kind is Kind.CALL}
    called = (called | {"main"}) - {header.name for number in notable if (header := lines[number].header)}
    found, others, previous = dict[int, Header](), dict[int, Header](), None
    enclosed = _enclosed(lines, notable)
    for number in notable:
        line = lines[number]
        label = line.instrs[0] if line.instrs and line.instrs[0].kind is Kind.LABEL else None
        if label and label.name_range:
            previous = number, Header(label.name, label.name_range, None)
            if label.name in called and number not in enclosed:
                found[number] = previous[1]
            elif number not in enclosed and not is_generated_label(label.name):
                others[number] = previous[1]
        is_next = line.begins and previous and not any(each.instrs for each in lines[previous[0] + 1 : number])
        if is_next and line.begins and line.tokens and previous:
            params = parameters_in(line.tokens, line.begins)
            found[previous[0]] = previous[1]._replace(params=params, params_line=number - previous[0])
            others.pop(previous[0], None)
    if [header.name for header in found.values()] == ["main"] and "main" in _targets(lines):
        uncalled = _uncalled(lines, found, others)
        return found | uncalled if uncalled else {}
    return found | _uncalled(lines, found, others)


def _enclosed(lines: list[Line], notable: list[int]) -> set[int]:
    """The notable lines that surely belong to the header above them. With no end marker, a `return` may end it."""
    found, pending, header = set[int](), list[int](), None
    for number in notable:
        line = lines[number]
        if line.header or line.footer:
            found.update(pending if line.footer else ())
            pending, header = [], line.header if not line.footer else None
        elif header and line.instrs and line.instrs[0].kind is Kind.LABEL:
            last = None if header.scoped else _last_instr(lines, number)
            (pending.append if last and last.kind is Kind.RETURN else found.add)(number)
    return found


def _uncalled(lines: list[Line], found: dict[int, Header], others: dict[int, Header]) -> dict[int, Header]:
    """The labels that nothing leads to, and whose code returns or ends in an end marker."""
    targets = _targets(lines) if others else set()
    starts = [
        at
        for at, header in others.items()
        if header.name not in targets
        and not ((last := _last_instr(lines, at)) and last.falls_through and not _after_footer(lines, at))
    ]
    bounds, uncalled = [0, *sorted([*starts, *found]), len(lines)], {}
    for (before, start), stop in zip(pairwise(bounds[:-1]), bounds[2:], strict=True):
        own = lines[start:stop]
        returns = any(line.footer or any(instr.kind is Kind.RETURN for instr in line.instrs) for line in own)
        if start in others and returns and _can_part(lines[before:start], own) and _targets(own) <= _labels(own):
            uncalled[start] = others[start]
    # One label at the head of all the code may as well name its first block.
    is_alone = not found and len(uncalled) == 1 and _last_instr(lines, next(iter(uncalled))) is None
    return {} if is_alone else uncalled


def _after_footer(lines: list[Line], number: int) -> bool:
    return next(
        (bool(lines[at].footer) for at in reversed(range(number)) if lines[at].instrs or lines[at].footer), False
    )
