"""Where another reading is plausible, nothing is reported or removed that depends on ours."""

import pytest

from tests.helpers.commands import output, tacls
from tests.helpers.fixtures import document, findings
from tests.read.tac.notation.test_reading import text_of

LEFT_ALONE = {
    "a result register": "f:;; eax = 7;; return;; main:;; call f;; return 0",
    "a function's own name": "odd: FPARAM n;; odd = n % 2;; return;; main: return 0",
    "a global that one function sets": "set:;; g = 5;; return;; main:;; g = 1;; call set;; print g",
    "a parameter that may be a global": "_down:;; BeginFunc 4;; count = count - 1;; EndFunc",
    "uncalled functions": "method_one:;; return 1;; method_sum:;; t0 = p + q;; return t0",
    "a function that only assigns": "main:;; x = 1;; y = 2",
    "an opaque statement": "# inputs: a;; x = a + 1;; j = 1;; swap a;; y = a + 1;; print x, y",
    "the last temporary": "# inputs: m;; t1 = m + 1;; t2 = t1 * 4",
    "a variable at an exit": "# inputs: a;; x = a + 1;; print a;; goto Next",
    "a field of a structure": "main:;; p.x = 1;; call show;; return 0",
}


@pytest.mark.parametrize("lines", LEFT_ALONE.values(), ids=LEFT_ALONE)
def test_nothing_is_reported_or_removed(lines):
    text = text_of(lines) + "\n"
    assert findings(text) == []
    assert output("check", "-", "--fix", stdin=text) == text
    assert len(output("opt", "-", stdin=text).split("\n")) == len(text.split("\n"))


UNSURE = {
    "first or last": "add a, b, c;; add d, e, f",
    "from 0 or from 1": "read a;; a = a + 1;; a = a * 2;; a = a - 3;; if a goto 2",
    "count from 0 or": "read a;; t1 = a + 1;; a = t1 * 2;; a = a - 3;; if a goto 2",
    "its target first": "1 (read, _, _, x);; 2 (j>, 4, x, 1);; 3 (jmp, 1, _, _);; 4 (write, x, _, _)",
    "left out": "x = 1;; ...;; x = 2",
    "several listings": "x = 1 + 2;; Optimized code:;; x = 3",
    "a part of p": "p.x = 1;; p = q;; print p.x",
    "another function": "main:;; x = 1;; helper:;; x = 2;; print x",
    "may assign it": "x = 1;; param x;; call scan, 1;; print x",
    "Assign names": "(Assign, 2, _, t0);; (Add, t0, t0, t1);; (Assign, x, _, t1)",
    "second operand before": "Op, Arg2, Arg1, Result;; -, 1, 2, x",
    "no target yet": "100 (j<, 1, 2, _);; 101 (j, _, _, _)",
}


@pytest.mark.parametrize(("reason", "lines"), UNSURE.items())
def test_a_function_with_two_readings_is_left_as_it_is_and_says_why(reason, lines):
    text = text_of(lines)
    finished = tacls("opt", "-", stdin=text)
    assert (finished.out, reason in finished.err) == (text, True)
    assert [code for _, code in findings(text)] == ["unsure-reading"]


def test_a_fragment_of_temporaries_keeps_only_its_last_value():
    assert output("opt", "-", stdin="t1 = 6 + 1\nt2 = t1 * 4\n") == "t2 = 28\n"


def test_what_no_reading_needs_is_still_reported():
    assert findings("f:\nt1 = 1\nx = 1\nx = 2\nreturn x\nmain:\nx = call f\nprint x") == [
        (2, "dead-store"),
        (3, "dead-store"),
    ]


def test_a_parameter_may_be_assigned():
    text = "_down:\nBeginFunc 4 ;\n_tmp0 = count - 1 ;\ncount = _tmp0 ;\nReturn count ;\nEndFunc ;"
    assert (document(text).program.functions["_down"].params, findings(text)) == (("count",), [])
