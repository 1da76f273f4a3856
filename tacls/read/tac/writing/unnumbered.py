"""Spells edits in a listing whose statements have numbers that it does not print.

The numbers are written in, the edits are spelled as in any numbered listing, and the numbers are taken out again.
"""

import re
from collections.abc import Callable

from tacls.read.front_end import Changes
from tacls.read.tac.parsed_listing import ParsedListing
from tacls.represent.ir.edits import Unspellable
from tacls.represent.text.diffing import text_edits
from tacls.represent.text.source import Source, TextEdit

_WRITTEN_IN = re.compile(r"^(\d+): ")


def spell_unnumbered(
    program: ParsedListing, changes: Changes, parse: Callable[[Source], ParsedListing]
) -> list[TextEdit]:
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
