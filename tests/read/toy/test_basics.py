import pytest

from tacls.diagnose.checking import diagnose
from tacls.read.document import Document
from tests.helpers.commands import output, sets
from tests.helpers.fixtures import after_passes, document, findings, fixed, printed, titles


def in_main(body):
    return f"int main() {{ int a = input(), b = input(); {body} return 0; }}"


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("int x = 1; { int x = 2; print(x); } print(x);", "2 1"),
        ("int i = 0; print(i++); print(++i); i *= 5; print(i);", "0 2 10"),
        ("print(2147483647 + 1); print(-7 / 2); print(010); print(1 ? 2 : 3);", "-2147483648 -3 8 2"),
        ("double d = 1; d = d / 2; int i = d * 7; bool b = 5; print(d); print(i); print(b);", "0.5 3 1"),
        ("float [3] a; a[2] = 1.5; print(a[2]);", "1.5"),
        ("x = 0; if (0 && ++x) {} if (1 || ++x) {} print(x);", "0"),
        ("switch (1) { case 0: print(0); case 1: print(1); case 2: print(2); break; default: print(3); }", "1 2"),
        ("i = 0; do { if (++i == 2) continue; print(i); } while (i < 3);", "1 3"),
        (
            "#include <stdio.h>\nint f(int); int main() { print(f(5)); } int f(int n) { return n ? n * f(n - 1) : 1; }",
            "120",
        ),
        ("void set(int m[][2]) { m[1][1] = 7; } int main() { int m[2][2]; set(m); print(m[1][1]); }", "7"),
        ("void set(int p[]) { p[0] = 7; } int main() { int x = 0; set(&x); print(x); }", "7"),
    ],
)
def test_meaning(program, expected):
    assert printed(program, "toy") == expected.split()
    assert printed(output("lower", "-", "--language", "toy", stdin=program)) == expected.split()


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("struct s x;", "struct s, which is not defined here"),
        ("long double x;", "'long double' is outside the subset"),
        ("#pragma pack(1)\n", "#pragma pack is outside"),
        ("x = 1\nprint(x);", "Expected ';' after '1'"),
        ("int f() { int count = 1; return cuont; }", "cuont is not declared. Did you mean count?"),
        ("int f(int a) { return f(); }", "f takes 1 argument, not 0"),
        ("break;", "break is not inside a loop or a switch"),
        ("int f() { return 1;", "Expected '}' to end f"),
    ],
)
def test_one_error_that_names_the_cause(program, message):
    (only,) = diagnose(document(program, "toy"))
    assert message in only.message


def test_a_bad_statement_costs_only_itself():
    program = "int f() {\n int x = = 1;\n return x;\n}\nint g() {\n int y;\n return y;\n}"
    assert findings(program, "toy") == [(2, "syntax-error"), (7, "uninitialized-use")]


def test_sets_are_in_source_terms():
    program = "x = input();\ny = (x + 1) * f(x) + (x && 2);\nprint(y);"
    assert sets("-", "--language", "toy", "--analysis", "available", stdin=program)[3][0] == {"x + 1"}
    assert sets("-", "--language", "toy", stdin=program)[3][0] == {"y"}


@pytest.mark.parametrize(
    ("before", "title", "after"),
    [
        ("print(a - (2 - 5));", "Fold to -3", "print(a - -3);"),
        ("print(a * (b + 0));", "Simplify to b", "print(a * b);"),
        ("print(a * ((a + b) * 1));", "Simplify to a + b", "print(a * (a + b));"),
        ("print(a * b + 1); print(a * b);", "Reuse a * b", "int t1 = a * b; print(t1 + 1); print(t1);"),
        ("if (a) print(a * b - a * b / 2);", "Reuse a * b", "if (a) { int t1 = a * b; print(t1 - t1 / 2); }"),
        (
            "print(a + b); a = input() + b++; print(b);",
            "Remove the dead store to a",
            "print(a + b); input(), b++; print(b);",
        ),
        ("print(a); if (b) a = 1; else print(2);", "Remove the dead store to a", "print(a); if (b) {} else print(2);"),
        ("if (1 > 2) print(a); else print(b);", "Simplify the branch", "print(b);"),
        ("if (1 && a) print(b);", "Simplify the branch", "if (a) print(b);"),
    ],
)
def test_fixes_edit_the_source(before, title, after):
    assert fixed(in_main(before), title, "toy") == in_main(after)


def test_no_temporary_is_computed_ahead_of_its_guard():
    assert not [each for each in titles(in_main("if (b && a / b) print(a / b);"), "toy") if "Reuse" in each]


def test_a_shadowed_variable_is_not_reused():
    program = in_main("int c = a * b; { int c = input(); print(a * b + c); } print(c);")
    assert "Reuse c for a * b" not in titles(program, "toy")


def test_invariants_and_busy_expressions_move():
    loop = after_passes(in_main("for (int i = 0; i < 3; i++) print(a * b + i);"), "licm", "toy")
    assert loop == in_main("int t1 = a * b; for (int i = 0; i < 3; i++) print(t1 + i);")
    branch = after_passes(in_main("if (a) print(a * b); else print(a * b + 1);"), "hoist", "toy")
    assert branch == in_main("int t1 = a * b; if (a) print(t1); else print(t1 + 1);")


def test_each_name_of_a_top_level_declaration_keeps_its_spelling():
    for text in ("int a = 1, b;\nb = a;\nprint(b);", "for (int a = 0, b = 1; a < 2; a++)\n  print(b);"):
        assert {"a", "b"} <= Document.of(text, "toy").units[0].function.names.keys()
        assert "b'" not in Document.of(text, "toy").units[0].function.names


def test_unevenly_indented_blocks_lose_only_their_indentation():
    text = "int main() {\n if (1) {\n    print(1);\nif (2) {\n    print(2);\n    print(3);\n}\n }\n}\n"
    assert "".join(after_passes(text, "fold", "toy").split()) == "intmain(){print(1);print(2);print(3);}"
