"""One random program in every style. Python itself says what it does."""

import pytest

from tacls.read.document import Document
from tests.helpers.behaviour import Baseline, offered, optimized, outcome
from tests.helpers.damage import check_damage
from tests.helpers.exercise import exercise
from tests.helpers.programs import random_pseudo
from tests.helpers.programs.writers.pseudo import STYLES
from tests.read.pseudo import printed_by_python


def code_of(document):
    assert (document.program.language, document.program.errors, document.program.remarks) == ("pseudo", [], [])
    return [(each.kind, each.dest, each.args, each.targets) for each in document.units[0].function.instrs]


@pytest.mark.parametrize("seed", range(10))
def test_every_style_gives_the_same_code_and_it_runs_as_python_does(seed):
    python = Document.of(random_pseudo("python", seed))
    for style in STYLES:
        assert code_of(Document.of(random_pseudo(style, seed))) == code_of(python), style
    for words in (["1", "5"], ["4", "-3"]):
        assert outcome(python, words).output.split() == printed_by_python(python.source.text, words)


@pytest.mark.parametrize(("seed", "style"), list(enumerate(STYLES)))
def test_no_fix_changes_what_a_program_does(seed, style):
    document = Document.of(random_pseudo(style, seed))
    baseline = Baseline(document, runs=2)
    for action in offered(document):
        if action.safe:
            baseline.check(document.edited(action.edits), action.title)
    baseline.check(optimized(document), "opt")
    assert baseline.compared
    exercise(document.source.text, "tac")
    check_damage(document, seed, tries=2)
