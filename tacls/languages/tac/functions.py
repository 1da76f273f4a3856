"""Puts a function together from its lines."""

from itertools import pairwise
from typing import NamedTuple

from tacls.ir.edits import Delete, Edit, Insert
from tacls.ir.expressions import Const, Op, const, is_hidden
from tacls.ir.instructions import JUMPS, Instr, Kind
from tacls.ir.program import Context, Function, Occurrence, Problem
from tacls.languages.lexical import Directive
from tacls.languages.linking import apply_directives, check_labels, problem
from tacls.languages.tac.decaf import HALT
from tacls.languages.tac.lines import Line
from tacls.languages.tac.outline import Outline, Segment
from tacls.languages.tac.statements import SKIP
from tacls.text.source import Span


class Surroundings(NamedTuple):
    """What the rest of the file means for one function."""

    context: Context
    global_types: tuple[tuple[str, str], ...]
    redefined: frozenset[str]  # functions of the file that are named like `write` or `free`
    directives: tuple[tuple[int, Directive], ...] | None  # for the function that a run starts in


def numbers_in(lines: tuple[Line, ...]) -> list[int]:
    return [int(line.number["digits"]) for line in lines if line.number]


def step_of(numbers: list[int]) -> int:
    return min((after - before for before, after in pairwise(numbers) if after > before), default=1)


def build(segment: Segment, outline: Outline, surroundings: Surroundings) -> Function:
    function = Function(outline.name, surroundings.context)
    function.last_line = len(segment.lines) - 1
    _read_header(function, segment, outline)
    numbers = numbers_in(segment.lines)
    jumped_to = set()
    if numbers:
        jumped_to = {
            to for line in segment.lines for instr in line.instrs if instr.kind in JUMPS for to in instr.targets
        }
    instrs, lines, numbered = function.instrs, function.lines, []
    for offset, line in enumerate(segment.lines):
        own = line.instrs
        if not offset and segment.header and not line.header:
            own = own[1:]  # the label that names the function
        if not line.plain:
            own = [_linked(instr, offset, outline, surroundings) for instr in own]
            if line.number:
                numbered.append(len(instrs))
                own = _with_number(line, own) if str(int(line.number["digits"])) in jumped_to else own
            if line.mistake:
                function.problems.append(_problem(line, offset, own, len(instrs)))
        for instr in own:
            instrs.append(instr)
            lines.append(offset)
    _convert_declared(function, outline, surroundings)
    check_labels(function, [str(numbers[-1] + step) for step in (1, step_of(numbers))] if numbers else ())
    _offer_labels(function)
    function.landings = [index for index in numbered if index < len(instrs)]
    lost = (target or "" for index in function.lost_jumps for target in instrs[index].targets)
    function.garbled = not numbers and any(target.isdigit() for target in lost)  # it may mean any line
    if surroundings.directives is not None:
        apply_directives(function, list(surroundings.directives))
    return function


def _read_header(function: Function, segment: Segment, outline: Outline) -> None:
    function.params = tuple(outline.params)
    if outline.infers_params:
        known = {*outline.assigned, *outline.addressed, *function.context.globals, outline.result_name}
        known |= {instr.name for instr in outline.declarations}
        # The text does not give their order, and the order of use would change under rewrites.
        function.params = tuple(sorted(name for name in outline.read if name not in known and not is_hidden(name)))
    if segment.header:
        start, end = segment.header.name_range
        function.name_span = Span(0, start, 0, end)
        line = segment.header.params_line
        for name, (start, end) in segment.header.params or ():
            if function.param_spans.setdefault(name, span := Span(line, start, line, end)) != span:
                function.problems.append(Problem("syntax-error", span, f"The parameter {name} is listed twice"))
    last, offset = segment.lines[-1], function.last_line
    if last.footer and last.tokens and function.name in last.tokens.words[last.footer.first + 1 :]:
        start, end = last.tokens.range(last.footer.first + 1)
        function.mentions.append(Occurrence("function", function.name, Span(offset, start, offset, end)))


def _linked(instr: Instr, offset: int, outline: Outline, surroundings: Surroundings) -> Instr:
    if SKIP in instr.targets or instr.name == SKIP:
        unique = f"{SKIP}{offset}"
        return instr.changed(name=instr.name and unique, targets=tuple(to and unique for to in instr.targets))
    if instr.kind is Kind.PARAM and instr in outline.formals:
        place = instr.places[0][1:]
        return Instr(Kind.DECLARE, name=instr.reads[0], text=instr.text, range=instr.range, name_range=place)
    if instr.kind in (Kind.PRINT, Kind.FREE) and instr.name in surroundings.redefined:
        return instr.changed(kind=Kind.CALL, count=1, touches_memory=True)
    if instr.kind is Kind.CALL and instr.name == HALT and HALT not in surroundings.redefined:
        return Instr(Kind.HALT, text=instr.text, range=instr.range)
    if instr.kind is Kind.CALL and instr.dest is None and outline.result_name:
        return instr.changed(dest=outline.result_name)
    return instr


def _with_number(line: Line, own: list[Instr]) -> list[Instr]:
    """A statement number is a label once something jumps to it."""
    assert line.number
    where = line.number.end("head"), line.number.end("close")
    label = Instr(Kind.LABEL, name=str(int(line.number["digits"])), text=line.text, range=where)
    before = sum(1 for instr in own if instr.range and instr.range[0] < where[0])
    return [*own[:before], label, *own[before:]]


def _problem(line: Line, offset: int, own: list[Instr], first_index: int) -> Problem:
    assert line.mistake
    found = problem(line.mistake, line.text, offset)
    if not line.split:
        return found
    indexes = [index for index, instr in enumerate(own, first_index) if instr.range == line.mistake.range]
    *earlier, last = line.split  # the last takes the line's comment along
    edits: list[Edit] = [Insert(indexes[0], new) for new in (*earlier, last._replace(copy_of=indexes[-1]))]
    return found._replace(repair=("Split into temporaries", (*edits, *map(Delete, indexes))))


def _offer_labels(function: Function) -> None:
    """Complete a jump that lacks its label with the labels nearest to it."""
    for number, found in enumerate(function.problems[:20]):
        if found.message.startswith("Expected a label after") and "but found" not in found.message:
            line, _, _, column = found.span
            labels = [name for name in function.labels if not is_hidden(name)]
            labels.sort(key=lambda name: abs(function.lines[function.labels[name]] - line))
            fixes = tuple((f"Jump to {name}", f" {name}") for name in labels[:3])
            function.problems[number] = found._replace(fixes=fixes, fix_span=Span(line, column, line, column))


def _convert_declared(function: Function, outline: Outline, surroundings: Surroundings) -> None:
    """A variable that is declared float or int converts what is assigned to it."""
    if not function.context.semantics.mixed:
        return
    types = {name: type for name, type in surroundings.global_types if name in function.globals}
    types |= {instr.name: instr.type or "" for instr in outline.declarations if instr.type in ("int", "float")}
    for index, instr in enumerate(function.instrs if types else ()):
        type = types.get(instr.dest or "")
        if type and instr.kind is Kind.ASSIGN:
            value, places = instr.args[0], instr.places
            if isinstance(value, Const) and isinstance(value.value, int | float):
                converted = const(float(value.value) if type == "float" else int(value.value))
                function.instrs[index] = instr.with_args((converted,), ((converted, *places[0][1:]),))
            else:
                function.instrs[index] = instr.with_args((Op(f"as-{type}", (value,)),), places)
        elif type and instr.kind in (Kind.READ, Kind.CALL):
            function.instrs[index] = instr.changed(type=type)
