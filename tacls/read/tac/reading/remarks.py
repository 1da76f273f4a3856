"""Tells the user where the reading rests on less than the grammar: unknown words, skipped text, and doubts."""

from collections.abc import Iterable, Iterator

from tacls.read.tac.notation.reader import Reading
from tacls.read.tac.notation.suggesting import suggested_lessons
from tacls.read.tac.notation.teaching import lesson_line
from tacls.read.tac.notation.vocabulary import ASSIGNMENT_SIGNS
from tacls.read.tac.reading.landmarks import Landmarks
from tacls.read.tac.reading.lines import Line
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Problem, Unit
from tacls.represent.text.source import Span
from tacls.support.words import consecutive, shortened

_START_OF_FILE = Span(0, 0, 0, 0)


def remarks_on(reading: Reading, landmarks: Landmarks, units: list[Unit], newline: str) -> list[Problem]:
    opaque = opaque_words(reading.lines, landmarks.opaque).values()
    return [
        *_unsure_functions(units),
        *_skipped_passages(reading.lines, landmarks.skipped),
        *(_unknown_word(reading, number, instr, newline) for number, instr in opaque),
    ]


def opaque_words(lines: list[Line], numbers: Iterable[int]) -> dict[str, tuple[int, Instr]]:
    """Each with the line where it first stands."""
    found: dict[str, tuple[int, Instr]] = {}
    for number in numbers:
        for instr in lines[number].instrs if lines[number].is_translated else ():
            if instr.kind is Kind.OPAQUE:
                found.setdefault(instr.name, (number, instr))
    return found


def _unsure_functions(units: list[Unit]) -> Iterator[Problem]:
    for unit in units:
        function = unit.function
        if reason := function.guesses.unsure:
            span = unit.heading if function.name_span or not function.instrs else unit.span(0)
            yield Problem("unsure-reading", span, f"Nothing is reported or fixed in {function.name}: {reason}")


def _skipped_passages(lines: list[Line], numbers: list[int]) -> Iterator[Problem]:
    skipped = [number for number in numbers if lines[number].skipped in ("title", "prose")]
    for first, last in consecutive(skipped):
        yield Problem("skipped-text", Span(first, 0, last, len(lines[last].text)), "Skipped: this is not code")


def _unknown_word(reading: Reading, number: int, instr: Instr, newline: str) -> Problem:
    last = reading.lines[number].instrs[-1]
    what = "this value is" if instr.name in ASSIGNMENT_SIGNS else f"{shortened(instr.name)} does"
    effect = "assigns its result" if instr.only_computes else "may change anything"
    effect = effect if last.kind is Kind.OPAQUE else "may or may not jump"
    message = f"tacls does not know what {what}. It is taken to read its operands, and it {effect}"
    fixes = tuple(
        (f"Read {pattern} as {house}", lesson_line(pattern, house) + newline)
        for pattern, house in suggested_lessons(reading.sketches[number], instr, last.targets)
    )
    start, end = instr.name_range or instr.range or (0, 0)
    return Problem("opaque-statement", Span(number, start, number, end), message, fixes, _START_OF_FILE)
