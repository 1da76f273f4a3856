"""A fix is written in the file's own notation, or is not offered."""

import pytest

from tests.helpers.fixtures import after_passes, fixed, titles
from tests.read.tac.notation.test_reading import text_of


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "| 0 | *  | a    | b    | t1 |;; | 1 | *  | a    | b    | t2 |;; | 2 | +  | t1   | t2   | x  |",
            "| 1 | =  | t1   |      | t2 |",
        ),
        ("* a b t1;; * a b t2;; + t1 t2 t3;; = t3 NULL x", "= t1 NULL t2"),
        ("MUL t1, a, b;; MUL t2, a, b;; ADD t3, t1, t2;; MOV x, t3", "MOV t2, t1"),
        ("mult r1, r2 => r3;; mult r1, r2 => r4;; loadI 1 => r5;; add r3, r4 => r6", "i2i r3 => r4"),
        (
            "('*', 'a', 'b', 't1');; ('*', 'a', 'b', 't2');; ('=', 't2', '', 'x');; ('+', 't1', 'x', 'y')",
            "('=', 't1', '', 't2')",
        ),
        ("t1 = a Times b;; t2 = a Times b;; x = t1 Plus t2", "t2 = t1"),
    ],
)
def test_a_common_subexpression(before, after):
    assert fixed(text_of(before), "Reuse").split("\n")[1] == after


def test_a_table_is_renumbered():
    rows = ["| 7 | = | 1 | | t1 |", "| 8 | in | | | x |", "| 9 | j< | x | 0 | 8 |", "| 10 | out | x | | |"]
    assert after_passes("\n".join(rows), "dce").split("\n") == [
        "| 7 | in | | | x |",
        "| 8 | j< | x | 0 | 7 |",
        "| 9 | out | x | | |",
    ]


def test_numbers_that_are_not_printed_are_kept_right():
    before = "t1 = 5;; read k;; if k < 3 goto 5;; goto 7;; k = k + 1;; goto 3;; print k"
    assert after_passes(text_of(before), "dce") == text_of(
        "read k;; if k < 3 goto 4;; goto 6;; k = k + 1;; goto 2;; print k"
    )


def test_iloc_takes_a_constant_only_where_it_has_a_form_for_one():
    after = after_passes("loadI 2 => r1\nread r2\nadd r1, r1 => r3\nadd r2, r3 => r4\nwrite r4")
    assert after == "read r2\nloadI 4 => r3\nadd r2, r3 => r4\nwrite r4"


def test_a_name_that_is_read_and_assigned_at_once_is_not_half_replaced():
    assert after_passes("read y\nx = y\nx += 1\nprint x", "copy-prop") == "read y\nx = y\nx = y + 1\nprint x"


def test_no_triple_comes_or_goes():
    assert [title for title in titles("(0) (+, 1, 2)\n(1) (*, 3, 4)\n(2) (=, x, (1))") if "Remove" in title] == []


def test_popparams_goes_with_its_call():
    text = "return\nPushParam 1 ;\nLCall _PrintInt ;\nPopParams 4 ;\n"
    assert after_passes(text, "dce") == "return\n"


def test_a_comment_after_a_row_stays_a_comment():
    assert (
        after_passes("LDC T0, 2  ; unused\nLDC T1, 3  ; three\nOUT T1", "dce") == "; unused\nLDC T1, 3  ; three\nOUT T1"
    )


def test_a_jump_over_a_function_stays():
    text = "1: jump 5\n2: funcstart f\n3: ret 1\n4: funcend f\n5: out 2"
    assert after_passes(text) == text


def test_counts_above_a_listing_are_not_renumbered():
    assert after_passes("4\n16\n000: t1 = 1\n001: print 2", "dce") == "4\n16\n000: print 2"
