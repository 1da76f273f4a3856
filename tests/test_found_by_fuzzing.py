"""The smallest forms of texts on which fuzzing and differential runs found a fault."""

import pytest

from tacls.document import Document
from tacls.lowering import lower
from tests.exercise import exercise
from tests.fixtures import fixed, printed

TEXTS = [
    ("bril", "@main { .top: i: int = id unset; go: bool = eq i i; print i; br go .top .out; .out: }"),
]


@pytest.mark.parametrize(("language", "text"), TEXTS)
def test_all_that_tacls_does(language, text):
    for variation in range(25):  # each tries another sample of the features
        exercise(text + "\n" * variation, language)


def test_a_cycle_of_dead_stores_in_a_function_with_an_error():
    text = "x = = 1\nt1 = 0\nL: t1 = t1 + 1\nif ? goto L\nprint 1\n"
    assert fixed(text, "Remove the dead store to t1") == "x = = 1\nL:\nif ? goto L\nprint 1\n"


def test_ssa_keeps_main_as_the_start_after_global_declarations():
    assert printed(lower(Document.of("GLOBAL_DEC g 4\nFUNCTION main :\nWRITE #1"), ssa=True)) == ["1"]
