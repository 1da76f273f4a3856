"""Tells the user where the reading rests on less than the grammar: unknown words, skipped text, and doubts."""

from itertools import groupby
from string import ascii_lowercase

from tacls.ir.instructions import Instr, Kind
from tacls.ir.program import Problem, Unit
from tacls.languages.tac.lines import Line
from tacls.languages.tac.notation.items import is_operand
from tacls.languages.tac.notation.phrases import ASSIGNMENT_SIGNS
from tacls.languages.tac.notation.reader import Reading
from tacls.languages.tac.notation.rows import is_blank
from tacls.languages.tac.notation.sketches import Sketch
from tacls.languages.tac.notation.teaching import lesson_line
from tacls.support.words import shortened
from tacls.text.diffing import spliced
from tacls.text.source import Span

_START = Span(0, 0, 0, 0)


def remarks_on(reading: Reading, notable: list[int], units: list[Unit], newline: str) -> list[Problem]:
    lines, found = reading.lines, []
    for unit in units:
        if reason := unit.function.guesses.unsure:
            span = unit.heading if unit.function.name_span or not unit.function.instrs else unit.span(0)
            found.append(
                Problem("unsure-reading", span, f"Nothing is reported or fixed in {unit.function.name}: {reason}")
            )
    skipped = [at for at in notable if lines[at].skipped in ("title", "prose")]
    for _, run in groupby(enumerate(skipped), lambda pair: pair[1] - pair[0]):
        numbers = [at for _, at in run]
        span = Span(numbers[0], 0, numbers[-1], len(lines[numbers[-1]].text))
        found.append(Problem("skipped-text", span, "Skipped: this is not code"))
    for word, (at, instr) in opaque_words(lines, notable).items():
        span = Span(
            at, *(instr.name_range or instr.range or (0, 0))[:1], at, (instr.name_range or instr.range or (0, 0))[1]
        )
        jumps = lines[at].instrs[-1].kind is not Kind.OPAQUE
        effect = "may or may not jump" if jumps else "may change anything"
        what = "this value is" if word in ASSIGNMENT_SIGNS else f"{shortened(word)} does"
        message = f"tacls does not know what {what}. It is taken to read its operands, and it {effect}"
        lessons = _lessons(reading.sketches[at], lines[at], instr)
        fixes = tuple(
            (f"Read {pattern} as {house}", lesson_line(pattern, house) + newline) for pattern, house in lessons
        )
        found.append(Problem("opaque-statement", span, message, fixes, _START))
    return found


def opaque_words(lines: list[Line], notable: list[int]) -> dict[str, tuple[int, Instr]]:
    """Each with the line where it first stands."""
    found: dict[str, tuple[int, Instr]] = {}
    for at in notable:
        for instr in lines[at].instrs if lines[at].is_translated else ():
            if instr.kind is Kind.OPAQUE:
                found.setdefault(instr.name, (at, instr))
    return found


def _lessons(sketch: Sketch, line: Line, instr: Instr) -> list[tuple[str, str]]:
    """The statement with holes for its operands, and the meanings that fit so many."""
    code, last = sketch.parts.statement, line.instrs[-1]
    start, end = instr.name_range or (0, 0)
    items = [item for item in sketch.parts.items if item.end <= code.end and is_operand(item) and not is_blank(item)]
    items = [item for item in items if not start <= item.start < end and item.text.lower() not in ("goto", "go", "to")]
    if (
        len(items) > len(ascii_lowercase)
        or not instr.name.replace("*", "a").replace("/", "a").strip("@.")[:1].isalpha()
    ):
        return []
    holes = {
        item: "$L" if item.text in last.targets else f"${letter}"
        for item, letter in zip(items, ascii_lowercase, strict=False)
    }
    pattern = " ".join(
        spliced(code.text, [(item.start, item.end, hole) for item, hole in holes.items()], code.start).split()
    )
    result = next((hole for item, hole in holes.items() if (item.start, item.end) == instr.dest_range), None)
    values = [hole for hole in holes.values() if hole not in ("$L", result)]
    function = "".join(char for char in instr.name if char.isalnum() or char == "_") or {"**": "pow"}.get(
        instr.name, "floordiv"
    )
    call = f"{function}({', '.join(values)})"
    if "$L" in holes.values():
        tests = [f"if {values[0]}", f"ifFalse {values[0]}"] if len(values) == 1 else []
        tests += [f"if {values[0]} {op} {values[1]}" for op in ("<", "==", ">")] if len(values) == 2 else []
        meanings = [f"{test} goto $L".strip() for test in tests or [""] * (not values)]
    elif result:
        meanings = [f"{result} = {value}" for value in (call, *values[: len(values) == 1])]
    elif len(values) == 1:
        meanings = [f"{word} {values[0]}" for word in ("param", "print", "read")]
    elif len(values) == 2:
        meanings = ["$a = $b", "$b = $a", call]
    else:
        meanings = [call] if values else ["nop", "halt"]
    return [(pattern, house) for house in meanings]
