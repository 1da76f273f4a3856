"""Exercises and comparisons on real programs."""

from itertools import islice

import pytest

from tacls.analyse.catalog import ANALYSES
from tacls.grade.sheets import Asked, checked_marks, filled, with_blanks
from tests.corpus import bril_cases, cmm_cases, decaf_cases, files, load, needs_corpus
from tests.helpers.behaviour import optimized
from tests.helpers.comparing import compared, searched
from tests.helpers.mutants import mutants

pytestmark = needs_corpus
LISTINGS = files("listings/*.tac") + files("tac/*/*") + files("textbook/*.t[ao][cy]")
RECORDED = [case for case in bril_cases("benchmarks") + cmm_cases() + decaf_cases() if case.runs]


@pytest.mark.parametrize("path", LISTINGS, ids=lambda path: path.name)
def test_a_listing_takes_blanks_and_equals_its_optimised_form(path):
    document = load(path)
    if document.program.errors or path.name == "notes-125.tac":  # there a remark in brackets must end its line
        pytest.skip("tacls refuses to add blanks to it")
    for name, by_block, sides in (("reaching", True, ["gen"]), ("available", False, ["in", "out"])):
        sheet = with_blanks(document, document.units, Asked(ANALYSES[name], sides, by_block))
        assert {mark.status for mark in checked_marks(filled(sheet, is_key=True))} == {"right"}
    assert searched(document, optimized(document), runs=60, max_steps=20_000)["difference"] is None


@pytest.mark.parametrize("case", RECORDED[::6], ids=lambda case: case.path.name)
def test_opt_passes_and_a_mutant_that_fails_a_recorded_run_is_caught(case):
    document = case.document()
    assert compared(document, optimized(document), runs=60, max_steps=100_000)["difference"] is None
    failing = (each for _, each in islice(mutants(document, 1), 10) if case.is_failed_by(each, document))
    for mutant in islice(failing, 1):
        assert compared(document, mutant, runs=1_500)["verdict"] == "differs"
