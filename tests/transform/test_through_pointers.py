"""Fixes and the optimiser work through C's pointers where nothing else can be meant, and refuse elsewhere."""

import pytest

from tests.helpers.fixtures import after_passes, findings, fixed

START = """#include <stdlib.h>
struct P { int x, y; int *to; }; union U { int i; char c; long l; int *p; };
int g; int *kept;
void keep(int *p) { kept = p; }
void bump(void) { ++*kept; }
"""
# The arguments are one struct, so whatever takes them for two changes the output.
END = "int main() { struct P s = {3, 4, &g}; f(&s, &s, &s.x, input() & 1); print(s.x); print(s.y); return 0; }\n"


def program(body):
    return f"{START}void f(struct P *p, struct P *q, int *r, int n) {{ {body} }}\n{END}"


def body_of(text):
    return text[text.index("int n) { ") + len("int n) { ") : text.index(" }\nint main")]


def codes(body):
    return [code for line, code in findings(program(body), "toy") if line == 6]


@pytest.mark.parametrize(
    ("before", "title", "after"),
    [
        ("p->x = 1; p->y = 2; print(p->x);", "Reuse 1", "p->x = 1; p->y = 2; print(1);"),
        ("p->x = 1; p->y = n; p->x = 2;", "Remove the dead store", "p->y = n; p->x = 2;"),
        ("*r = 1; if (n) *r = 2; else *r = 3;", "Remove the dead store", "if (n) *r = 2; else *r = 3;"),
        ("int u = p->x + n; p->y = u; print(p->x + n);", "Reuse u", "int u = p->x + n; p->y = u; print(u);"),
        ("int x, *a = &x; *a = 5; print(x + 1);", "Fold to 6", "int x, *a = &x; *a = 5; print(6);"),
        ("int x = 2, *a = &x, **b = &a; print(**b);", "Fold to 2", "int x = 2, *a = &x, **b = &a; print(2);"),
        ("int x = 1, *a = &x; *a = n; print(x);", "Remove the dead", "int x, *a = &x; *a = n; print(x);"),
        ("struct P a, b; a.x = 4; b = a; print(b.x * 2);", "Fold to 8", "struct P a, b; a.x = 4; b = a; print(8);"),
        ("unsigned u = 1; print(u - 2);", "Fold to", "unsigned u = 1; print(4294967295u);"),
    ],
)
def test_a_finding_has_its_fix(before, title, after):
    assert codes(before)
    assert body_of(fixed(program(before), title, "toy")) == after


@pytest.mark.parametrize(
    ("before", "part"),
    [
        ("int *a = malloc(4), *b = malloc(4); *a = 1; *b = 2; print(*a); free(a); free(b);", "print(1)"),
        ("int *a = malloc(4); *a = 1; *r = 2; print(*a); keep(a);", "print(1)"),
        ("int a[2]; a[0] = 1; *p->to = 2; print(a[0]);", "print(1)"),
        ("int x, *a = &x; *a = 5; print(x);", "print(5)"),
        ("r[0] = 1; ((char *)r)[4] = 2; print(r[0]);", "print(1)"),
        ("struct P a, b; a.y = n; b = a; print(b.y);", "print(n)"),
    ],
)
def test_what_cannot_be_the_same_is_told_apart(before, part):
    assert part in after_passes(program(before), "forward-stores,fold,copy-prop", "toy")


def test_a_member_is_loaded_once_although_another_is_stored():
    after = after_passes(program("do { p->y += p->x * 3; } while (n--);"), "licm", "toy")
    assert body_of(after) == "int t1 = p->x * 3; do { p->y += t1; } while (n--);"


@pytest.mark.parametrize(
    "body",
    [
        "p->x = 1; q->x = 2; print(p->x);",
        "p->x = 1; *r = 2; print(p->x);",
        "p->x = 1; *(float *)r = 2; print(p->x);",
        "p->x = 1; ((char *)p)[1] = 2; print(p->x);",
        "p->x = 1; print(q->x); p->x = 2;",
        "p->x = 1; print(*(char *)p); p->x = 2;",
        "*r = -1; *(char *)r = 2;",
        "*r = 300; print(*(char *)r);",
        "*r = -1; print(*(unsigned *)r);",
        "print(p->x + n); q->x = 9; print(p->x + n);",
        "print(p->y + n); p = (struct P *)(r + 1); p->x = 9; p = q; print(p->y + n);",
        "union U u; u.i = 257; print(u.c);",
        "int x = 1, y = 2, *a = n ? &x : &y; *a = 5; print(x + y);",
        "int x = 1; keep(&x); bump(); print(x + 1);",
        "int x = 1; long a = (long)&x; *(int *)a = 2; print(x + 1);",
        "int x = 1; union U u; u.p = &x; *(int *)u.l = 2; print(x + 1);",
        "int x = 257; char *c = (char *)&x; *c = 2; print(x + 1);",
        "int a[1]; a[0] = 1; p->to = a; *q->to = 2; print(a[0]);",
        "int x = 1; struct P a = {0, 0, &x}; *p = a; *q->to = 2; print(x + 1);",
        "int *a; { int x = n; a = &x; keep(a); } { int x = n; a = &x; keep(a); bump(); print(x); }",
        "if (n > 5) p = NULL; for (int i = 0; i < n; i++) if (p) print(p->x * 3);",
        "int a[1], *b = a; for (int i = 1; i < n; i++) print(b < r);",
        "struct P a, b; a.y = 1; b = a; for (int i = 1; i < n; i++) print(b.x * 3);",
        "unsigned u = n - 1; if (u > 5) print(1); else print(2);",
        "unsigned u = 0; if (n < 2 && n >= 0) { u = n; u = u - 1; if (u < 5) print(1); }",
    ],
)
def test_no_rewrite_is_made(body):
    passes = "cse,gvn,forward-stores,dead-memory-stores,licm,fold"
    assert body_of(after_passes(program(body), passes, "toy")) == body


@pytest.mark.parametrize("declaration", ["int a[1] = {n}; int *own = a;", "int x = n; int *own = &x;"])
def test_a_call_that_is_lent_a_local_is_no_tail_call(declaration):
    text = f"int f(int *p, int n) {{ {declaration} if (!n) return *p; return f(own, n - 1); }}"
    text += "int main() { print(f(0, 2)); }"
    assert after_passes(text, "tail-calls", "toy") == text


@pytest.mark.parametrize(
    ("body", "is_outside"),
    [
        ("int a[4]; for (size_t i = 0; i <= 4; i++) a[i] = n; keep(a);", True),
        ("int a[4]; for (unsigned i = 4; i-- > 0;) a[i] = n; keep(a);", False),
        ("int a[4]; for (int i = 0; i <= sizeof a / sizeof *a; i++) a[i] = n; keep(a);", True),
        ("int *a = malloc(4 * sizeof *a); a[4] = n; keep(a);", True),
        ("int *a = malloc(4 * sizeof *a); a = realloc(a, 99); a[4] = n; keep(a);", False),
        ("int a[4], *b = a + 3; print(b[1]);", True),
        ("int a[4], *b = a + 3; print(b[-3] + (b - 1)[1] + ((char *)a)[15]);", False),
        ("struct P a[2]; print(a[2].y);", True),
        ("int m[2][3], *b = m[0]; print(b[5] + (m[1] + 2)[-2]);", False),
        ("int m[2][n + 3]; print(m[1][2]);", False),
        ("struct F { int n; int d[]; } *a = malloc(40); a->d[8] = n; print(a->d[n + 7]); free(a);", False),
    ],
)
def test_bounds(body, is_outside):
    assert ("index-out-of-bounds" in codes(body)) == is_outside


@pytest.mark.parametrize(
    ("body", "is_early"),
    [("struct P a, b; a.x = n; b = a; print(b.x);", False), ("struct P a, b; b = a; print(a.y + b.x);", True)],
)
def test_a_copy_of_a_struct_is_no_use_and_no_assignment(body, is_early):
    assert ("uninitialized-use" in codes(body)) == is_early


@pytest.mark.parametrize("value", ["r[1]", "n * n", "abs(n)"])
def test_no_member_is_read_inside_its_own_initialiser(value):
    body = f"struct P s = {{.y = {value}, .x = {value}}}; print(s.x); print(s.y);"
    after = body_of(after_passes(program(body), "cse,gvn,forward-stores,pure-calls", "toy"))
    assert "s." not in after[after.index("{") : after.index("}")]
