"""Tells the user where the reading rests on less than the grammar, and asks once about each undecided shape."""

from collections.abc import Iterable, Iterator
from itertools import islice

from tacls.read.tac.notation.conventions import OPERATIONS
from tacls.read.tac.notation.numbering import UNSURE_OF_FIRST, Numbering
from tacls.read.tac.notation.suggesting import Choice, meanings_of_opaque, meanings_of_unsure
from tacls.read.tac.notation.teaching import FIRST_STATEMENT, lesson_line
from tacls.read.tac.notation.vocabulary import ASSIGNMENT_SIGNS
from tacls.read.tac.parsed_listing import ParsedListing
from tacls.read.tac.reading.lines import Line
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Problem
from tacls.represent.text.source import Span
from tacls.support.words import consecutive, shortened

_START_OF_FILE = Span(0, 0, 0, 0)


def remarks_on(program: ParsedListing) -> Iterator[Problem]:
    yield from _unsure_functions(program)
    skipped = [at for at in program.landmarks.skipped if program.lines[at].skipped in ("title", "prose")]
    for first, last in consecutive(skipped):
        yield Problem("skipped-text", Span(first, 0, last, len(program.lines[last].text)), "Skipped: this is not code")
    for number, instr in opaque_shapes(program.lines, program.landmarks.opaque):
        yield _unknown_word(program, number, instr)


def opaque_shapes(lines: list[Line], numbers: Iterable[int]) -> list[tuple[int, Instr]]:
    """The first statement of each shape, with its line."""
    found: dict[object, tuple[int, Instr]] = {}
    for number in numbers:
        line = lines[number]
        for instr in line.instrs if line.is_translated else ():
            if instr.kind is Kind.OPAQUE:
                found.setdefault((instr.name, line.shape), (number, instr))
    return list(found.values())


def _asking(code: str, span: Span, message: str, choices: list[Choice], program: ParsedListing) -> Problem:
    fixes = tuple((title, lesson_line(pattern, house) + program.source.newline) for title, pattern, house in choices)
    return Problem(code, span, message, fixes, _START_OF_FILE)


def _unsure_functions(program: ParsedListing) -> Iterator[Problem]:
    reading = program.reading
    for unit, segment in zip(program.units, program.segments, strict=True):
        function, choices = unit.function, []
        if reason := function.guesses.unsure:
            span = unit.heading if function.name_span or not function.instrs else unit.span(0)
            own = (at for at, line in enumerate(segment.lines, segment.line) if line.unsure == reason and line.is_row)
            if reason == UNSURE_OF_FIRST:
                choices = list(_first_numbers(program))
            for at in islice(own, 5):
                parts = reading.sketches[at].parts
                known = reading.known.among(parts.words_and_labels)
                if choices := meanings_of_unsure(reading.sketches[at], reading.conventions, known):
                    span = Span(at, parts.statement.start, at, parts.statement.end)
                    break
            message = f"Nothing is reported or fixed in {function.name}: {reason}"
            yield _asking("unsure-reading", span, message, choices, program)


def _first_numbers(program: ParsedListing) -> Iterator[Choice]:
    """Each says where the first jump then goes."""
    jump = program.lines[program.landmarks.jumps_to_numbers[0]].instrs[-1]
    target = next(target for target in jump.targets if target and target.isdecimal())
    for first in dict.fromkeys((program.numbering.first if program.numbering else 1, 0, 1)):
        numbers = list(map(str, Numbering(first).numbers(program.lines)))
        place = shortened(program.lines[numbers.index(target)].text.strip()) if target in numbers else "the end"
        yield Choice(f"Count from {first}, so that {jump.source} goes to {place}", FIRST_STATEMENT, str(first))


def _unknown_word(program: ParsedListing, number: int, instr: Instr) -> Problem:
    reading, line = program.reading, program.lines[number]
    what = "this value is" if instr.name in ASSIGNMENT_SIGNS else f"{shortened(instr.name)} does"
    effect = "assigns its result" if instr.only_computes else "may change anything"
    effect = effect if line.instrs[-1].kind is Kind.OPAQUE else "may or may not jump"
    message = f"tacls does not know what {what}. It is taken to read its operands, and it {effect}"
    choices = meanings_of_opaque(reading.sketches[number], line, OPERATIONS in reading.conventions.result_first)
    start, end = instr.name_range or instr.range or (0, 0)
    return _asking("opaque-statement", Span(number, start, number, end), message, choices, program)
