"""Reads the lines whose meaning shows in the lines around them."""

import re
from collections.abc import Iterator

from tacls.read.tac.notation import prose
from tacls.read.tac.notation.lowering import settled_as
from tacls.read.tac.notation.sketches import Sketch
from tacls.read.tac.notation.translation import Setting
from tacls.read.tac.reading.lines import Line
from tacls.represent.ir.instructions import Kind

_NEAR = 8  # lines
_LONGEST_SECTION = 200
_NOT_CODE = r"vars?|variables?|params?|parameters|locals?|globals?|data|tables?|types|decl\w*|symbols?|strings|consts?"
_OPENS = re.compile(rf"\W*(?:(?:begin|section)\s+)?(?:\w+ )?(?:{_NOT_CODE})\W*", re.IGNORECASE)
_CLOSES = re.compile(rf"\W*(?:end[\s_]*(?:\w+ )?(?:{_NOT_CODE})|(?:section\s+)?\.(?:code|text))\W*", re.IGNORECASE)


def second_readings(lines: list[Line], sketches: list[Sketch], doubtful: list[int]) -> dict[int, Line]:
    """A word has one meaning in a file, so all of its lines must stand where the second reading needs them.

    Only a stack's words mean something else beside a call than elsewhere.
    """
    by_word: dict[tuple[str, Setting], dict[int, Line]] = {}
    for at in doubtful:
        if otherwise := lines[at].otherwise:
            by_word.setdefault((sketches[at].parts.items[0].text, otherwise[0]), {})[at] = otherwise[1]
    found: dict[int, Line] = {}
    for (_, setting), readings in by_word.items():
        fitting = {at: line for at, line in readings.items() if _stands(setting, lines, at)}
        # One odd word in front of a label, or at the end, is as likely a typo.
        is_habit = len(fitting) == len(readings) and (len(fitting) > 1 or setting is Setting.AT_A_START)
        found |= fitting if is_habit or setting in (Setting.AFTER_A_CALL, Setting.BEFORE_AN_ARGUMENT) else {}
    return found


def _stands(setting: Setting, lines: list[Line], at: int) -> bool:
    if setting is Setting.AT_A_START:
        above = next(
            (line for line in _code(lines, at, -1) if not (line.guessed or line.mistake or _only_names_a_place(line))),
            None,
        )
        return above is None or bool(above.footer) or not (above.header or above.instrs[-1].falls_through)
    if setting is Setting.AFTER_A_CALL:
        above = next((line for line in _code(lines, at, -1) if not line.guessed), None)
        call = above.instrs[-1] if above and above.instrs else None
        return bool(call and call.kind is Kind.CALL and not call.dest)
    below = next(_code(lines, at, 1), None)
    if setting is Setting.AT_AN_END:
        return below is None or bool(below.header)
    if setting is Setting.BEFORE_A_LABEL:
        return below is None or bool(below.footer or below.header) or below.instrs[0].kind is Kind.LABEL
    return bool(below and below.block == "result")


def _code(lines: list[Line], start: int, step: int) -> Iterator[Line]:
    """The lines of code next to one, going up or down."""
    for at in range(start + step, max(min(start + step * _NEAR, len(lines)), -1), step):
        if lines[at].instrs or lines[at].header or lines[at].footer:
            yield lines[at]


def _only_names_a_place(line: Line) -> bool:
    kinds = {instr.kind for instr in line.instrs}
    return bool(kinds) and kinds <= {Kind.LABEL, Kind.NOP, Kind.DECLARE}


def sections(lines: list[Line], sketches: list[Sketch], doubtful: list[int]) -> dict[int, Line]:
    """From `vars` to `endvars`, or from `.data` to `.code`, what is not code lists names and does nothing."""
    found: dict[int, Line] = {}
    for start in (at for at in doubtful if at not in found and _OPENS.fullmatch(lines[at].text)):
        for stop, line in enumerate(lines[start + 1 : start + _LONGEST_SECTION], start + 1):
            if _CLOSES.fullmatch(line.text) or (prose.starts_a_listing(line.text) and not _declares(line)):
                listed = (at for at in range(start, stop + 1) if lines[at].text.strip() and not _declares(lines[at]))
                found |= {at: settled_as(sketches[at], "prose") for at in listed}
            if stop in found or (not line.guessed and any(instr.dest and instr.reads for instr in line.instrs)):
                break
    return found


def _declares(line: Line) -> bool:
    is_sure = bool(line.instrs) and not (line.guessed or line.mistake or prose.is_title_label(line.instrs[0].name))
    return is_sure and all(
        instr.kind in (Kind.DECLARE, Kind.LABEL, Kind.PARAM) or instr.is_literal for instr in line.instrs
    )
