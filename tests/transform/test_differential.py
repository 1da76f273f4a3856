"""Random programs run the same after every kind of change. benchmarks/differential.py tries many more."""

import shutil
import subprocess

import pytest

from tacls.diagnose.fixes.fix_all import fix_all
from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.transform.to_tac import as_house_tac
from tests.helpers import behaviour
from tests.helpers.behaviour import Baseline, inputs, optimized, outcome, random_document

every_language = pytest.mark.parametrize("language", ["tac", "toy", "bril"])


@every_language
@pytest.mark.parametrize(("check", "programs"), [("pipeline", 35), ("passes", 15), ("actions", 5)])
def test_runs_are_the_same(language, check, programs):
    compared = sum(getattr(behaviour, f"check_{check}")(language, seed).compared for seed in range(programs))
    assert compared > programs


@every_language
def test_algebra_runs_the_same(language):
    baselines = [behaviour.check_pipeline(f"algebra in {language}", seed) for seed in range(25)]
    used = {name for baseline in baselines for name in baseline.passes_used}
    assert {"cancel", "reassociate", "factor", "distribute", "reorder"} <= used


@every_language
@pytest.mark.parametrize("ssa", [False, True])
def test_lowered_programs_print_the_same(language, ssa):
    compared = 0
    for seed in range(35):
        document = random_document(language, seed)
        lowered = Document.of(as_house_tac(document, ssa))
        for words, before in Baseline(document).runs:
            after = outcome(lowered, words, 100_000)
            assert (after.fault, after.output) == (None, before.output), f"seed {seed}"
            compared += bool(before.output)
    assert compared > 35


@every_language
def test_formatting_is_idempotent_and_changes_only_spaces(language):
    runs = 0
    for seed in range(60):
        document = random_document(language, seed)
        formatted = Document(language, document.formatted())
        assert formatted.formatted().text == formatted.source.text
        assert "".join(formatted.source.text.split()) == "".join(document.source.text.split())
        baseline = Baseline(document, runs=1)
        baseline.check(formatted, "formatting")
        runs += len(baseline.runs)
    assert runs > 30


PRELUDE = """#include <stdio.h>
#include <stdbool.h>
static int input(void) { int value = 0; return scanf("%d", &value) == 1 ? value : 0; }
static void print(int value) { printf("%d\\n", value); }
"""


@pytest.mark.skipif(not shutil.which("gcc"), reason="there is no C compiler")
@pytest.mark.parametrize("seed", range(20))
def test_toy_means_what_c_means(seed, tmp_path):
    document = random_document("toy" if seed % 4 else "recursion in toy", seed)
    runs = Baseline(document).runs
    assert runs
    for version in (document, fix_all(document, Settings()), optimized(document)):
        compiler = ["gcc", "-fwrapv", "-w", "-xc", "-", "-o", tmp_path / "program"]
        subprocess.run(compiler, input=PRELUDE + version.source.text, text=True, check=True)
        for words, result in runs:
            ran = subprocess.run(tmp_path / "program", input=" ".join(words), text=True, capture_output=True)
            assert ran.stdout == result.output


def test_only_a_run_of_a_changed_program_counts_as_compared():
    working, faulty = (Baseline(Document.of(f"x = 6 / {divisor}\nprint x")) for divisor in (2, 0))
    working.check(working.document, "no change")
    faulty.check(Document.of("print 3"), "no run")
    assert working.compared == faulty.compared == 0
    working.check(Document.of("print 3"), "folding")
    assert working.compared == len(working.runs) == 4


def test_the_comparison_notices_a_wrong_rewrite():
    baseline = Baseline(Document.of("read a\nx = a * 2\nprint x"))
    assert [words for words, _ in baseline.runs] == list(map(inputs, range(4)))
    with pytest.raises(AssertionError):
        baseline.check(Document.of("read a\nx = a + 2\nprint x"), "a wrong rewrite")
