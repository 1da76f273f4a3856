"""Where another reading is plausible, nothing is reported or removed that depends on ours."""

import pytest

from benchmarks.shapes import MARK, SHAPES, generate
from tacls.diagnose.checking import diagnose
from tacls.represent.text.source import Span, TextEdit
from tests.helpers.commands import output, tacls
from tests.helpers.fixtures import after_passes, document, findings, printed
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
    "several listings": "x = 1 + 2;; More intermediate code:;; y = x",
    "may copy a structure": "p.x = 1;; p = q;; print p.x",
    "where the members lie": "p = alloc 2;; p->x = 1;; print p->x",
    "another function": "main:;; x = 1;; helper:;; x = 2;; print x",
    "may assign it": "x = 1;; param x;; call scan, 1;; print x",
    "Assign names": "(Assign, 2, _, t0);; (Add, t0, t0, t1);; (Assign, x, _, t1)",
    "second operand before": "Op, Arg2, Arg1, Result;; -, 1, 2, x",
    "no target yet": "100 (j<, 1, 2, _);; 101 (j, _, _, _)",
    "sq is called but not found": "t1 = n * m;; return t1;; param 4;; t2 = call sq, 1;; print t2",
    "f is called but not found": "param 4;; t2 = call f, 1;; print t2;; halt;; t1 = n * m;; return t1",
    "g is called but not found": "goto L0;; t1 = n * m;; return t1;; L0: param 4;; t2 = call g, 1;; print t2",
    "h is called but not found": "return 1;; L1: t = call h, 0;; print t;; if t goto L1",
    "may be the main program": "read i;; proc f(x);; return x;; i = 5;; proc g(y);; return y;; y = f(i)",
    "labels may have been left out": "(1) i = 0;; (2) i = i + 1;; (3) goto L1;; (4) x = i;; (5) goto L0",
    "does not define as a label": "i = 0;; # the Loop starts here;; i = i + 1;; if i < 9 goto Loop",
    "no 'while' with a body": "x = 0;; while (x);;   x = x + 1;; print x;; # language: tac",
    "no 'if' with a body": "read x;; y = 0;; if (x);;   y = 1;; print y;; # language: tac",
}


@pytest.mark.parametrize(("reason", "lines"), UNSURE.items())
def test_a_function_with_two_readings_is_left_as_it_is_and_says_why(reason, lines):
    text = text_of(lines)
    finished = tacls("opt", "-", stdin=text)
    assert (finished.out, reason in finished.err) == (text, True)
    assert [code for _, code in findings(text)] == ["unsure-reading"]


@pytest.mark.parametrize(
    "head",
    ["while (x < 5) {", "while (x < 5):", "while x < 5 do", "if (x > 2) {", "if x > 2:", "for i in range(x):", "do {"],
)
def test_a_statement_with_a_body_is_no_function_and_nothing_is_concluded_from_its_body(head):
    text = f"read x\ny = 0\n{head}\n  y = y + 1\n}}\nprint y\n# language: tac\n"
    assert list(document(text).program.functions) == ["<top>"]
    assert findings(text, hints=True) == [
        (1, "unsure-reading"),
        (3, "opaque-statement" if "range" in head else "syntax-error"),
    ]


def test_a_comment_can_start_a_function():
    text = "// Function: sq\nt1 = n * n\nreturn t1\n# --- function main() ---\nparam 4\nt2 = call sq, 1\nprint t2\n"
    assert set(document(text).program.functions) == {"sq", "main"}
    assert printed(text) == printed(after_passes(text)) == ["16"]
    assert output("run", "-", stdin="// Function: f\nreturn 1\n// Function: main\nprint 2\n") == "2\n"


@pytest.mark.parametrize(
    "lines",
    [
        "# function main;; x = 1",
        "# function one;; x = 1;; # function two;; print x",
        "# function one;; read x;; if x goto L;; return;; # function two;; L: print x",
        "# function f returns one;; return 1;; # function g returns two;; return 2",
    ],
)
def test_a_comment_that_the_code_does_not_bear_out_starts_none(lines):
    assert list(document(text_of(lines)).program.functions) == ["<top>"]


@pytest.mark.parametrize(
    "lines",
    [
        "print 1;; return;; print 2",
        "param 1;; call putint, 1;; return;; print 2",
        "func main();; call ext;; return;; print 2;; end",
        "call ext;; x = 1;; if x goto L;; print 2;; return;; L: print 3",
    ],
)
def test_code_that_is_surely_dead_is_still_removed(lines):
    assert "print 2" not in output("opt", "-", stdin=text_of(lines))


def test_code_behind_a_constant_condition_and_a_jump_is_explained_by_the_condition():
    found = diagnose(document(text_of("x = 1;; if x goto A;; goto B;; A: return x;; B: return 2")))
    reasons = {each.message for each in found if each.code == "unreachable-code"}
    assert reasons == {"This code never runs: the condition that leads here is constant"}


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


def test_a_parameter_may_be_named_like_a_type():
    assert printed("func f(str, a)\nt = str - a\nreturn t\nend\nx = f(5, 2)\nprint x\n") == ["3"]


def test_a_comment_that_looks_like_a_label_leaves_the_other_functions_as_they_are():
    before = document("func f(a)\nreturn a\nend\nfunc g(a)\nreturn a\nend\n")
    after = before.edited([TextEdit(Span(4, 0, 4, 0), "# note: see f\n")])
    assert after.program.functions["f"] is before.program.functions["f"]


@pytest.mark.parametrize("shape", SHAPES[:2], ids=lambda shape: shape.title)
def test_dead_code_and_one_slip_do_not_turn_the_columns_round(shape):
    row = MARK["quadruples"]
    text = generate("quadruples", shape).replace(row, row.replace("n", "u"))
    warnings = [each for each in diagnose(document(text)) if each.code == "uninitialized-use"]
    assert [each.message.split()[0] for each in warnings] == ["u"]


def test_dead_code_alone_does_not_put_results_and_copies_at_different_ends():
    text = text_of("(MOV x 3);; (MOV y 1);; (SCAN a);; (SCAN c);; (ADD y a c);; (ADD x a c);; (ADD c a c);; (WRITE y)")
    (unit,) = document(text).units
    assert "first or last" in unit.function.guesses.doubt
