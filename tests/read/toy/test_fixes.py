"""Findings in C are true, and optimised C is something that a person would hand in."""

import pytest

from tacls.diagnose.checking import diagnose
from tacls.present.navigation import name_at, renamed
from tests.helpers.commands import output, sets, tacls
from tests.helpers.fixtures import after_passes, document, findings, fixed, titles


def main(body):
    return f"int main() {{ {body} }}"


@pytest.mark.parametrize(
    "text",
    [
        main("int x; if (input() > 0) x = input(); else exit(1); print(x);"),
        main("int x; switch (input()) { case 1: x = input(); break; default: assert(0); } print(x);"),
        main("int last; for (int i = 0; i < 3; i++) last = i; print(last);"),
        main("int x, found = 0; if (input()) { x = input(); found = 1; } if (found) print(x);"),
        "#define N 3\nconst int M = 2;\n"
        + main("int x; for (int i = 0; i < N; i++) for (int j = 0; j < M; j++) x = j; print(x);"),
        main("int x; print(sizeof(x));"),
        main("const int n = 3; int a[n]; a[input()] = 1; print(a[0]);"),
        main("static int calls; calls++;"),
        "#define DEBUG 0\n" + main("if (DEBUG) print(DEBUG + 1);"),
    ],
)
def test_there_is_no_false_finding(text):
    assert findings(text, "toy") == []


@pytest.mark.parametrize(
    "body",
    [
        "int last, n = input(); for (int i = 0; i < n; i++) last = i; print(last);",
        "int last; for (int i = 0; i < 3; i++) if (input()) last = i; print(last);",
        "int last; for (int i = 0; i < 3; i++) { if (i) print(last); if (input()) last = i; }",
        "for (int i = 0; i < 2; i++) { int x; if (i == 0) x = input(); print(x); }",
        "if (input()) goto show; int x = input(); show: print(x);",
    ],
)
def test_a_read_that_may_have_no_value_is_still_found(body):
    assert (1, "possibly-uninitialized") in findings(main(body), "toy")


def test_only_the_arm_that_never_runs_is_underlined():
    text = document(main("int on = 1, x; on ? (x = 1) : (x = 2); print(x);"), "toy")
    assert [text.source.slice(each.span) for each in diagnose(text) if each.code == "unreachable-code"] == ["(x = 2)"]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("const int k = 3; print(k * input());", "print(3 * input());"),
        (
            "const int j = input(), k = 3, m = input(); print(j * k * m);",
            "const int j = input(), m = input(); print(j * 3 * m);",
        ),
        ("int a = 1, b = f(), c = input(); print(a + c);", "f(); int c = input(); print(1 + c);"),
        (
            "int a = input(), b = input(), c = input(); print(a + b * 0 + c);",
            "int a = input(); input(); int c = input(); print(a + c);",
        ),
        ("int x; x = 2; static int s = 1; int v[2] = {x, f()}; if (x < 0) print(s + v[0]);", "f();"),
        ("for (int i = 0, k = 2; i < input(); i++) print(k);", "for (int i = 0; i < input(); i++) print(2);"),
        ("if (0) goto end; if (input()) mid: print(1); end: print(2);", "if (input()) mid: print(1); print(2);"),
        ("if (0) goto mid; if (input()) mid: print(1); print(2);", "if (input()) print(1); print(2);"),
        ("int x; x = input(); print(x * 0);", "input(); print(0);"),
        ("const int n = 2; int a[n]; a[0] = f(); a[1] = 5; print(a[1]);", "f(); print(5);"),
        ("int a[2], x; a[0] = 1; x = input(); print(6 * 7);", "int x; x = input(); print(42);"),
        ("enum { A, B } e = A; print(B);", "enum { A, B }; print(B);"),
        ("const int n = 2; int a[n]; getarray(a); print(n);", "const int n = 2; int a[n]; getarray(a); print(2);"),
        (
            "int unused, spare[2], skipped = input(); print(6 * 7);",
            "int unused, spare[2], skipped = input(); print(42);",
        ),
        ("int x; if (input()) goto end; print(1); end: x = 1;", "if (input()) goto end; print(1); end:;"),
        ("int on = 1; on ? print(1) : print(2); !on && f(); print(on ? input() : 0);", "print(1); print(input());"),
        ("float x = 0.1, y = x * 3; putfloat(y); print(x * 3.0);", "putfloat(0.3f); print(0.30000000447034836);"),
        (
            "float x = getfloat(); putfloat(x * x + 1); putfloat(x * x);",
            "float x = getfloat(); float t1 = x * x; putfloat(t1 + 1); putfloat(t1);",
        ),
    ],
)
def test_optimised_text(before, after):
    helper = "int f() { static int calls; calls++; return input(); }\n"
    assert after_passes(helper + main(before), None, "toy") == helper + main(after)


def test_a_removed_declaration_is_explained():
    finished = tacls(
        "opt", "-", "--language", "toy", "--explain", stdin="int main() {\n  int x;\n  x = 1;\n  return x;\n}"
    )
    assert finished.out == "int main() {\n  return 1;\n}"
    assert "line 2: [dce] Remove the declaration of x: Nothing uses x any more" in finished.err


def test_a_quick_fix_leaves_no_const_without_a_value():
    assert fixed(main("const int k = 3; print(1);"), "Remove the dead store", "toy") == main("print(1);")


@pytest.mark.parametrize("declaration", ["#define N 3\n", "enum { N = 3 };\n", "const int N = 3;\n"])
def test_a_fix_keeps_the_name_and_holds_for_any_value(declaration):
    body = (
        "int x = N, a = input(), k = 2; if (N > 2) print(x + 1); "
        "print(a * N + k * N); print(a * N); switch (3) { case N: print(0); }"
    )
    fixed_body = (
        "int x = N, a = input(); if (N > 2) print(x + 1); int t1 = a * N; "
        "print(t1 + 2 * N); print(t1); switch (3) { case N: print(0); }"
    )
    assert after_passes(declaration + main(body), None, "toy") == declaration + main(fixed_body)


def test_the_tables_know_the_value_of_a_named_constant():
    text = "#define N 3\nconst int M = 2; int main() {\n  int x = N * M; f();\n  return x;\n}"
    assert sets("-", "--language", "toy", "--analysis", "constants", stdin=text)[4][0] == {"M=2", "x=6"}


def test_a_directive_stays_where_the_code_around_it_goes():
    text = "int main() {\n  if (0) {\n#define N 3\n    print(1);\n  }\n  print(N);\n}"
    assert after_passes(text, None, "toy") == "int main() {\n  #define N 3\n  print(N);\n}"


def test_a_macro_is_not_moved_above_its_definition():
    text = "int main() {\n  int a = input();\n  while (input()) {\n#define N 3\n    print(a * N);\n  }\n}"
    assert after_passes(text, None, "toy") == text


def test_a_float_that_is_too_large_for_an_int_is_not_folded():
    assert after_passes(main("print((int) 1e10); print((int) 1e9);"), None, "toy") == main(
        "print((int) 1e10); print(1000000000);"
    )


def test_nothing_is_assumed_of_the_type_of_an_unknown_function():
    text = main("int r; print((r = f()) == 2); print((1 ? 1 : f()) / 2); print(f() * 0);")
    assert after_passes(text, None, "toy").count("(r = f()) == 2") == 1
    assert not [title for title in titles(text, "toy") if title.startswith(("Fold", "Simplify to"))]


@pytest.mark.parametrize("name", ["N", "RED", "again", "calls", "count"])
def test_rename_reaches_every_use(name):
    text = """#define N 2
#define TWICE (N * 2)
enum { RED, BLUE = RED + N };
int main() {
    const int count = N;
    static int calls[count] = {count};
again:
    switch (calls[0]++) { case count: case RED: goto again; }
    return sizeof calls + TWICE;
}"""
    before = document(text, "toy")
    line = max(number for number, each in enumerate(before.source.lines) if name in each)
    edits = renamed(before, *name_at(before, line, before.source.lines[line].index(name)), "other")
    assert before.edited(edits).source.text == text.replace(name, "other")


def test_formatting():
    text = (
        "#define  N 1\nenum E{A,B=2};\nint main(){\n"
        'static char s[]="a\\\n  b";\nend:\nif(sizeof (s)>sizeof s)goto end;\n}\n'
    )
    expected = (
        "#define  N 1\nenum E { A, B = 2 };\nint main() {\n"
        'static char s[]="a\\\n  b";\nend:\n    if (sizeof(s) > sizeof s) goto end;\n}\n'
    )
    assert output("fmt", "-", "--language", "toy", stdin=text) == expected
