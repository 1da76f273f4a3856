"""Cancellation, reassociation, factoring and distribution."""

import pytest

from tests.helpers.fixtures import after_passes, printed, titles
from tests.transform.blocks import assert_unchanged, block_after

ALGEBRA = "cancel,reassociate,factor,distribute"


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("r: t1=m+n; r=t1-m", "r=n"),
        ("r, t1: t1=a-b; r=a-t1", "t1=a-b; r=b"),
        ("r: t1=a+b; t2=a+c; r=t1-t2", "r=b-c"),
        ("r: t1=a-b; t2=b-a; r=t1+t2", "r=0"),
        ("r: t1=a+b; t2=t1+c; t3=t2+d; t4=t3-b; r=t4-c", "r=a+d"),
        ("r: t1=a^b; r=t1^a", "r=b"),
        ("x: x=x+1; x=x+2; x=x-3", ""),
        ("a, e: a=b+c; c=a+d; d=b+c; e=d-b; a=e+b", "a=b+c; e=a+d; a=e+b"),
        ("b, c, e, a: a=b+c; b=b-d; c=c+d; e=b+c", "a=b+c; b=b-d; c=c+d; e=a"),
        ("r, a: t1=a+b; a=c*d; r=t1-b", "r=a; a=c*d"),
        ("r: t1=a+b; if c goto L; print c; L: r=t1-a", "if c goto L; print c; L: r=b"),
        ("r: t1=x+1; r=t1+2", "r=x+3"),
        ("r: t1=5-x; r=3-t1", "r=x-2"),
        ("r: t1=x*2; t2=t1*y; r=t2*4", "t3=x*y; r=t3*8"),
        ("r: t1=x&12; r=t1&6", "r=x&4"),
        ("r: t1=-a; r=b+t1", "r=b-a"),
        ("r, x: t1=x+1; x=y*y; r=t1+2", "r=x+3; x=y*y"),
        ("u, v: v=m+k; t1=m+n; u=t1+k", "v=m+k; u=v+n"),
        ("u, v: t1=m+n; u=t1+k; v=m+k", "v=m+k; u=v+n"),
        ("u, v: t1=a*b; u=t1*c; v=c*a", "v=a*c; u=v*b"),
        ("u, v: t1=a-b; u=t1+c; v=b-c", "v=b-c; u=a-v"),
        ("u, v: t1=a+b; u=t1+c; t2=a+d; v=t2+c", "t3=a+c; u=t3+b; v=t3+d"),
        ("r: t1=x*y; t2=x*k; r=t1-t2", "t3=y-k; r=x*t3"),
        ("r: t1=x*3; r=t1+x", "r=x*4"),
        ("r: t1=a+b; t2=t1*c; t3=a*c; r=t2-t3", "r=c*b"),
        ("r: t1=x+1; t2=t1*3; t3=x-2; t4=2*t3; r=t2+t4", "t5=x*5; r=t5-1"),
    ],
)
def test_answer(exercise, answer):
    assert block_after(exercise) == answer


def test_a_chain_of_any_length_folds():
    assert block_after("x: " + "; ".join(["x=x+1"] * 100)) == "x=x+100"


@pytest.mark.parametrize(
    "exercise",
    [
        "r: t1=a+b; b=c*d; r=t1-b",
        "r: t1=a+b; read b; r=t1-b",
        "r: t1=a+b; if c goto L; a=d; L: r=t1-a",
        "r: t1=a+b; L: r=t1-a; a=a*a; if ? goto L",
        "r: p=&a; t1=a+b; p[0]=1; r=t1-a",
        "r: t1=v[0]; t2=t1+b; v[0]=c; t3=v[0]; r=t2-t3",
        "u, v: t1=m+n; u=t1+k; m=m*m; v=m+k",
        "r, t1: t1=x+1; r=t1+2",
        "r, t1: t1=x*y; t2=x*k; r=t1+t2",
        "r: t1=a*3; r=t1/3",
        "r: t1=a/3; r=t1*3",
        "r: t1=a|b; r=t1^b",
        "r: t1=x+1; r=t1*2",
        "r: a=a*0.1; t1=a+b; r=t1-a",
        "r: x=x*0.1; t1=x+1; r=t1+2",
        "r: x=x*0.1; t1=x*3; t2=x*4; r=t1+t2",
    ],
)
def test_refusal(exercise):
    assert_unchanged(exercise, ALGEBRA)


@pytest.mark.parametrize(
    "body",
    [
        "t1 = p - q; t2 = t1 + r; t3 = t2 + 1; t4 = t3 + 2; t5 = t4 - p; return t5",
        "t1 = p - q; t2 = t1 + 1; t3 = t2 * 2; t4 = t3 + 3; return t4",
        "t1 = p + 1; t2 = t1 - q; t3 = r + 1; t4 = t3 - q; print t2; return t4",
        "t1 = p - q; t2 = t1 + r; t3 = r - q; t4 = t3 + p; print t2; return t4",
    ],
)
def test_addresses_are_never_added_or_multiplied(body):
    text = f"v[0] = 1; a = v + 7; b = v + 2; c = v + 4; x = f(a, b, c); print x; func f(p, q, r); {body}; end"
    text = text.replace("; ", "\n")
    assert printed(after_passes(text, ALGEBRA)) == printed(text)


def test_an_address_is_moved_once():
    assert "q = v + 12" in after_passes("v[12] = 5\np = v + 4\nq = p + 8\nprint *q\n", ALGEBRA)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("print((a + b) - (a + c));", "print(b - c);"),
        ("print(-(a + b - a) * c);", "print(-b * c);"),
        ("int t = a + 1; print(c / (t + 2));", "print(c / (a + 3));"),
        ("print(c - (a * b + a * c));", "print(c - a * (b + c));"),
        ("print(a + N + 1 + 2);", "print(a + N + 3);"),
        ("print((a + 1) * 2 + 3);", "print(a * 2 + 5);"),
        ("print(a + b + c); print(c + a);", "int t1 = a + c; print(t1 + b); print(t1);"),
        ("double d = a; print(d + b - d);", None),
        ("char t = a + b; print(t - a);", None),
        ("print(a + N - 4);", None),
        ("print(a + input() - input());", None),
    ],
)
def test_toy(before, after):
    program = "#define N 4\nint main() {{ int a = input(), b = input(), c = input(); {} return a; }}"
    assert after_passes(program.format(before), ALGEBRA, "toy") == program.format(after or before)


def test_bril_gets_a_statement_for_each_number():
    program = "@main(a: int, b: int) {{\n  {}\n  {}\n  print r;\n}}\n"
    before = program.format("s: int = add a b;", "r: int = sub a s;")
    assert after_passes(before, "cancel", "bril") == program.format("t1: int = const 0;", "r: int = sub t1 b;")
    assert "Cancel terms, leaving 0 - b" in titles(before, "bril")


def test_each_is_offered_under_its_own_title():
    text = "read a\nread b\nt1 = a + b\nr = t1 - a\nt2 = a * 3\ns = t2 * 5\nt3 = b * 3\nu = t3 + b\nprint r, s, u"
    assert {"Cancel terms, leaving b", "Regroup as a * 15", "Take out the factor b"} <= set(titles(text))
