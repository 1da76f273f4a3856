"""The smallest forms of texts on which fuzzing and differential runs found a fault."""

import pytest

from tacls.read.document import Document
from tacls.transform.to_tac import lower
from tests.helpers.exercise import exercise
from tests.helpers.fixtures import after_passes, findings, fixed, printed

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


def test_a_block_that_a_phi_function_counts_on_is_not_emptied():
    text = "read c\nif c goto B2\ngoto B3\nB2: x = c + 2\nB3: x = phi(1, 2)\nprint x\n"
    assert after_passes(text, "dce") == text


def test_numbers_out_of_order_never_send_a_jump_elsewhere():
    text = "(1) read a\n(2) L: if a > 3 goto (10)\n(5) a = a + 1\n(4) goto L\n(9) print a\n"
    assert printed(after_passes(text), words="0") == []


def test_a_dead_store_goes_together_with_the_dead_load_that_reads_it():
    text = "a = 1\np = &a\nb = *p\nprint 0\n"
    assert fixed(text, "Remove the dead store to a") == "p = &a\nprint 0\n"


def test_an_open_backtick_starts_no_string():
    assert findings("`: if 1 >= 0 goto L\nL: nop") == [(1, "syntax-error")]
