"""Random programs, printed in randomly composed notations, read back to the same behaviour."""

import random

import pytest

from tacls.read.document import Document
from tacls.represent.text.source import Span, TextEdit
from tests.helpers.behaviour import Baseline, optimized
from tests.helpers.programs import plain_statements
from tests.helpers.programs.notations import in_random_notation


def both(seed):
    lines = plain_statements(seed)
    return Baseline(Document.of("\n".join(lines)), runs=3), Document.of(in_random_notation(lines, seed))


def is_sure(document):
    return not any(unit.function.guesses.doubt for unit in document.units)


def check_reading(seed):
    """Whether the reader was sure. If it was not, it may be wrong, but then it must change nothing."""
    house, foreign = both(seed)
    assert not foreign.program.errors, (foreign.program.errors, foreign.source.text)
    assert not foreign.program.notation()["opaque"], foreign.source.text
    if is_sure(foreign):
        house.check(foreign, "reading")
    return is_sure(foreign)


def check_rewrites(seed):
    """Whether a run was compared."""
    house, foreign = both(seed)
    if not is_sure(foreign):
        return False
    for passes in (None, ["cse", "pre", "licm"]):
        result = optimized(foreign, passes)
        house.check(Document.of(result.source.text), f"{passes} on\n{foreign.source.text}")
        if all(line.is_row for line in foreign.program.lines if line.instrs):
            assert all(line.is_row for line in result.program.lines if line.instrs), result.source.text
    return house.compared > 0


def test_the_same_behaviour_is_read_back():
    assert sum(map(check_reading, range(200))) >= 190


def test_rewrites_keep_the_behaviour_and_the_notation():
    assert sum(map(check_rewrites, range(25))) >= 20


@pytest.mark.parametrize("seed", range(25))
def test_a_half_typed_line_does_not_change_how_the_rest_is_read(seed):
    document = both(seed)[1]
    lines, texts = document.program.lines, document.source.lines
    code = [at for at, line in enumerate(lines) if any(instr.is_statement for instr in line.instrs)]
    typed, at = texts[random.Random(seed).choice(code)], code[-1] + 1

    def meanings(lines):
        return [[(each.kind, each.dest, each.args, each.targets) for each in line.instrs] for line in lines]

    for length in range(len(typed)):
        after = document.edited([TextEdit(Span(at, 0, at, 0), typed[:length] + "\n")]).program.lines
        assert meanings(after[:at] + after[at + 1 :]) == meanings(lines), typed[:length]
