"""Finds which lines make up each function, and what each function says about the whole file."""

from typing import NamedTuple

from tacls.ir.expressions import is_temporary
from tacls.ir.instructions import JUMPS, Instr, Kind
from tacls.ir.program import TOP
from tacls.ir.storage import addressed_names, indexed_names
from tacls.languages.tac.lines import Header, Line, parameters_in

# Where some compilers leave the result of a call that names no target.
RESULT_NAMES = ("return_value", "retval", "ret_val", "_ret", "RET", "RV")
_BLANK = Line("")


class Segment(NamedTuple):
    line: int
    lines: tuple[Line, ...]  # for <top>, the lines of functions in between are blank
    header: Header | None


def segments(lines: list[Line], notable: list[int]) -> list[Segment]:
    """`<top>` first, then the functions in order."""
    labelled = _label_functions(lines, notable)
    found, top = list[Segment](), lines.copy()
    start, header = 0, None

    def close(stop: int) -> None:
        if header:
            while not (lines[stop - 1].instrs or lines[stop - 1].tree):
                stop -= 1
            found.append(Segment(start, tuple(lines[start:stop]), header))
            top[start:stop] = [_BLANK] * (stop - start)

    for number in notable:
        line = lines[number]
        if line.header or number in labelled:
            close(number)
            start, header = number, line.header or labelled[number]
        if line.footer:
            close(number + 1)
            header = None
    close(len(lines))
    used = [number for number, line in enumerate(top) if line.instrs or line.number]
    return [Segment(used[0], tuple(top[used[0] : used[-1] + 1]), None), *found] if used else found


def _label_functions(lines: list[Line], notable: list[int]) -> dict[int, Header]:
    """The labels that start functions: `main`, those that are called, and those before `BeginFunc`."""
    called = {instr.name for number in notable for instr in lines[number].instrs if instr.kind is Kind.CALL}
    called = (called | {"main"}) - {header.name for number in notable if (header := lines[number].header)}
    found, previous, enclosed = {}, None, False
    for number in notable:
        line = lines[number]
        label = line.instrs[0] if line.instrs and line.instrs[0].kind is Kind.LABEL else None
        enclosed = bool(line.header) or (enclosed and not line.footer)
        if label and label.name_range:
            previous = number, Header(label.name, label.name_range, None)
            if label.name in called and not enclosed:
                found[number] = previous[1]
        if (
            line.begins
            and line.tokens
            and previous
            and not any(each.instrs for each in lines[previous[0] + 1 : number])
        ):
            params = parameters_in(line.tokens, line.begins)
            found[previous[0]] = previous[1]._replace(params=params, params_line=number - previous[0])
    if [header.name for header in found.values()] == ["main"]:
        jumps = (instr for line in lines for instr in line.instrs if instr.kind in JUMPS)
        if any("main" in jump.targets for jump in jumps):
            return {}
    return found


class Outline:
    """The names that a function uses, from which globals and parameters are inferred."""

    def __init__(self, segment: Segment) -> None:
        header = segment.header
        self.name = header.name if header else TOP
        instrs = [instr for line in segment.lines for instr in line.instrs]
        self.non_integers = any(line.non_integers for line in segment.lines)
        self.assigned = {instr.dest for instr in instrs if instr.dest}
        self.read = dict.fromkeys(name for instr in instrs for name in instr.reads)
        in_memory = [instr for instr in instrs if instr.touches_memory]
        self.addressed = {name for instr in in_memory for name in addressed_names(instr)}
        self.indexed = {name for instr in in_memory for name in indexed_names(instr)}
        self.declarations = [instr for instr in instrs if instr.kind is Kind.DECLARE]
        self.indexed |= {instr.name for instr in self.declarations if "[]" in (instr.type or "")}
        self.only_declares = len(self.declarations) == len(instrs)
        self.called = {instr.name for instr in in_memory if instr.kind is Kind.CALL}
        self.formals = _formals(instrs, header.cmm) if header and not header.params else []
        self.params = [name for name, _ in header.params or ()] if header else []
        self.params += [instr.reads[0] for instr in self.formals]
        self.result_name = next((name for name in RESULT_NAMES if name in self.read and self.called), None)
        if self.result_name in self.assigned or self.result_name in self.params:
            self.result_name = None
        self.names = {*self.assigned, *self.read, *self.addressed, *(instr.name for instr in self.declarations)}
        self.names -= {*self.params, self.result_name}
        self.infers_params = bool(header and header.params is None and not (header.cmm or self.formals))
        self.infers_params &= self.name != "main"

    def shared_with(self, top: "Outline", directed: set[str]) -> set[str]:
        local = {instr.name for instr in self.declarations}
        shared = self.names & top.names | self.names & directed
        return {name for name in shared - local if not is_temporary(name)}


def _formals(instrs: list[Instr], cmm: bool) -> list[Instr]:
    """The `param` lines that name parameters: those after the header that no call consumes."""
    pushes = [instr for instr in instrs if instr.kind is Kind.PARAM]
    explicit = ("popparam", "param") if cmm else ("popparam",)
    named = [instr for instr in pushes if instr.name in explicit and isinstance(instr.args[0], str)]
    if named or cmm or not pushes:
        return named
    body = [instr for instr in instrs if instr.kind not in (Kind.LABEL, Kind.DECLARE)]
    leading = 0
    while leading < len(body) and body[leading].name == "param" and isinstance(body[leading].args[0], str):
        leading += 1
    formals, pending = leading, 0
    for position, instr in enumerate(body[leading:], leading):
        if instr.kind is Kind.PARAM:
            pending += 1
        elif instr.kind is Kind.CALL and not instr.args:
            # With no count, a call takes what was pushed since the last one.
            taken = instr.count if instr.count is not None else pending or (formals if position == leading else 0)
            formals, pending = max(0, formals - max(0, taken - pending)), max(0, pending - taken)
    return body[:formals]
