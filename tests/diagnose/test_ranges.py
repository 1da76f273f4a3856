"""The findings that rest on intervals."""

import pytest

from tacls.diagnose.checking import diagnose
from tacls.diagnose.fixes.fix_all import fix_all
from tacls.diagnose.fixes.quick_fixes import quick_fixes
from tacls.diagnose.settings import Settings
from tacls.represent.text.source import Span, TextEdit
from tacls.support import limits
from tests.helpers.behaviour import Baseline, outcome
from tests.helpers.fixtures import after_passes, document, findings, fixed
from tests.helpers.ranges import check_overrun, document_of

OUTSIDE = "index-out-of-bounds"


def reported(text, code, language="toy"):
    program = document(text, language)
    assert not program.program.errors
    return [each for each in diagnose(program) if each.code == code]


def in_main(body):
    heading = "#define N 10\nint g[10], h[3][4];\nvoid check(int i) { if (i > 9) exit(0); }\n"
    heading += "int twice(int i) { return 2 * i; }\n"
    return heading + f"int main() {{ int a[N], m[3][4], i, j, k = 0, n = input();\n{body}\nreturn 0; }}"


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("for (i = 0; i <= 10; i++) a[i] = a[i] + 1;", "past the end of a: the index i gets to 10, but the last is 9"),
        ("for (i = 0; i <= N; i++) print(g[i]);", "past the end of g: the index i gets to 10"),
        ("for (i = 0; i <= 10; i++) a[i] = twice(i);", "i gets to 10"),
        ("for (i = 0; i < 500; i += 3) a[i] = 0;", "i gets to 12"),
        ("for (i = 9; i >= 0; i++) a[i] = 0;", "i gets to 10"),
        ("for (i = 10; i > 0; i--) a[i] = 0;", "i starts at 10"),
        ("for (i = 0; i < 10; i++) a[i + 1] = 0;", "with i = 9, the index is 10"),
        ("for (i = 0; i < n; i++) a[i - 1] = 0;", "before the start of a: in the round that starts with i = 0"),
        ("i = 0; do { i++; a[i] = 0; } while (i < 10);", "with i = 9, the index is 10"),
        ("for (i = 0; i < 6; i++) { a[k] = 0; k += 2; }", "k gets to 10"),
        ("for (i = 0; i <= 10; i++) if (i > 5) a[i] = 0;", "i gets to 10"),
        ('for (i = 0; i <= 10; i++) { if (n) k++; a[i] = k; printf("%d", k); }', "i gets to 10"),
        ('for (i = 0; i <= 10; i++) scanf("%d", &a[i]);', "i gets to 10"),
        ("for (i = 0; i <= 3; i++) for (j = 0; j < 4; j++) h[i][j] = 0;", "past the end of h: the index i gets to 3"),
        ("for (i = 0; i < 4; i++) for (j = 0; j < 3; j++) a[3 * i + j] = 0;", "i = 3 and j = 1, the index is 10"),
        ("for (i = 0; i <= 10; i++) for (j = 0; j <= i; j++) a[j] = 0;", "the index j gets to 10"),
        ("if (n >= 10) a[n] = 0;", "the index is in [10, +∞]"),
        ("static int s[2]; s[2] = 1;", "past the end of s: the index is 2, but the last is 1"),
        ("{ int b[20]; b[15] = 1; } { int b[5]; b[15] = 1; }", "the last is 4"),
    ],
)
def test_an_access_that_is_sure_to_be_outside(body, words):
    (found,) = reported(in_main(body), OUTSIDE)
    assert words in found.message
    assert "is outside" in outcome(document(in_main(body), "toy"), ["10"] * 20).fault


@pytest.mark.parametrize(
    "body",
    [
        "for (i = 0; i < 10; i++) a[i] = 0;",
        "a[n] = 0;",
        "for (i = 0; i <= n; i++) a[i] = 0;",
        "if (n >= 0 && n <= 10) a[n] = 0;",
        "for (i = 0; i <= 10; i++) if (i < 10) a[i] = 0;",
        "for (i = 0; i <= 10; i++) if (i != n) a[i] = 0;",
        "for (i = 0; i <= 10; i++) { if (i == 10) continue; a[i] = 0; }",
        "for (i = 0; i <= 10; i++) { if (a[i] == n) break; }",
        "for (i = 0; i <= 10; i++) { a[i] = 0; if (i == n) return 1; }",
        "for (i = 0; i <= 10; i++) { check(i); a[i] = 0; }",
        "for (i = 0; i <= 10; i++) { assert(i < n); a[i] = 0; }",
        "for (i = 0; i <= 10; i += 3) a[i] = 0;",
        "for (i = 0; i <= 10; i++) { a[i] = 0; if (n) i += 2; }",
        "for (i = 0; i <= 10; i++) k = i < 10 && a[i];",
        "for (i = 0; i <= 10; i++) for (j = i; j < 10; j++) a[i] = 0;",
        "for (i = 0; i < 20; i++) if (input()) a[k++] = 0;",
        "if (N > 10) a[10] = 0;",
        "putarray(0, &a[10]);",
    ],
)
def test_an_access_that_may_be_right_is_left_alone(body):
    assert reported(in_main(body), OUTSIDE) == []


def test_each_index_must_fit_its_own_dimension():
    (found,) = reported("void f(int m[][4]) { for (int j = 0; j <= 4; j++) m[9][j] = 0; }", OUTSIDE)
    assert "past the end of a row of m: the index j gets to 4" in found.message
    assert reported("int a[2];\nvoid f(int a[]) { a[5] = 0; }", OUTSIDE) == []


def test_the_notes_say_why():
    (found,) = reported("int a[10];\nint i = 0;\nwhile (i <= 10) {\na[i] = 0;\ni++; }", OUTSIDE)
    assert [(span.line + 1, note) for span, note in found.related] == [
        (1, "a has 10 elements"),
        (2, "i starts here"),
        (3, "this does not end the loop before the round with i = 10"),
    ]


LOOPS = {
    "elements": ("tac", "declare int a[10]\ni = 0\nL: a[i] = 0\ni = i + 1\nif i <= {} goto L"),
    "bytes": ("tac", "declare int a[10]\ni = 0\nL: t = i * 4\na[t] = 0\ni = i + 1\nif i <= {} goto L"),
    "rows": ("tac", "declare int a[2][10]\ni = 0\nL: a[1][i] = 0\ni = i + 1\nif i <= {} goto L"),
    "global": ("tac", "global a[10]\nfunc main()\ni = 0\nL: a[i] = 0\ni = i + 1\nif i <= {} goto L\nend"),
    **{
        name: (
            "tac",
            f"{start}\ni := #0\nLABEL L :\nt1 := i * #4\nt2 := &a + t1\n*t2 := i\nt3 := i + #1\ni := t3\n"
            "IF i <= #{} GOTO L\nRETURN #0",
        )
        for name, start in (("DEC", "FUNCTION main :\nDEC a 40"), ("GLOBAL_DEC", "GLOBAL_DEC a 40\nFUNCTION main :"))
    },
    "alloc": (
        "bril",
        "@main {{\nn: int = const 10; one: int = const 1; last: int = const {}; i: int = const 0;\n"
        "a: ptr<int> = alloc n;\n.L:\nc: bool = le i last;\nbr c .B .E;\n.B:\n"
        "p: ptr<int> = ptradd a i; store p i; v: int = add i one; i: int = id v; jmp .L;\n.E:\nfree a;\n}}",
    ),
}


@pytest.mark.parametrize("name", LOOPS)
def test_the_arrays_of_tac_and_bril(name):
    language, text = LOOPS[name]
    assert [len(reported(text.format(last), OUTSIDE, language)) for last in (9, 10)] == [0, 1]


def test_a_changed_size_is_seen_in_every_function():
    before = document("int a[4];\nvoid f() { a[3] = 1; }", "toy")
    assert OUTSIDE not in [each.code for each in diagnose(before)]
    after = before.edited([TextEdit(Span(0, 6, 0, 7), "3")])
    assert OUTSIDE in [each.code for each in diagnose(after)]


def test_a_warning_on_a_random_loop_comes_true():
    assert sum(map(check_overrun, range(120))) > 15


DECIDED = "for (int i = 0; i < 10; i++) {\n    if (i > 20) {\n        print(0);\n    }\n    print(i);\n}\n"


def test_a_test_that_a_range_decides():
    assert findings(DECIDED, "toy") == [(2, "constant-condition"), (3, "unreachable-code")]
    (found,) = reported(DECIDED, "constant-condition")
    assert found.message == "i > 20 is always false: i is in [0, 9]"
    assert (0, "i is in [0, 9] when this test is true") in [(span.line, note) for span, note in found.related]
    assert "i is in [0, 9]" in reported(DECIDED, "unreachable-code")[0].message
    shorter = "for (int i = 0; i < 10; i++) {\n    print(i);\n}\n"
    assert fixed(DECIDED, "Remove the unreachable code", "toy") == shorter
    assert fix_all(document(DECIDED, "toy"), Settings()).source.text == shorter
    assert "20" not in after_passes(DECIDED, "fold", "toy")


def test_the_reason_names_what_was_compared():
    text = "read n\nif n < 5 goto E\nt1 = n\nt2 = t1 > 0\nif t2 goto E\nprint n\nE: nop"
    assert reported(text, "constant-condition", "tac")[0].message == "t2 is always true: n is in [5, +∞]"
    (found,) = reported("n = input(); if (n % 2 == 2) print(n);", "constant-condition")
    assert found.message == "n % 2 == 2 is always false: n % 2 is in [-1, 1]"
    (found,) = reported("n = input(); if (n > 2147483647) print(n);", "constant-condition")
    assert found.message.endswith("the left side is in [-∞, +∞] and the right side is 2147483647")


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("toy", "#define N 10\nfor (i = 0; i < N; i++) if (i > 20) print(i);"),
        ("toy", "n = input(); if (n > 0) { n = n + 1; if (n < 0) print(n); }"),
        ("toy", "n = input(); if (7 / n % 2 == 2) print(n);"),
        ("toy", "if (undeclared() > 2147483647) print(1);"),
        ("toy", "int g; void f() { g = 0; } int main() { if (g > 5) { f(); if (g > 1) print(g); } }"),
        ("tac", "declare float y\nread x\nif x <= 0 goto E\nif x >= 1 goto E\nprint x\nE: nop"),
        ("tac", "read x\nif x < 5 goto E\nfrobnicate y\nif x > 0 goto E\nprint x\nE: nop"),
    ],
)
def test_a_test_that_may_go_either_way_stays(language, text):
    assert not {"constant-condition", "unreachable-code"} & {code for _, code in findings(text, language)}


@pytest.mark.parametrize("kind", ["narrow", "loops"])
def test_the_fixes_keep_what_random_programs_do(kind):
    fixes = 0
    for seed in range(12):
        baseline = Baseline(document_of(kind, seed), runs=2)
        for action in (fix for each in diagnose(baseline.document) for fix in quick_fixes(baseline.document, each)):
            if action.title.startswith(("Simplify the branch", "Remove the unreachable")):
                baseline.check(baseline.document.edited(action.edits), action.title)
                fixes += bool(baseline.runs)
    assert fixes > 3


@pytest.mark.parametrize(("least", "warnings"), [(1, 0), (0, 1)])
def test_a_loop_that_is_sure_to_run_assigns(least, warnings):
    body = f"if (n < {least}) return 0; int last; for (int i = 0; i < n; i++) last = i; return last;"
    assert len(reported(f"int f(int n) {{ {body} }}", "possibly-uninitialized")) == warnings


def test_a_declaration_in_a_loop_loses_the_value_again():
    text = "for (int i = 0; i < 3; i++) { int x; if (i < 1) x = 1; print(x); }"
    assert len(reported(text, "possibly-uninitialized")) == 1


@pytest.mark.parametrize("limit", ["RANGE_WORK", "COSTLY_RULE_STATEMENTS"])
def test_past_a_limit_nothing_is_concluded(monkeypatch, limit):
    text = DECIDED + "int a[3];\nfor (int i = 0; i < 4; i++) a[i] = 0;"
    codes = {"constant-condition", "unreachable-code", OUTSIDE}
    assert codes <= {code for _, code in findings(text, "toy")}
    monkeypatch.setattr(limits, limit, 5)
    assert not codes & {code for _, code in findings(text, "toy")}
