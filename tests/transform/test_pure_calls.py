"""Reuse, motion and removal of pure calls. Each program is also run before and after."""

import pytest

from tacls.diagnose.checking import diagnose
from tacls.read.document import Document
from tests.helpers.behaviour import Baseline, optimized
from tests.helpers.programs import NOTATIONS, random_calls

C = """int g, h, table[4];
int square(int n) { return n * n; }
int ratio(int n) { return 100 / n; }
int plus_g(int n) { return n + g; }
int first(int p[]) { return p[0]; }
int collatz(int n) { while (n > 1) n = n % 2 ? 3 * n + 1 : n / 2; return n; }
int counter() { static int count; return ++count; }
double half(double n) { return n / 2; }
void set_g() { g = g + 1; }
void set_h() { h = h + 1; }
void set(int p[]) { p[0] = p[0] + 1; }
int main() { int a = input(), b = input(), s = 0, own[2] = {1, 2};
"""
C_END = "\nprint(s); return 0; }\n"


def rewritten(text, language, passes=("pure-calls",)):
    document = Document.of(text, language)
    baseline, result = Baseline(document, runs=6), optimized(document, passes and list(passes))
    assert baseline.runs
    baseline.check(result, "pure-calls", no_slower=passes is None)
    return result.source.text


def in_c(body, passes=("pure-calls",)):
    return rewritten(C + body + C_END, "toy", passes).removeprefix(C).removesuffix(C_END).strip("\n")


@pytest.mark.parametrize(
    "before, after",
    [
        ("int x = square(a); s = x + square(a);", "int x = square(a); s = x + x;"),
        ("s = plus_g(a); set_h(); print(plus_g(a));", "s = plus_g(a); set_h(); print(s);"),
        ("s = first(own); set(table); print(first(own));", "s = first(own); set(table); print(s);"),
        ("s = collatz(a); s = collatz(a);", "s = collatz(a);"),
        ("print(half(a) + half(a));", "double t1 = half(a);\nprint(t1 + t1);"),
        (
            "if (b) s = abs(a); else s = abs(a); print(abs(a));",
            "if (b) s = abs(a); else s = abs(a); print(s);",
        ),
        ("print(square(a /* c */\n+ 1) + square(a + 1));", "int t1 = square(a + 1);\nprint(t1 /* c */ + t1);"),
        ("square(a); s = a;", "s = a;"),
        ("int x = square(s++);", "s++;"),
        (
            "for (int i = 0; i < 3; i++) s += ratio(a);",
            "int t1 = ratio(a);\nfor (int i = 0; i < 3; i++) s += t1;",
        ),
        ("while (s < collatz(a)) s++;", "int t1 = collatz(a);\nwhile (s < t1) s++;"),
        ("while (s < a) { print(s); s += square(2); }", "int t1 = square(2);\nwhile (s < a) { print(s); s += t1; }"),
        (
            "do { int x = plus_g(a); s += x + 1; } while (s < a);",
            "int t1 = plus_g(a);\ndo { s += t1 + 1; } while (s < a);",
        ),
    ],
)
def test_in_c(before, after):
    assert in_c(before) == after


@pytest.mark.parametrize(
    "body",
    [
        "s = plus_g(a); set_g(); print(plus_g(a));",
        "s = plus_g(a); g = b; print(plus_g(a));",
        "s = first(own); set(own); print(first(own));",
        "s = first(table); table[a % 4] = 7; print(first(table));",
        "a = square(a); s = square(a);",
        "s = counter(); print(counter());",
        "if (b) s = square(a); print(square(a));",
        "s = b && ratio(b) + ratio(b);",
        "collatz(a);",
        "counter();",
        "while (s < a) s += 1 + ratio(a) * 0;",
        "while (s < a) s += collatz(a);",
        "while (s < a) s += 1 + square(1 / a);",
        "for (int i = 0; i < 3; i++) { print(i); s += ratio(a); }",
        "for (int i = 0; i < 3; i++) { s += collatz(a + i); s += ratio(a); }",
        "for (int i = 0; i < 3; i++) if (a) s += ratio(a);",
        "for (int i = 0; i < 3; i++) { s += plus_g(a); set_g(); }",
        "for (g = 1, b = 0; b < 3; b++) s += plus_g(a);",
        "for (int a = 1, i = 0; i < 3; i++) s += square(a);",
    ],
)
def test_what_must_stay_in_c(body):
    assert in_c(body) == body


def test_the_default_pipeline_leaves_a_call_in_a_loop_that_may_not_run():
    text = "int main() { int a = input(), s = 0; for (int i = 0; i < a; i++) s += abs(a); return s; }"
    assert "s += abs(a)" in rewritten(text, "toy", None)
    assert "s += t1" in rewritten(text.replace("i < a", "i < 1000"), "toy", None)


def test_a_global_that_a_parameter_hides_still_counts():
    text = """int g; int get() { return g; } void set() { g++; }
        int f(int g) { int x = get(); set(); return x + get() + g; }
        int main() { return f(1); }"""
    assert rewritten(text, "toy") == text
    text = "global g\nfunc get()\nreturn g\nend\nfunc set()\np = &g\n*p = 5\nend\n"
    text += "func f(g)\nx = get()\ncall set\ny = get()\nprint x, y, g\nend\nfunc main()\ncall f(1)\nend\n"
    assert rewritten(text, "tac") == text


CMM = "FUNCTION minus :\nPARAM p\nPARAM q\nt9 := p - q\nRETURN t9\nFUNCTION main :\nREAD a\nREAD b\n"


def in_cmm(*lines):
    text = rewritten(CMM + "\n".join(lines) + "\nRETURN #0\n", "tac")
    return text.removeprefix(CMM).splitlines()[:-1]


def test_pushes_go_with_their_call():
    call = ["ARG b", "ARG a", "x := CALL minus"]
    assert in_cmm(*call, "ARG b", "ARG a", "y := CALL minus", "WRITE y") == [
        "ARG b",
        "ARG a",
        "y := CALL minus",
        "WRITE y",
    ]
    used = ["WRITE x", "WRITE y"]
    assert in_cmm(*call, "ARG b", "ARG a", "y := CALL minus", *used) == [*call, "y := x", *used]
    outer = ["ARG a", "y := CALL minus", "WRITE y"]
    assert in_cmm("ARG #1", *call, *outer) == ["ARG #1", *outer]
    loop = ["i := i + #1", "WRITE x", "IF i < #3 GOTO L"]
    assert in_cmm("LABEL L :", *call, *loop) == [*call, "LABEL L :", *loop]


@pytest.mark.parametrize(
    "second", [["ARG a", "ARG b"], ["ARG b", "LABEL L :", "ARG a"], ["b := #5", "ARG b", "ARG a"]], ids=str
)
def test_other_pushes_make_another_call(second):
    lines = ["ARG b", "ARG a", "x := CALL minus", *second, "y := CALL minus", "WRITE x", "WRITE y"]
    assert in_cmm(*lines) == lines


def test_an_operand_that_changes_after_its_push_is_another_argument():
    lines = ["ARG b", "b := #5", "ARG a", "x := CALL minus", "ARG b", "ARG a", "y := CALL minus", "WRITE x", "WRITE y"]
    assert in_cmm(*lines) == lines


def test_a_loop_that_tests_at_its_top_is_rotated_first():
    text = "read a\ni = 0\nL: if i >= a goto E\nx = ratio(a)\nx = x + i\nprint x\ni = i + 1\ngoto L\nE: print i\n"
    result = rewritten(text + "func ratio(n)\nt1 = 9 / n\nreturn t1\nend\n", "tac")
    assert "goto E\nx = ratio(a)\nt2 = x\nL1:\nx = t2\n" in result


def test_in_bril():
    functions = "@get(p: ptr<int>): int {\n  v: int = load p;\n  ret v;\n}\n"
    functions += "@new(n: int): ptr<int> {\n  p: ptr<int> = alloc n;\n  ret p;\n}\n"
    body = """@main(a: int) {
  one: int = const 1;
  p: ptr<int> = call @new one;
  q: ptr<int> = call @new one;
  store p a;
  unused: int = call @get p;
  store q one;
  x: int = call @get p;
  y: int = call @get p;
  store p one;
  z: int = call @get p;
  print x y z;
  free p;
  free q;
}
"""
    expected = body.replace("  unused: int = call @get p;\n", "").replace("y: int = call @get p", "y: int = id x")
    assert rewritten(functions + body, "bril") == functions + expected


def test_findings_say_why():
    text = C + "int x = square(a);\nfor (int i = 0; i < 3; i++) s += ratio(b);\nprint(x, square(a));" + C_END
    found = {each.code: each for each in diagnose(Document.of(text, "toy"))}
    repeated, invariant = found["redundant-expression"], found["loop-invariant"]
    assert "square is pure" in repeated.message and "ratio(b) has the same value" in invariant.message
    assert Document.of(text, "toy").source.slice(repeated.span) == "square"
    assert [span.line for span, _ in repeated.related] == [repeated.span.line - 2]


def test_random_programs_run_the_same():
    changed = set()
    for number, (notation, language) in enumerate(NOTATIONS.items()):
        for seed in range(5 * number, 5 * number + 5):
            baseline = Baseline(Document.of(random_calls(notation, seed), language), runs=3)
            baseline.check(optimized(baseline.document, ["pure-calls"]), "pure-calls")
            if baseline.compared:
                changed.add(notation)
    assert changed == set(NOTATIONS)
