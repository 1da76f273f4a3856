"""Random programs with pointers, structs and all the integer types. benchmarks/pointers_against_gcc.py tries more."""

from tests.helpers.batches import Trial, outcomes, tried
from tests.helpers.gcc import needs_gcc
from tests.helpers.programs.pointers import random_pointers

pytestmark = needs_gcc


def test_gcc_agrees_and_no_warning_is_false():
    trials = tried(map(random_pointers, range(8)))
    assert [(trial.text, trial.failures) for trial in trials if trial.failures] == []
    assert sum("opt" in trial.rewritten for trial in trials) > 4


def test_a_broken_program_does_not_spoil_its_batch():
    bodies = ['printf("a"); return 3;', "return undeclared;", "abort();", 'printf("b"); return 0;']
    first, unbuilt, aborted, last = outcomes([f"int main(void) {{ {body} }}" for body in bodies])
    assert (first, aborted, last) == ((3, b"a"), (-6, b""), (0, b"b"))
    assert "undeclared" in unbuilt[0]


def test_the_comparison_notices_a_difference_and_a_warning():
    trial = Trial('int main(void) { int x; if (getchar() == 1) putchar(x); puts("a"); }', ["run", "check"], False)
    trial.compare({trial.text: (0, b"b\n")})
    assert [failure.stage for failure in trial.failures] == ["check", "run"]
