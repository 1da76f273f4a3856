"""Notices an error that has put the start or the end of a function in the wrong place."""

import re

from tacls.read.tac.reading.segments import Segment
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import TOP, Doubt, Function, Unit


def lost_boundary(units: list[Unit], segments: list[Segment]) -> Doubt | None:
    """Either way, lines of a function have been taken for top-level code."""
    if not units or units[0].function.name != TOP:
        return None
    top, line = units[0]
    if Kind.UNREAD in top.kinds:
        has_stray_end = any(each.footer for each in segments[0].lines[:-1])
        if has_stray_end or _unread_words(top) & _undefined_callees(units):
            return Doubt(line + top.last_line, "a line that cannot be read may start a function")
    for function, start in units[1:]:
        if _jumps_into(function, top) or _jumps_into(top, function):
            return Doubt(start, f"{function.name} seems to end too early")
    return None


def _jumps_into(source: Function, other: Function) -> bool:
    return any(target in other.labels for at in source.lost_jumps for target in source.instrs[at].targets)


def _unread_words(function: Function) -> set[str]:
    """Of the unread lines that are not calls themselves."""
    texts = (function.instrs[index].source for index in function.indexes(Kind.UNREAD))
    return {
        word for text in texts if "=" not in text and "call" not in text.lower() for word in re.findall(r"\w+", text)
    }


def _undefined_callees(units: list[Unit]) -> set[str]:
    called = {instr.name for function, _ in units for instr in function.instrs if instr.kind is Kind.CALL}
    return called - {function.name for function, _ in units}
