"""Notices that the start or the end of a function is in the wrong place: after an error, or for want of a mark."""

import re
from itertools import filterfalse, groupby
from weakref import WeakKeyDictionary

from tacls.read.tac.reading.names import is_built_in
from tacls.read.tac.reading.outline import Outline
from tacls.read.tac.reading.segments import Segment
from tacls.represent.control_flow.graph import Graph
from tacls.represent.ir.instructions import EXITS, Instr, Kind
from tacls.represent.ir.program import TOP, Doubt, Function, Unit

STRANDED = "nothing leads to some of its code"
_stranded: WeakKeyDictionary[Function, list[range]] = WeakKeyDictionary()  # most functions outlive an edit


class StrandedCode:
    """Code that nothing leads to is dead, unless the file shows that its way in was not understood."""

    def __init__(self, outlines: list[Outline]) -> None:
        names = {outline.name for outline in outlines}
        missing = {name for outline in outlines for name in outline.calls} - names
        self._missing_callee = min(filterfalse(is_built_in, missing), default="")
        self._top_may_go_on = TOP in names and "main" not in names and not outlines[0].only_declares

    def doubt(self, function: Function, segment: Segment) -> str:
        if segment.header and (segment.header.cmm or segment.lines[-1].footer):
            return ""  # a marker shows that all of the code is its own
        if self._missing_callee and _is_stranded_beside_a_return(function):
            return f"{self._missing_callee} is called but not found, and {STRANDED}, which may be another function"
        if self._top_may_go_on and segment.header and _is_stranded_beside_a_return(function):
            return f"its end is not marked, and {STRANDED}, which may be the main program"
        lost = [label for label in function.open_exits if not label.isdecimal()]
        if lost and all(map(str.isdecimal, function.labels)) and _stranded_code(function):
            return f"it has no label {min(lost)}, and {STRANDED}, so its labels may have been left out"
        return ""


def _is_stranded_beside_a_return(function: Function) -> bool:
    instrs = function.instrs
    stretches = () if function.kinds.isdisjoint(EXITS) else _stranded_code(function)
    return any(instrs[each.start - 1].kind in EXITS or instrs[each[-1]].kind is Kind.RETURN for each in stretches)


def _stranded_code(function: Function) -> list[range]:
    if function not in _stranded:
        graph, found = Graph(function), []
        for is_reachable, group in groupby(range(graph.count), graph.is_reachable):
            blocks = list(group)
            stretch = range(graph.ranges[blocks[0]].start, graph.ranges[blocks[-1]].stop)
            if not is_reachable and not all(_is_filler(function.instrs[at]) for at in stretch):
                found.append(stretch)
        _stranded[function] = found
    return _stranded[function]


def _is_filler(instr: Instr) -> bool:
    """Compilers leave these after a return."""
    return instr.kind in (Kind.LABEL, Kind.GOTO, Kind.NOP) or (instr.kind in EXITS and not instr.args)


def lost_boundary(units: list[Unit], segments: list[Segment]) -> Doubt | None:
    """Either way, lines of a function have been taken for top-level code."""
    if not units or units[0].function.name != TOP or segments[-1].listing > 1:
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
