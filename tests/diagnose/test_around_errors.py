"""A program with errors is still analysed, as far as it can be read."""

import json

import pytest

from tests.helpers.behaviour import random_document
from tests.helpers.commands import tacls
from tests.helpers.damage import check_damage
from tests.helpers.fixtures import document, findings, fixed, titles


def blocks(text, *words):
    finished = tacls("cfg", "-", "--format", "json", *words, stdin=text)
    assert finished.status == 1
    return [block["lines"] for block in json.loads(finished.out)["functions"][-1]["blocks"]]


@pytest.mark.parametrize("command", ["analyze", "cfg"])
def test_results_come_with_the_errors(command):
    finished = tacls(command, "-", stdin="read a\nx = = 1\nprint a\ny =")
    assert (finished.status, "B1" in finished.out or "print a" in finished.out) == (1, True)
    assert [line.split(":")[2] for line in finished.err.splitlines()] == ["2", "4"]


@pytest.mark.parametrize("line", ["x =", "x = = 1", "x a + 1", "print a,", "a[i] = ]"])
def test_an_unread_statement_stays_in_its_block(line):
    assert blocks(f"read a\n{line}\nprint a") == [[1, 3]]


@pytest.mark.parametrize("line", ["if a", "goto", "@@@", "x = 1 goto"])
def test_what_may_be_a_jump_has_its_own_block(line):
    assert blocks(f"read a\n{line}\nprint a") == [[1, 1], [2, 2], [3, 3]]


def test_the_same_holds_in_bril():
    assert blocks("@main {\na: int = const 1;\nb: int = = a;\nprint a;\n}", "--language", "bril") == [[2, 4]]


def test_an_unread_line_does_not_hide_what_a_phi_reads():
    text = "read c\nif c goto B2\nB1: nop\ny1 c + 1\ngoto B3\nB2: nop\ny2 = c + 2\nB3: y3 = phi(y1, y2)\nprint y3"
    assert findings(text) == [(4, "syntax-error")]


def test_one_fix_declares_every_input():
    text = "x = b + a\nif x goto L\ny = 1\nL: print y, c"
    assert fixed(text, "Declare all inputs") == "# inputs: a, b, c, y\n" + text


def test_only_its_own_fix_changes_such_a_line():
    text = "a = 2\nx = a + a * b\nprint x"
    assert tacls("check", "-", "--fix", stdin=text).out == text


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("tac", "print 6 * 7\nx = = 1\n"),
        ("tac", "print 6 * 7\ngoto done  # tacls: ignore\ndnoe: nop\n"),
        ("toy", "int f() { return 6 * 7; }\nint g() { return u; }\n"),
        ("bril", "@f { a: int = const 1; }\n@g { b: int = const true; }\n"),
    ],
)
@pytest.mark.parametrize("flags", [(), ("--select", "dead-store,constant-expression")])
def test_fix_changes_nothing_in_a_file_with_an_error(language, text, flags, tmp_path):
    (path := tmp_path / f"a.{language}").write_text(text)
    assert (
        f"a.{language} is not fixed, because it has an error, at line 2: " in tacls("check", "--fix", path, *flags).err
    )
    assert path.read_text() == tacls("check", "--fix", "-", "--language", language, *flags, stdin=text).out == text


@pytest.mark.parametrize("language", ["tac", "toy", "bril"])
@pytest.mark.parametrize("seeds", [range(4), range(4, 8)], ids=str)
def test_a_fix_beside_a_damaged_token_holds_once_that_is_mended(language, seeds):
    counts = [check_damage(random_document(language, seed), seed, tries=5) for seed in seeds]
    assert sum(runs for _, runs in counts) > 0


SCOPES = """double h = 2;
int g;
double half(int n);
int twice(int p) { return p * 2; }
void set(int p[]) { p[0] = 7; }
int main() {
    int x = 1, y = 2, r;
    int v[2] = {1, 2};
    {
        double x = 3, y = 4;
        x = 5;
        y = 7;
        print(x / 2 + y / 2);
    }
    {
        int x;
        int v[2] = {5, 6};
        x = 9;
        { int x = 4; print(x + 1); }
        print(v[0] + x);
    }
    print(x + y + v[0]);
    for (int i = 0; i < 3; i++) {
        y = 1;
        if (i == 1)
            continue;
        y = 2;
        print(y * i);
    }
    r = 0;
    while (1) {
        r = r + 1;
        if (r > 2) break;
        else x = 4;
    }
    do
        x--;
    while (x > 0);
    if (input() > 0)
        x = 1;
    else if (input() > 1)
        x = 2;
    else
        x = 3;
    print(x * 2);
    switch (r) {
    case 3: y = 1;
    case 4: x = 8; break;
    default: y = 5;
    }
    g = 1; set(&g); print(g + 1);
    h = 3; print(h / 2);
    print((r = half(3)) == 1);
    print(x + y);
    return 0;
}
double half(int n) { return n / 2.0; }
"""
GLOBALS = """g = 1
k = 5
call f, 0
print k + 1
g = 2
param g
r = call h, 1
print r
print m
func f()
  print g
  k = 6
  m = 3
  t1 = 2
  print t1
end
func h(a)
  x = 1
  if a > 1 goto L
  x = 2
L: y = x * 3
  return y
end
"""


@pytest.mark.parametrize(("language", "text"), [("toy", SCOPES), ("tac", GLOBALS)], ids=["scopes", "globals"])
def test_the_same_holds_across_scopes_and_functions(language, text):
    _, runs = check_damage(document(text, language), 0, tries=120)
    assert runs > 0


def warnings(text, language="toy"):
    return [each for each in findings(text, language) if not each[1].endswith(("-error", "-label"))]


def in_main(*lines):
    """The lines are numbered from 2."""
    return "\n".join(["int main() { int x = 0, n = input();", *lines, "}"])


@pytest.mark.parametrize(
    "text",
    [
        in_main("if (n > LIMIT) x = 1;", "print(x + 1);"),
        in_main("if (n >) { x = 1; }", "print(x + 1);"),
        in_main("{ whlie (x < n) { print(x); x++; } }"),
        in_main("{ double x = = 1; x = 5; }", "print(x + 1);"),
        in_main("{ int x[n]; x = 5; }", "print(x + 1);"),
        in_main("{ int = 1; x = 5; }", "print(x + 1);"),
        in_main("for (; n; print(x + 1)) { if (n--) contnue; x = 2; }"),
        in_main("print((n);", "print(6 * 7);"),
        in_main("x = n * n;", "if (n) print(0); return 1; }", "print(x);"),
        in_main("print(n); /*") + "print(x);",
        "#define TWICE(a, a) a; a\n" + in_main("TWICE(x++);", "print(x * 2 + n);"),
        "int f(int p) } { return p; }",
        "int f() { if (1) {\n" + in_main("print(6 * 7);"),
    ],
)
def test_nothing_is_concluded_from_what_an_error_may_change(text):
    assert warnings(text) == []
    assert titles(text, "toy") == [each for each in titles(text, "toy") if each.startswith(("Change to", "Add"))]


@pytest.mark.parametrize(
    "mistake", ["x = 1 +;", "print(x, );", "int y = = x;", "x = u;", "if (u) print(x);", "{ whlie (x) { x--; } }"]
)
def test_what_an_error_cannot_change_is_still_reported(mistake):
    text = in_main("print(6 * 7);", mistake, "print(2 + 3);")
    assert warnings(text) == [(2, "constant-expression"), (4, "constant-expression")]


def test_a_variable_under_an_unread_declaration_is_not_the_outermost_one():
    assert warnings(in_main("{ int x = = 1; { int x = 2; print(x); } }", "print(x + 1);")) == []


def test_functions_before_an_unmatched_brace_are_still_checked():
    assert warnings("int f() { return 6 * 7; }\nint g() { {\nreturn 2 + 3; }") == [(1, "constant-expression")]
    bril = "@f { a: int = const 1; }\n@g { b: int = const 1; } print b; }\n@h { c: int = const 1; }"
    assert warnings(bril, "bril") == [(1, "dead-store")]


def test_a_listing_is_not_renumbered_around_a_jump_that_cannot_be_read():
    text = "(1) read n\n(2) if n > goto (5)\n(3) x = 1\n(4) x = 6 * 7\n(5) print x\n"
    assert (3, "dead-store") in findings(text)
    assert titles(text) == ["Fold to 42"]
    assert fixed(text, "Fold") == text.replace("6 * 7", "42")


@pytest.mark.parametrize(
    "text",
    [
        "g = 1\ncall f, 0\ng = 2\nprint g\nfunc f()\nprint + \nend",
        "g = 1\ncall f, 0\nprint g + 1\nfunc f(\ng = 2\nend",
        "func f()\nx = 1\nL: read n\nend\nprint x\nif ? goto L\nend",
        "x = 1\nprint 2 /*\nprint x",
    ],
)
def test_unread_text_elsewhere_may_use_a_variable(text):
    assert warnings(text, "tac") == []


def test_a_cycle_of_dead_stores_in_a_function_with_an_error():
    text = "x = = 1\nt1 = 0\nL: t1 = t1 + 1\nif ? goto L\nprint 1\n"
    assert fixed(text, "Remove the dead store to t1") == "x = = 1\nL:\nif ? goto L\nprint 1\n"
