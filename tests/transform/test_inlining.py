"""Inlining, in each language."""

import pytest

from tests.helpers.fixtures import after_passes, document, fixed, lines, titles


def inlined(text, language="tac"):
    """What follows the last function, or the body of main."""
    result = after_passes(text, "inline", language)
    return " ".join(result.split("main")[-1].split("\nend\n")[-1].split())


def test_each_call_gets_names_of_its_own():
    text = lines("func f(x); if x goto L; return 1; L: return x; end; read a; b = f(a); c = f(b); print c")
    first = "f_x = a if f_x goto f_L b = 1 goto f_end f_L: b = f_x f_end:"
    second = "f2_x = b if f2_x goto f2_L c = 1 goto f2_end f2_L: c = f2_x f2_end:"
    assert inlined(text) == f"read a {first} {second} print c"


def test_a_name_of_the_users_is_not_taken():
    text = lines("func f(x); print x; end; f_x = 5; f(1); print f_x")
    assert inlined(text) == "f_x = 5 f2_x = 1 print f2_x print f_x"


def test_the_pipeline_needs_no_copies():
    text = lines("func f(x); y = x * x; y = y + x; return y; end; read a; b = f(a); print b, a")
    assert after_passes(text).endswith("end\nread a\nf_y = a * a\nb = f_y + a\nprint b, a\n")


def test_cmm_arguments_come_last_first_and_locals_start_at_zero():
    callee = "FUNCTION f :; PARAM x; PARAM y; s := s + x; s := s - y; RETURN s; "
    loop = "FUNCTION main :; READ a; LABEL L :; ARG #1; ARG a; b := CALL f; WRITE b; a := a - #1; IF a > #0 GOTO L"
    assert "f_x := a f_y := #1 f_s := #0 f_s := f_s + f_x" in inlined(lines(callee + loop))


def test_a_numbered_listing_keeps_its_jumps():
    text = lines("func f(x); (1) if x goto (3); (2) x = 7; (3) return x; end; (4) read a; (5) b = f(a); (6) print b")
    assert inlined(text) == "(4) read a (5) f_x = a (6) if f_x goto (8) (7) f_x = 7 (8) b = f_x (9) print b"


def test_a_return_inside_an_if():
    text = lines("func f(x); if x return 1; return 2; end; read a; b = f(a); print b")
    assert "f(a)" not in inlined(text)


def test_bril_keeps_its_types():
    text = """
        @half(x: float): float {
          two: float = const 2;
          y: float = fdiv x two;
          ret y;
        }
        @main(n: int) {
          a: float = const 3;
          b: float = call @half a;
          print b;
        }
    """
    body = (
        "half_x: float = id a; half_two: float = const 2; half_y: float = fdiv half_x half_two; b: float = id half_y;"
    )
    assert body in inlined(text, "bril")


def test_recursion_is_inlined_only_when_asked_for():
    text = lines("func f(n); if n < 1 goto L; m = n - 1; f(m); print n; L: return; end; read a; f(a)")
    assert after_passes(text, "inline") == text
    assert fixed(text, "Inline the call to f").count("print") == 2


REFUSED = {
    "the caller's parameter hides a global": "global g; func f(); return g; end; func h(g); x = f(); return x; end",
    "the caller has a variable of the array's name": "func f(); A[0] = 1; end; func main(); A = 5; f(); print A; end",
    "the result may be missing": "func f(x); if x return 1; end; read a; b = f(a); c = b; print a",
    "each call has its own cells": "func f(); p = &v; return p; end; L: q = f(); print q; if ? goto L",
    "a halt in a callee prints no outputs": "# outputs: x; func f(); halt; end; x = 1; f()",
    "the argument changes after it is pushed": "func f(x); print x; end; read a; param a; a = 2; call f, 1; print a",
    "the count is wrong": "func f(x); print x; end; f(1, 2)",
    "the callee has an unknown statement": "func f(x); frobnicate x; end; f(1); print 2",
    "an assignment would convert the argument": "func f(x); declare float x; print x; end; f(1)",
    "the callee reads what nothing assigns": "func f(); return t1; end; x = f(); print x",
    "nothing says which push is first": "func f(x, y); print x, y; end; param 1; param 2; call f; print 3",
    "nothing says which parameter is first": "f:; t1 = y - x; return t1; main:; t2 = f(1, 2); print t2",
    "the file has an error": "func f(x); print x; end; f(1); x = = 2",
}


@pytest.mark.parametrize("why", REFUSED)
def test_refusal(why):
    assert bool(document(lines(REFUSED[why])).program.errors) == ("error" in why)
    assert not [title for title in titles(lines(REFUSED[why])) if title.startswith("Inline")]


TOY = {
    "int f(int x) { return x * x; }|while (f(a) < 9) a++; print(2 - f(a));": "while (a * a < 9) a++; print(2 - a * a);",
    "int f(int x) { return -x; }|print(a-f(a));": "print(a-(-a));",
    "char f(double x) { return x; }|print(f(a));": "print((char) ((int) ((double) a)));",
    "int f(int x) { return x * x; }|print(f(a + 1));": "int f_x = a + 1; int f_result = f_x * f_x; print(f_result);",
    "int f(int x) { if (x < 0) return 0; x++; return x; }|a = f(a);": (
        "int f_x = a; if (f_x < 0) { a = 0; } else { f_x++; a = f_x; }"
    ),
    "void f(int x) { if (x == 0) return; print(x); }|if (a) f(a);": "if (a) { if (a != 0) { print(a); } }",
    "char f(int x) { x++; return x; }|int b = f(a); print(b);": (
        "int f_x = a; f_x++; char f_result = f_x; int b = f_result; print(b);"
    ),
    "int g; int f(int x) { g = 5; return x; }|print(f(g));": "int f_x = g; g = 5; int f_result = f_x; print(f_result);",
    "void f(int v[]) { v[0] = 1; }|int m[2][2]; f(m[1]); print(m[1][0]);": "int m[2][2]; m[1][0] = 1; print(m[1][0]);",
    "int f(int x) { while (x) if (x--) return 1; return 0; }|a = f(a);": (
        "{ int f_x = a; while (f_x) { if (f_x--) { a = 1; goto f_end; } } a = 0; } f_end:;"
    ),
}


def toy(case):
    callee, body = case.split("|")
    return f"{callee}\nint main() {{ int a = input(); {body} return a; }}\n"


@pytest.mark.parametrize("case", TOY)
def test_toy(case):
    assert inlined(toy(case), "toy") == f"() {{ int a = input(); {TOY[case]} return a; }}"


@pytest.mark.parametrize(
    "case",
    [
        "int f() { print(1); return 1; }|while (a < 0 && f()) a++;",
        "int f() { print(1); return 1; }|for (; f() < a;) a--;",
        "int f() { print(1); return 1; }|print(a ? f() : 0);",
        "int g; int f() { g++; return 1; }|print(g + f());",
        "int g; int f() { g++; return 1; }|print(f() + g);",
        "int f(int x, int y) { print(x); return y; }|a = f(input(), input());",
        "int g; int f() { return g; }|int g = 2; print(f() + g);",
        "int f(int x) { return x + 1; }|a = f((print(1), a));",
        "int f() { static int n; return ++n; }|print(f());",
        "int f(int x) { if (x) return 1; }|print(f(1));",
    ],
)
def test_toy_refuses_what_could_change_the_order_or_the_meaning(case):
    assert after_passes(toy(case), "inline", "toy") == toy(case)


def caller_first(case):
    above, between, value = case.split("|")
    return f"int f();\n{above}\nint main() {{ print(f()); }}\n{between}\nint f() {{ return {value}; }}\n"


@pytest.mark.parametrize(
    "text",
    [
        caller_first("|int g = 2;|g"),
        caller_first("// N is the size|#define N 2|N"),
        caller_first("#define M (N + 1)|#define N 2|M"),
        caller_first('int other(int g) { puts("g"); return g; }|int g = 2;|g'),
        caller_first("int other() { extern int g; return g; }|int g = 2;|g"),
        caller_first("void other(int A);|enum { A = 2 };|A"),
        caller_first("|#include <limits.h>|INT_MAX"),
        caller_first("|double sqrt(double);|sqrt(4)"),
        caller_first("int h();|int h(double x) { static int n; return x + n; }|h(2)"),
        "int f(); int main() { print(f()); } int g = 2; int f() { return g; }\n",
    ],
)
def test_toy_does_not_use_a_name_above_its_declaration(text):
    assert after_passes(text, "inline", "toy") == text


@pytest.mark.parametrize(
    "case", ["#define N 2||N", "extern int g;|int g = 2;|g", "enum { A = 2 };||A", "#include <limits.h>||INT_MAX"]
)
def test_toy_inlines_a_later_function_whose_names_are_declared(case):
    assert f"print({case.split('|')[2]});" in after_passes(caller_first(case), "inline", "toy")


def test_the_pipeline_writes_no_goto():
    case = "int f(int x) { for (int i = 0; i < x; i++) if (i == 3) return 1; return 0; }|a = f(a);"
    assert "a = f(a);" in after_passes(toy(case), None, "toy")
