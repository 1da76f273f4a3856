"""Renumbers a listing after statements come and go, and keeps every jump on its statement.

The speller leaves marks in the text for what only this step can know.
"""

import re
from collections import Counter
from collections.abc import Callable

from tacls.read.front_end import Changes
from tacls.read.parsing.look_alikes import plain
from tacls.read.tac.notation.reader import Reading
from tacls.read.tac.notation.sketches import without_colours
from tacls.read.tac.parsed_listing import ParsedListing
from tacls.read.tac.reading.functions import numbers_in, step_of
from tacls.read.tac.reading.lines import NUMBER
from tacls.read.tac.reading.segments import Segment
from tacls.read.writing.text_changes import BLOCK_COMMENT, GAP, Splicer, closed_up
from tacls.represent.ir.edits import Unspellable
from tacls.represent.text.diffing import line_edits, text_edits
from tacls.represent.text.source import Source, TextEdit

NEW = "\ud801"  # starts a row that needs a number
_USE = re.compile("\ud802(.*?)\ud802")
_DEFINITION = re.compile("\ud803(.*?)\ud803")
_NO_CODE = re.compile(r"\s*(?:$|#(?!\w+\s*:?=)|//(?!\s*,)|/\*|;|←)")

_WRITTEN_IN = re.compile(r"^(\d+): ")


def use(label: str) -> str:
    """Stands for the number that `label`, a former number or a fresh name, ends up with."""
    return f"\ud802{label}\ud802"


def definition(label: str) -> str:
    return f"\ud803{label}\ud803"


def renumbered(splicer: Splicer, reading: Reading, segments: list[Segment]) -> list[TextEdit]:
    rows = {touched.start: replacement for touched, replacement in splicer.groups()}
    owners = {segment.line + offset: segment for segment in segments for offset in range(len(segment.lines))}
    listing = _Listing(splicer.source.lines, reading)
    for number in sorted(owners):
        own = rows.get(number, [splicer.source.lines[number]])
        segment = owners[number]
        listing.enter(segment, number)
        rows[number] = [new for row in own for new in listing.numbered(row, number)]
        if number == segment.line + len(segment.lines) - 1:
            listing.leave()
    resolved = {number: closed_up(listing.resolved(row, owners[number]) for row in rows[number]) for number in owners}
    return line_edits(splicer.source, resolved)


class _Listing:
    def __init__(self, texts: list[str], reading: Reading) -> None:
        self._reading = reading
        self._lines = lines = reading.lines
        self._step = step_of(numbers_in(tuple(lines)))
        # A model of the number field for each count of digits keeps the statements in their column.
        fields = [(line.number, texts[at]) for at, line in enumerate(lines) if line.number]
        self._models = {len(field["digits"]): (field, text) for field, text in reversed(fields)}
        padded = (field["digits"] for field, _ in fields if field["digits"][0] == "0" and field["digits"] != "0")
        self._width = len(next(padded, ""))
        self._next = int(fields[0][0]["digits"])
        self._shift = self._last_old = 0
        self._column = ""  # a block column whose statement is gone
        self._function = -1
        self._waiting: dict[int, list[str]] = {}  # by function: the labels of its next statement
        self._numbers: dict[tuple[int, str], int] = {}
        self._given: Counter[tuple[int, str]] = Counter()  # how many statements of a function have each number
        self._after_last: dict[int, int] = {}

    def enter(self, segment: Segment, line: int) -> None:
        self._function = segment.line
        own = numbers_in(segment.lines) if line == segment.line else []
        if own and own[0] <= self._last_old:  # each function counts from its own start
            self._shift, self._next = 0, own[0]

    def leave(self) -> None:
        self._after_last.setdefault(self._function, self._next)

    def numbered(self, row: str, line: int) -> list[str]:
        waiting = self._waiting.setdefault(self._function, [])
        waiting += _DEFINITION.findall(row)
        row = _DEFINITION.sub(GAP, row)
        bare = self._reading.frame.removed(row)
        field = NUMBER.match(plain(without_colours(bare))) if self._lines[line].number else None
        head, body = (bare[: field.end("head")], bare[field.end() :]) if field else ("", row.removeprefix(NEW))
        if field:
            self._last_old = int(field["digits"])
            waiting.append(str(self._last_old))
        code = re.sub(BLOCK_COMMENT, "", body.replace(GAP, ""))
        if (GAP in row or not field) and _NO_CODE.match(code):
            if field:
                self._shift -= self._step
                if ":" not in head:
                    self._column, head = head.rstrip() or self._column, " " * len(head)
            return [head + body]
        if not field and not row.startswith(NEW):
            if not (waiting and self._is_code(code)):
                return [row]
            if any(self._reading.frame):
                raise Unspellable
            body = body.lstrip()  # something jumps here now, so it needs a number
        number = self._last_old + self._shift if field else self._next
        if number < 0:
            raise Unspellable
        self._given[self._function, str(number)] += 1
        self._shift += 0 if field else self._step
        self._next, self._after_last[self._function] = number + self._step, number + 1
        for label in waiting:
            self._numbers.setdefault((self._function, label), number)
        waiting.clear()
        head, self._column = head if head.strip() else self._column.ljust(len(head)), ""
        digits = str(number).zfill(self._width)
        if field and bare != row:
            return [row[: field.start("digits")] + digits + row[field.end("digits") :]]
        if field and len(digits) == len(field["digits"]):
            return [head + row[field.end("head") : field.start("digits")] + digits + row[field.end("digits") :]]
        model, text = self._models.get(len(digits)) or self._models[max(self._models)]
        if ":" not in head:
            blank = model["head"] if not model["head"].strip() else " " * len(model["head"])
            head = (head.rstrip() + " ").ljust(len(blank)) if head.strip() else blank
        number_field = (model["open"] or "") + digits + text[model.end("digits") : model.end("close")]
        return [head + number_field + (model["gap"] or " ") + body]

    def resolved(self, row: str, segment: Segment) -> str:
        def number(match: re.Match[str]) -> str:
            known = self._numbers.get((segment.line, match[1]))
            if known is not None:
                return unambiguous(str(known), 1)
            old = numbers_in(segment.lines)
            leaves = match[1] in (*self._waiting[segment.line], str(old[-1] + 1), str(old[-1] + step_of(old)))
            unmoved = self._after_last[segment.line] == old[-1] + 1 and match[1].isdecimal() and int(match[1]) > old[-1]
            return unambiguous(str(self._after_last[segment.line]) if leaves and not unmoved else match[1], 0)

        def unambiguous(target: str, statements: int) -> str:
            """Numbers that were out of order can collide."""
            if self._given[segment.line, target] != statements:
                raise Unspellable
            return target

        return _USE.sub(number, row)

    def _is_code(self, text: str) -> bool:
        return any(instr.is_statement for instr in self._reading.read(_USE.sub("1", text)).instrs)


def spell_unnumbered(
    program: ParsedListing, changes: Changes, parse: Callable[[Source], ParsedListing]
) -> list[TextEdit]:
    """For a listing whose statements have numbers that it does not print.

    The numbers are written in, the edits are spelled as in any numbered listing, and the numbers are taken out again.
    """
    numbering, source = program.numbering, program.source
    assert numbering
    rows = zip(numbering.numbers(program.lines), source.lines, strict=True)
    numbered = parse(Source([text if number is None else f"{number}: {text}" for number, text in rows], source.ends))
    if numbered.numbering or _shape(numbered) != _shape(program):
        raise Unspellable
    twin = dict(zip(program.units, numbered.units, strict=True))
    edited = numbered.source.edited(numbered.spell([(twin[unit], edits) for unit, edits in changes]))
    result = Source([_WRITTEN_IN.sub("", text) for text in edited.lines], edited.ends)
    # The jumps are right only if counting gives each line the number that it has just lost.
    written = [match and int(match[1]) for match in map(_WRITTEN_IN.match, edited.lines)]
    counted = numbering.numbers(lines := parse(result).lines)
    if any(line.instrs and number != wanted for line, number, wanted in zip(lines, counted, written, strict=True)):
        raise Unspellable
    return text_edits(source, result)


def _shape(program: ParsedListing) -> object:
    return [[instr.kind for instr in unit.function.instrs] for unit in program.units]
