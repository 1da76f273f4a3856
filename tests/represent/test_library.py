"""The functions that a run supplies, as TAC calls them. tests/read/toy compares them with gcc's."""

import pytest

from tacls.represent.ir.floats import read_single, shortest_text, single
from tests.helpers.commands import output, tacls


def ran(text, stdin, tmp_path, *flags):
    (path := tmp_path / "a.tac").write_text(text)
    return tacls("run", path, *flags, stdin=stdin)


@pytest.mark.parametrize(
    ("text", "stdin", "expected"),
    [
        ("read a\nb = getchar()\nc = getchar()\nprint a, b, c", "7 x", "7 32 120\n"),
        ("read a\nread b\nprint a, b", "\ufeff1\u00a02", "1 2\n"),
        ('n = scanf("%d,%f", &a, &b)\nm = scanf("%d", &a)\nprint n, a, b, m', "1,0.1\n", "2 1 0.1 -1\n"),
        ('printf("%x|%5s|%d\\n", -1, "\\101\\x42", 2.5)', "", "ffffffffffffffff|   AB|2\n"),
        ("x = (float32) 0.1\nprint x", "", "0.10000000149011612\n"),
        ("x = sqrt(2)\ny = x - x\nprint y", "", "0.0\n"),
        ('putf(1.5)\nputf("%d", 2)', "", "1.52"),
    ],
)
def test_calls(text, stdin, expected, tmp_path):
    assert ran(text, stdin, tmp_path) == (0, expected, "")
    assert ran(output("opt", "-", stdin=text), stdin, tmp_path).out == expected


@pytest.mark.parametrize(
    ("text", "stdin", "message"),
    [
        ("x = getint()", "", "reads more input than there is"),
        ("x = getint()", "abc", "reads an integer, but the input has none here"),
        ("putint(1, 2)", "", "putint takes 1 argument, not 2"),
        ("puts(1)", "", "puts takes an array, not an integer"),
        ('printf("%d")', "", "printf has no suitable argument for %d"),
        ('printf("%y")', "", "printf has no conversion %y"),
        ('printf("%999999999d", 1)', "", "over the limit"),
        ('scanf("%d")', "1", "scanf has no argument for %d"),
        ("assert(0)", "", "line 1: this assertion fails"),
    ],
)
def test_faults(text, stdin, message, tmp_path):
    finished = ran(text, stdin, tmp_path)
    assert finished.status == 1
    assert message in finished.err


@pytest.mark.parametrize(
    ("text", "result"), [("return 300", 300), ("print 1", 0), ("f()\nreturn 1\nfunc f()\nexit(4)\nend", 4)]
)
def test_the_result_is_written_on_request(text, result, tmp_path):
    assert ran(text, "", tmp_path, "--result")[::2] == (0, f"result: {result}\n")
    assert ran(text, "", tmp_path).err == ""


def test_a_float_is_rounded_once():
    just_over_halfway = "1.00000005960464477539062500000000001"
    assert (single(float(just_over_halfway)), read_single(just_over_halfway)) == (1, 1 + 2**-23)
    assert [shortest_text(single(each)) for each in (0.1, 16777216, 1e-45)] == ["0.1", "16777216.0", "1e-45"]
