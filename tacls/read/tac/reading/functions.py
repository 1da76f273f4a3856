"""Puts a function together from its lines."""

from collections.abc import Callable, Hashable
from itertools import accumulate
from operator import sub
from typing import NamedTuple

from tacls.read.parsing.directives import Directive
from tacls.read.parsing.function_checks import apply_directives, check_labels
from tacls.read.parsing.mistakes import problem
from tacls.read.parsing.symbols import BY_SYMBOL
from tacls.read.tac.notation.assignments import OWN_VALUE
from tacls.read.tac.notation.jumps import UNFILLED
from tacls.read.tac.reading import guessing
from tacls.read.tac.reading.boundaries import jump_targets
from tacls.read.tac.reading.byte_words import COMMAND_LINE
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.preparation import DECAF_HALT
from tacls.read.tac.reading.scopes import Outline, Scope
from tacls.read.tac.reading.segments import Segment
from tacls.read.tac.reading.statements import SKIP
from tacls.represent.ir.expressions import Const, Named, Op, const, is_hidden
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Context, Function, Occurrence, Problem
from tacls.represent.ir.values import Callee
from tacls.represent.text.source import Span

Made = dict[Hashable, Instr]

_MOST_SPARES = 2

_OPENED_BY = {"else": ("if",), "endif": ("if", "else"), "do": ("while",), "endwhile": ("do", "while do")}


class Variants:
    """Keeps the instructions that putting a function together makes, so that the next edit need not make them again.

    `earlier` is what the function's last version has made. Only what is made again lives on, in `made`.
    """

    def __init__(self, earlier: Made) -> None:
        self._earlier = earlier
        self.made: Made = {}

    def of(self, make: Callable[..., Instr], *arguments: Hashable, **fields: Hashable) -> Instr:
        """`make(*arguments, **fields)`."""
        key = (make, *arguments, *fields.items())
        return self.made.setdefault(key, self._earlier.get(key) or make(*arguments, **fields))

    def changed(self, instr: Instr, **fields: Hashable) -> Instr:
        return self.of(Instr.changed, instr, **fields)


class Surroundings(NamedTuple):
    """What the rest of the file means for one function."""

    context: Context
    scope: Scope
    global_types: tuple[tuple[str, str], ...]
    redefined: frozenset[str]  # functions of the file that are named like `write` or `free`
    directives: tuple[tuple[int, Directive], ...] | None  # for the function that a run starts in
    numbers: tuple[int | None, ...] | None  # of its lines, where the text does not print them
    is_fragment: bool  # it is all the code of its file
    file_end: int | None  # for <top>: the number after the file's last, where a jump over the last function goes
    renamed: tuple[tuple[str, str], ...]  # in a later listing: its functions, each with its name in the file


class Built(NamedTuple):
    """A function with all that it was built from, so that the next version of the text can tell if it still holds."""

    function: Function
    segment: Segment
    outline: Outline
    surroundings: Surroundings
    variants: Made
    # The same lines in other surroundings. A half-typed line changes what every function may assume, until it is whole.
    spares: "tuple[Built, ...]" = ()


def outline_of(segment: Segment, earlier: Built | None) -> Outline:
    is_same = earlier and earlier.segment.lines == segment.lines and earlier.segment.header == segment.header
    return earlier.outline if earlier and is_same else Outline(segment)


def built(segment: Segment, outline: Outline, surroundings: Surroundings, earlier: Built | None) -> Built:
    known: tuple[Built, ...] = ()
    if earlier and earlier.outline is outline:
        if earlier.surroundings == surroundings:
            return earlier
        known = (earlier._replace(spares=()), *earlier.spares)
    now = next((each for each in known if each.surroundings == surroundings), None)
    if now is None:
        variants = Variants(earlier.variants if earlier else {})
        now = Built(_function(segment, outline, surroundings, variants), segment, outline, surroundings, variants.made)
    return now._replace(spares=tuple(each for each in known if each is not now)[:_MOST_SPARES])


def numbers_in(lines: tuple[Line, ...]) -> list[int]:
    return [int(line.number["digits"]) for line in lines if line.number]


def step_of(numbers: list[int]) -> int:
    return min((step for step in set(map(sub, numbers[1:], numbers)) if step > 0), default=1)


def _function(segment: Segment, outline: Outline, surroundings: Surroundings, variants: Variants) -> Function:
    function = Function(outline.name, surroundings.context)
    function.last_line, function.params = len(segment.lines) - 1, surroundings.scope.params
    printed = {offset: line.number["digits"] for offset, line in enumerate(segment.lines) if line.number}
    function.numbers = _names_of_statements(printed, segment)
    _read_header(function, segment)
    if function.context.semantics.typed_memory and (function.name, *function.params[1:2]) == ("main", COMMAND_LINE):
        function.param_types = dict.fromkeys(function.params, "ptr<other>") | {function.params[0]: "int"}
    by_line = dict(zip(printed, map(int, printed.values()), strict=True))
    if surroundings.numbers:
        by_line = {offset: number for offset, number in enumerate(surroundings.numbers) if number is not None}
    numbers = list(by_line.values())
    _add_lines(function, segment, outline, surroundings, by_line, variants)
    _convert_declared(function, outline, surroundings, variants)
    _note_function_addresses(function, outline)
    past_the_end = {str(numbers[-1] + step) for step in (1, step_of(numbers))} if numbers else set()
    past_the_end |= {UNFILLED.field.text, str(surroundings.file_end or UNFILLED.field.text)}
    if surroundings.is_fragment:
        function.open_exits = guessing.open_exits(function, numbers) - past_the_end
    into_main = {"main"} if _ends_in_main(function, segment, surroundings) else set()
    check_labels(function, past_the_end | function.open_exits | into_main)
    _offer_labels(function)
    lost = (target or "" for index in function.lost_jumps for target in function.instrs[index].targets)
    function.is_unreadable = not numbers and any(target.isdecimal() for target in lost)  # it may mean any line
    if surroundings.directives is not None:
        apply_directives(function, list(surroundings.directives))
    function.guesses = guessing.completed(surroundings.scope.guesses, function, segment, outline)
    function.name = segment.name_in_file
    return function


def _names_of_statements(printed: dict[int, str], segment: Segment) -> dict[int, str]:
    """The printed numbers, if they name the statements: a few numeric labels do not, nor do numbers that repeat."""
    if not printed or len(set(printed.values())) < len(printed):
        return {}
    statements = (any(instr.is_statement for instr in line.instrs) for line in segment.lines)
    is_most = 2 * len(printed) > len(segment.lines) or 2 * len(printed) > sum(statements)
    return {offset: f"({digits})" for offset, digits in printed.items()} if is_most else {}


def _ends_in_main(function: Function, segment: Segment, surroundings: Surroundings) -> bool:
    """Whether it is top-level code that ends with a jump to the function main."""
    is_top = not segment.header and not surroundings.is_fragment
    return is_top and bool(function.instrs) and function.instrs[-1].targets == ("main",)


def _add_lines(
    function: Function,
    segment: Segment,
    outline: Outline,
    surroundings: Surroundings,
    numbers: dict[int, int],
    variants: Variants,
) -> None:
    """Starts from the instructions of each line as they are. Each step then changes the few lines that it concerns."""
    lines, by_line = segment.lines, [line.instrs for line in segment.lines]
    if segment.header and segment.header.is_label:
        by_line[0] = by_line[0][1:]  # the label that names the function
    for offset in outline.special:
        number = numbers.get(offset)
        by_line[offset] = [_linked(instr, offset, number, outline, surroundings, variants) for instr in by_line[offset]]
    nesting = Nesting(variants) if any(lines[offset].block for offset in outline.special) else None
    if nesting:
        by_line = [nesting.linked(lines[offset], offset, own) for offset, own in enumerate(by_line)]
    if numbers:
        jumped_to = jump_targets(lines)
        for offset in [offset for offset, number in numbers.items() if str(number) in jumped_to]:
            by_line[offset] = _with_number(lines[offset], numbers[offset], by_line[offset], variants)
    function.instrs = [instr for own in by_line for instr in own]
    function.lines = [offset for offset, own in enumerate(by_line) for _ in own]
    if numbers:  # a line without a number may have lost it
        function.landings = list(accumulate(map(len, by_line[:-1]), initial=0))
    for offset in outline.special:
        if mistake := lines[offset].mistake:
            function.problems.append(problem(mistake, lines[offset].text, offset))
    if nesting:
        for label in nesting.unclosed():
            function.instrs.append(label)
            function.lines.append(function.last_line)
        function.problems += nesting.problems
        _link_by_marks(function, segment, variants)


def _link_by_marks(function: Function, segment: Segment, variants: Variants) -> None:
    """`par t, RET` names the target of the next call. A jump through a register goes to a label that was loaded."""
    instrs, result = function.instrs, None
    values = {name.lstrip("#") for instr in instrs for name in instr.reads}
    loaded = tuple(instr.name for instr in instrs if instr.kind is Kind.LABEL and instr.name in values)
    for index, (instr, offset) in enumerate(zip(instrs, function.lines, strict=True)):
        block = segment.lines[offset].block
        if block == "result" and instr.kind is Kind.DECLARE:
            result = instr.name
        elif instr.kind is Kind.CALL and result:
            instrs[index], result = variants.changed(instr, dest=result), None
        elif block == "indirect" and instr.kind is Kind.CHOOSE:
            targets = loaded or (None,)
            instrs[index] = variants.changed(instr, targets=targets, target_ranges=(None,) * len(targets))


def _read_header(function: Function, segment: Segment) -> None:
    if segment.header and segment.header.name_range:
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


def _linked(
    instr: Instr, offset: int, number: int | None, outline: Outline, surroundings: Surroundings, variants: Variants
) -> Instr:
    if instr.dest == OWN_VALUE.field.text:
        return variants.changed(instr, dest=f"({number})" if number is not None else f" triple{offset}")
    if SKIP in instr.targets or instr.name == SKIP:
        unique = f"{SKIP}{offset}"
        return variants.changed(instr, name=instr.name and unique, targets=tuple(to and unique for to in instr.targets))
    if instr in outline.formals and instr.kind is Kind.PARAM:
        formal, place = instr.reads[0], instr.places[0][1:]
        return variants.of(Instr, Kind.DECLARE, name=formal, text=instr.text, range=instr.range, name_range=place)
    if instr.name in surroundings.redefined and instr.kind in (Kind.PRINT, Kind.FREE):
        return variants.changed(instr, kind=Kind.CALL, count=1, touches_memory=True)
    if instr.name == DECAF_HALT and instr.kind is Kind.CALL and DECAF_HALT not in surroundings.redefined:
        return variants.of(Instr, Kind.HALT, text=instr.text, range=instr.range)
    if instr.kind is Kind.CALL and (name := dict(surroundings.renamed).get(instr.name)):
        return variants.changed(instr, name=name, dest=instr.dest or dict(surroundings.scope.results).get(instr.name))
    if surroundings.scope.results and instr.kind is Kind.CALL and instr.dest is None:
        return variants.changed(instr, dest=dict(surroundings.scope.results).get(instr.name))
    return instr


def _with_number(line: Line, number: int, own: list[Instr], variants: Variants) -> list[Instr]:
    """A statement number is a label once something jumps to it."""
    label = variants.of(_number_label, line, number)
    assert label.range
    before = len([instr for instr in own if instr.kind is Kind.LABEL and instr.range and instr.range < label.range])
    return [*own[:before], label, *own[before:]]


def _number_label(line: Line, number: int) -> Instr:
    where = (line.number.end("head"), line.number.end("close")) if line.number else (0, 0)
    return Instr(Kind.LABEL, name=str(number), text=line.text, range=where)


def _offer_labels(function: Function) -> None:
    """Complete a jump that lacks its label with the labels nearest to it."""
    for number, found in enumerate(function.problems[:20]):
        if found.message.startswith("Expected a label after") and "but found" not in found.message:
            line, _, _, column = found.span
            labels = [name for name in function.labels if not is_hidden(name)]
            labels.sort(key=lambda name: abs(function.lines[function.labels[name]] - line))
            fixes = tuple((f"Jump to {name}", f" {name}") for name in labels[:3])
            function.problems[number] = found._replace(fixes=fixes, fix_span=Span(line, column, line, column))


def _note_function_addresses(function: Function, outline: Outline) -> None:
    """Where addresses count bytes, `&f` mentions a function. A variable has no size there, and so no address."""
    if not (function.context.semantics.typed_memory and outline.non_integers):
        return
    for index, instr in enumerate(function.instrs):
        for expr, _, end in instr.places:
            if isinstance(expr, Named) and isinstance(expr.constant.value, Callee):
                span = function.span(index, (end - len(expr.name), end))
                function.mentions.append(Occurrence("function", expr.name, span))
                if expr.name in outline.assigned or expr.name in function.params or expr.name in function.globals:
                    message = f"Addresses count bytes here, so the variable {expr.name} has none. Use alloc"
                    function.problems.append(Problem("syntax-error", span, message))


def _convert_declared(function: Function, outline: Outline, surroundings: Surroundings, variants: Variants) -> None:
    """A variable that is declared float or int converts what is assigned to it."""
    if not function.context.semantics.mixed:
        return
    types = {name: type for name, type in surroundings.global_types if name in function.globals}
    types |= {instr.name: instr.type or "" for instr in outline.declarations if instr.type in ("int", "float")}
    for index, instr in enumerate(function.instrs if types else ()):
        type = types.get(instr.dest or "")
        if type and instr.kind in (Kind.ASSIGN, Kind.READ, Kind.CALL):
            function.instrs[index] = variants.of(_converted, instr, type)


def _converted(instr: Instr, type: str) -> Instr:
    if instr.kind is not Kind.ASSIGN:
        return instr.changed(type=type)
    value, places = instr.args[0], instr.places
    if isinstance(value, Const) and isinstance(value.value, int | float):
        converted = const(float(value.value) if type == "float" else int(value.value))
        return instr.with_args((converted,), ((converted, *places[0][1:]),))
    return instr.with_args((Op(BY_SYMBOL[type].implied, (value,)),), places)


class Nesting:
    """Gives labels to an `if` or a `while` whose end is marked, and that has no jumps. It takes the lines in order."""

    def __init__(self, variants: Variants) -> None:
        self._variants = variants
        self._open: list[tuple[str, int, Span]] = []  # each with the line that its labels are named after
        self._after_next: str | None = None
        self.problems: list[Problem] = []

    def linked(self, line: Line, offset: int, own: list[Instr]) -> list[Instr]:
        if self._after_next and own:
            own, self._after_next = [*own, self._label(self._after_next)], None
        block = line.block
        if block not in (*_OPENED_BY, "if", "while", "while do", "next") or not line.tokens:
            return own
        span = Span(offset, len(line.text) - len(line.text.lstrip()), offset, len(line.text.rstrip()))
        columns = span.column, span.end_column
        opener, first = "", offset
        if block in _OPENED_BY:
            if not self._open or self._open[-1][0] not in _OPENED_BY[block]:
                message = f"This {block} belongs to no {_OPENED_BY[block][0]}"
                self.problems.append(Problem("syntax-error", span, message))
                labels = [instr for instr in own if instr.kind is Kind.LABEL]
                return [*labels, self._variants.of(Instr, Kind.UNREAD, text=line.text, range=columns)]
            opener, first, _ = self._open.pop()
        top, otherwise, end = (f" {part}{first}" for part in ("top", "else", "end"))
        if block not in ("endif", "endwhile", "next"):
            self._open.append((block, first, span))

        def goto(target: str) -> Instr:
            return self._variants.of(
                Instr, Kind.GOTO, targets=(target,), target_ranges=(None,), text=line.text, range=columns
            )

        if block == "while":
            return [*own, self._label(top)]
        if block == "else":
            return [*own, goto(end), self._label(otherwise)]
        if block == "endif":
            return [*own, self._label(otherwise if opener == "if" else end)]
        if block == "endwhile":
            return [*own, goto(top), self._label(otherwise)]
        self._after_next = otherwise if block == "next" else None
        test = self._variants.changed(own[-1], targets=tuple(target and otherwise for target in own[-1].targets))
        return [*own[:-1], self._label(top), test] if block == "while do" else [*own[:-1], test]

    def unclosed(self) -> list[Instr]:
        """The labels that the open blocks still need, each of which is an error."""
        for block, _, span in self._open:
            self.problems.append(Problem("syntax-error", span, f"This {block.split()[0]} is never closed"))
        return [self._label(f" {'end' if block == 'else' else 'else'}{first}") for block, first, _ in self._open]

    def _label(self, name: str) -> Instr:
        return self._variants.of(Instr, Kind.LABEL, name=name)
