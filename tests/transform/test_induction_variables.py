"""A counter that only indexes arrays and ends its loop goes altogether."""

import re

import pytest

from tests.helpers.behaviour import observed, optimized, outcome
from tests.helpers.commands import PROJECT
from tests.helpers.fixtures import after_passes, document, printed

every_way = pytest.mark.parametrize("passes", [None, "eliminate-ivs", "strength-reduce,eliminate-ivs"])

# The float literal means that n, which comes from outside, may be a float too.
SUM_OF_FLOATS = """
    # inputs: n, A
    s = 0.5
    i = 0
    L: t1 = i * 8
    t2 = A[t1]
    s = s + t2
    i = i + 1
    if i < n goto L
    print s
"""


def has_counter(text):
    return bool(re.search(r"\bi\b", text))


@every_way
@pytest.mark.parametrize("n", ["-1", "0", "3", "2.5", "2.0000000000000004"])
def test_a_bound_that_may_be_a_float(passes, n):
    before = document(SUM_OF_FLOATS)
    after = optimized(before, passes and passes.split(","), assume_no_overflow=True)
    assert not has_counter(after.source.text)
    settings = {"n": n, "A[0]": "1.5", "A[8]": "20", "A[16]": "300", "A[24]": "4000"}
    runs = [outcome(each, [], settings=settings) for each in (before, after)]
    assert runs[0].fault is None
    assert observed(runs[0]) == observed(runs[1])


@every_way
def test_the_example(passes):
    caller = "func main()\nv[0] = 2\nv[8] = 3\nv[16] = 9\nx = dot(v, v, 2)\nprint x\nend\n"
    text = (PROJECT / "examples/dot-product.tac").read_text() + caller
    after = after_passes(text, passes, assume_no_overflow=True)
    assert not has_counter(after)
    assert printed(after) == ["13"]


@every_way
def test_a_known_range_needs_no_flag(passes):
    text = "i = 1\nL: t1 = 4 * i\nprint t1\nt2 = i + 1\ni = t2\nif i <= 20 goto L\n"
    assert not has_counter(after_passes(text, passes))


def test_a_loop_with_two_tests():
    text = "read n\ni = 0\nL: t1 = 4 * i\nprint t1\nif i == n goto M\ni = i + 1\nif i < 9 goto L\nM: print n\n"
    assert not has_counter(after_passes(text, "eliminate-ivs", assume_no_overflow=True))


def test_without_the_flag_the_pass_changes_nothing():
    assert after_passes(SUM_OF_FLOATS, "eliminate-ivs") == document(SUM_OF_FLOATS).source.text


def test_a_start_that_is_not_known_stays():
    text = "read i\nL: t1 = i * -2\nprint t1\ni = i + 1\nif i < 9 goto L\n"
    after = after_passes(text, "eliminate-ivs", assume_no_overflow=True)
    assert after.startswith("read i\n   t2 = i * -2\n")
    assert "if t2 > -18 goto L" in after


@pytest.mark.parametrize(
    "program",
    [
        "read n; i = 0; L: t1 = i * 8; print t1, i; i = i + 1; if i < n goto L",
        "read n; i = 0; L: t1 = i * 8; print t1; i = i + 1; if i < n goto L; print i",
        "read n; read k; i = 0; L: t1 = i * k; print t1; i = i + 1; if i < n goto L",
        "read n; i = 0; L: t1 = i * 8; print t1; t2 = i + 1; i = t2; print t2; if i < n goto L",
        "read n; n = n * 0.5; i = 0; L: t1 = i * 8; print t1; i = i + 1; if i < n goto L",
        "read n; i = 0.5; L: t1 = i * 8; print t1; i = i + 1; if i < n goto L",
        # For n = 1e-20, 8 * n + 8 would be rounded to 8.
        "read n; print 0.5; i = -1; t = 0; L: print t; i = i + 1; t = t + 8; if i < n goto L",
    ],
)
def test_refusal(program):
    text = program.replace("; ", "\n")
    assert after_passes(text, "eliminate-ivs", assume_no_overflow=True) == text
