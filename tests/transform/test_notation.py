"""A fix changes the characters it must, in the file's own notation."""

import pytest

from tests.helpers.behaviour import offered
from tests.helpers.fixtures import after_passes, document, fixed, printed


@pytest.mark.parametrize(
    ("before", "title", "after"),
    [
        ("FUNCTION main :\nt1 := #2 * #2\nWRITE t1", "Fold to 4", "FUNCTION main :\nt1 := #4\nWRITE t1"),
        ("(*, 2, 2, x)\n(print, x, _, _)", "Fold to 4", "(:=, 4, _, x)\n(print, x, _, _)"),
        ("x ←  6 × 7 ;  // why\nprint x", "Fold to 42", "x ←  42 ;  // why\nprint x"),
        (
            "(1) x = 1\n(2) x = 2\n(3) print x\n(4) if ? goto (2)",
            "Remove the dead",
            "(1) x = 2\n(2) print x\n(3) if ? goto (1)",
        ),
        (
            "100 print 1\n101 t1 = 1\n102 if ? goto 101\n103 goto 104",
            "Remove the dead",
            "100 print 1\n101 if ? goto 101\n102 goto 103",
        ),
        ("L: x = 1\nprint 2\nif ? goto L", "Remove the dead", "L:\nprint 2\nif ? goto L"),
        ("x = 1; print 2", "Remove the dead", "print 2"),
        ("x = 1  # keep me\nprint 2", "Remove the dead", "# keep me\nprint 2"),
        ("print 2\r\nx = 1", "Remove the dead", "print 2"),
        ("x = f()\nprint 2", "Remove the dead store to x, keeping the call", "f()\nprint 2"),
        ("read x\nL: x = x + 1\nif ? goto L\nprint 2", "Remove the dead", "read x\nL:\nif ? goto L\nprint 2"),
        ("if 1 < 2 goto L\nprint 1\nL: print 2", "Remove the unreachable", "goto L\nL: print 2"),
        ("x = y + 1\r\nprint x", "Declare y as input", "# inputs: y\r\nx = y + 1\r\nprint x"),
        ("# inputs: a\nprint a, y", "Declare y as input", "# inputs: a, y\nprint a, y"),
        ("read count\nprint cuont", "Change to count", "read count\nprint count"),
        ("func f()\n\tprint y\nend", "Initialise y", "func f()\n\ty = 0\n\tprint y\nend"),
    ],
)
def test_fix(before, title, after):
    assert fixed(before, title) == after


def test_edits_are_minimal():
    (action,) = offered(document("print 1\nx = 6 * 7  # answer\nx = f(x)\nprint x"))[:1]
    assert [(tuple(span), text) for span, text in action.edits] == [((1, 4, 1, 9), "42")]


def test_new_lines_end_as_the_others_do():
    text = after_passes("read a\r\nL: x = a * a\r\nprint x\r\nif ? goto L", "licm")
    assert text.count("\n") == text.count("\r\n") == 4
    assert text.endswith("goto L")


def test_a_comment_moves_with_its_statement():
    text = after_passes("read a\nL:\nx = a * a  # square\nprint x\nif ? goto L\n", "licm")
    assert text == "read a\nx = a * a  # square\nL:\nprint x\nif ? goto L\n"


def test_equal_values_are_found_through_a_join_without_phi():
    text = "read a\nif ? goto L\nx = a + 1\ny = x + 2\ngoto M\nL: x = a * a\ny = x + 2\nM: z = 2 + x\nprint y, z"
    assert "M: z = y\n" in after_passes(text, "gvn")


def test_a_load_reads_what_was_just_stored():
    assert "y = x\n" in after_passes("read x\na[0] = x\ny = a[0]\nprint y", "gvn")


def test_a_critical_edge_is_split_without_leaving_a_needless_jump():
    text = after_passes("read a\nif ? goto L\nx = a * a\nprint x\nL: y = a * a\nprint y\n", "pre")
    assert after_passes(text, "clean-cfg") == text


def test_numbers_out_of_order_never_send_a_jump_elsewhere():
    text = "(1) read a\n(2) L: if a > 3 goto (10)\n(5) a = a + 1\n(4) goto L\n(9) print a\n"
    assert printed(after_passes(text), words="0") == []
