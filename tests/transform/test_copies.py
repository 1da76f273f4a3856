"""Copies go by coalescing and by reordering, and the user's variables keep their names."""

import pytest

from tests.helpers.fixtures import after_passes, fixed
from tests.transform.blocks import assert_unchanged, block_after


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("r: t1=a+b; r=t1", "r=a+b"),
        ("r: tmp=a+b; r=tmp", "r=a+b"),
        ("r: v1=a+b; r=v1", "r=a+b"),
        ("r: s=a+b; t1=s; r=t1*t1", "s=a+b; r=s*s"),
        ("r: v1=a+b; t1=v1; r=t1*t1", "v1=a+b; r=v1*v1"),
        ("g: global g; t=a*5; g=t", "global g; g=a*5"),
        ("g, r: global g; g=a; t=g*5; g=t; r=t+1", "global g; g=a; g=g*5; r=g+1"),
        ("r: p=&a; t1=a*5; a=t1; r=*p", "p=&a; a=a*5; r=*p"),
    ],
)
def test_coalescing(exercise, answer):
    assert block_after(exercise, "coalesce") == answer


@pytest.mark.parametrize(
    "exercise",
    [
        "j: n=a+b; j=n; j=j-1",
        "x2: x1=a+b; x2=x1",
        "t1: total=a+b; t1=total",
        "g, r: global g; g=a; t=g*5; r=g+1; g=t",
        "g, r: global g; t=a*5; g=t; g=b; r=t+1",
        "r: p=&a; t1=b*5; r=*p; a=t1",
        "r: p=&a; t1=b*5; a=t1; p[0]=1; r=t1+1",
    ],
)
def test_coalescing_refuses(exercise):
    assert_unchanged(exercise, "coalesce")


@pytest.mark.parametrize("passes", ["coalesce", "reorder"])
def test_a_global_is_not_assigned_before_a_call_that_reads_it(passes):
    text = "global g\nread g\nt = g * 5\nshow()\ng = t\nshow()\nfunc show()\nprint g\nend\n"
    assert after_passes(text, passes) == text


def test_the_pipeline_keeps_a_variable_that_starts_as_a_copy():
    text = "read n\nj = n\nL: j = j - 1\nprint j\nif j > 0 goto L\n"
    assert after_passes(text) == text


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("m, n: p=n*k; s=m+n; n=n*k; m=s-p", "s=m+n; n=n*k; m=s-n"),
        ("a, c, d: a=b+c; b=a-d; c=b+c; d=a-d", "a=b+c; d=a-d; c=d+c"),
        ("m, n: p=n*k; q=a*b; r=p/7; s=q/3; u=s+n; n=p; m=u*r", "q=a*b; s=q/3; u=s+n; n=n*k; r=n/7; m=u*r"),
        ("n: p=n*k; print n; v[0]=n; n=p", "print n; v[0]=n; n=n*k"),
        ("a, r: t1=a; a=a+1; r=t1*b", "r=a*b; a=a+1"),
        ("c, r: t1=a; a=a*a; c=a/3; r=t1*b", "r=a*b; a=a*a; c=a/3"),
    ],
)
def test_reordering(exercise, answer):
    assert block_after(exercise) == answer


@pytest.mark.parametrize(
    "exercise",
    [
        "a, b: t1=a; a=b; b=t1",
        "m, n: p=n*k; m=p+n; n=p",
        "k, n: p=n*k; k=n+1; n=p",
        "n, p: p=n*k; print n; n=p",
        "n: p=n*k; print p; print n; n=p",
        "n, r: p=n*k; print p; r=7/n; n=p",
        "n: p=v[0]; v[0]=n; n=p",
        "n, r: p=n*k; n=p; n=n+1; r=p*n",
        "r: t1=a; a=a+1; r=t1*a",
        "r: t1=a; a=a+1; print a; r=t1*b",
    ],
)
def test_reordering_refuses(exercise):
    assert_unchanged(exercise, "reorder")


def test_a_comment_moves_with_its_statement():
    text = "read n\np = n * n  # square\nprint n  # old\nn = p\nprint n\n"
    assert fixed(text, "Compute n directly") == "read n\nprint n  # old\nn = n * n  # square\nprint n\n"


def test_reordering_in_bril():
    text = "@main(n: int) {\n  p: int = mul n n;\n  print n;\n  n: int = id p;\n  print n p;\n}\n"
    assert (
        after_passes(text, "reorder", "bril") == "@main(n: int) {\n  print n;\n  n: int = mul n n;\n  print n n;\n}\n"
    )


def test_reordering_in_toy():
    text = "int main() { int n = input(); int p = n * n; print(n); n = p; print(n + p); }"
    assert after_passes(text, "reorder", "toy") == "int main() { int n = input(); print(n); n = n * n; print(n + n); }"


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("toy", "int main() { int a = input(); int t = a + 1; int r = t; t += t; print(t); print(r); }"),
        ("tac", "read a\nt = a + 1\nr = t\nt *= t\nwhile a > 0:\n    a = a - 1\nprint(t)\nprint(r)\n"),
    ],
)
def test_a_variable_that_a_compound_assignment_reads_keeps_its_name(language, text):
    assert after_passes(text, "reorder", language) == text


def test_toy_keeps_a_conversion_that_a_declaration_implies():
    text = "int main() { int n = input(); char p = n * n; print(n); n = p; print(n); }"
    assert after_passes(text, "reorder", "toy") == text
