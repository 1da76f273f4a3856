"""Fixes, tables and edits in C that has pointers, structs and typedefs."""

import pytest

from tacls.present.navigation import name_at, renamed
from tacls.read.document import Document
from tacls.represent.text.source import Source
from tests.helpers.commands import sets
from tests.helpers.fixtures import after_passes, document, findings, printed

TYPES = "struct P { int x, y; }; struct N { long v; struct N *next; }; void use(void *);\n"


def function(body):
    return f"{TYPES}void f(struct N *n, struct P *p, unsigned u) {{ {body} }}"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("print(u * u > 9); print(u * u < 5);", "unsigned t1 = u * u; print(t1 > 9); print(t1 < 5);"),
        (
            "print(u * 2 + (1L << u) > 0); print(u * 2 + (1L << u) < 9);",
            "long t1 = u * 2 + (1L << u); print(t1 > 0); print(t1 < 9);",
        ),
        (
            "long m = 1L << 63; print(m / u > m);",
            "print((-9223372036854775807L - 1) / u > (-9223372036854775807L - 1));",
        ),
        ("unsigned k = 2; long m = -3; print(k - u > m);", "print(2u - u > -3L);"),
        ("print(n->next->v < n->next->next->v);", "struct N *t1 = n->next; print(t1->v < t1->next->v);"),
        ("struct P a = {1, 2}, b; b = a; print(b.y);", "print(2);"),
        ("struct P a; a.x = 1; a.y = input(); print(a.x + a.y);", "struct P a; a.y = input(); print(1 + a.y);"),
        ("int *block = malloc(input());", "input();"),
        ("struct P *q = p; print(q->x);", "print(p->x);"),
        ("struct { int m; } s = {1}; print(s.m);", "print(1);"),
        ("struct S { int m; } s = {1}; print(s.m);", "struct S { int m; }; print(1);"),
    ],
)
def test_optimised_text(before, after):
    assert after_passes(function(before), None, "toy") == function(after)


@pytest.mark.parametrize(
    "body",
    [
        "int i = u; print(i < 0);",
        "void *v = p; char *c = v; print(c[1]);",
        "int *q = &p->x; q[1] = 3;",
        "volatile int v = 1; v = 2; print(v - v);",
        "struct P a; a = *p; print(a.x + input());",
        "int k = input(); int a[k]; use(a);",
        "{ struct N { char other; } hides; use(&hides); print(n->next == n->next->next); }",
    ],
)
def test_what_must_stay_as_it_is(body):
    assert after_passes(function(body), None, "toy") == function(body)


def test_no_value_is_removed_that_a_struct_still_starts_with():
    text = function("int k = input() * 2; struct P a = {input(), k}; print(a.x);")
    assert "k = input() * 2" in after_passes(text, None, "toy")


@pytest.mark.parametrize(("other", "is_kept"), [("", True), ("int main() { int x; f(&x); }", False)])
def test_another_file_may_pass_the_address_of_a_global(other, is_kept):
    text = "int g; void f(int *p) { g = 1; *p = 2; print(g); }\n" + other
    assert ("print(g)" in after_passes(text, "fold", "toy")) is is_kept


def test_a_body_is_not_inlined_above_its_struct():
    text = "struct S; struct S *g; int get(); int main() { return get(); }\n"
    text += "struct S { int a; }; int get() { return g ? g->a : 0; }"
    assert after_passes(text, "inline", "toy") == text


def test_an_inlined_argument_keeps_the_type_of_its_parameter():
    text = "void f(void *v) { while (input()) print(*(char *) (v + 1)); } int main() { int a[] = {256}; f(a); }"
    assert "((void *) a) + 1" in after_passes(text, "inline", "toy")


def test_the_members_of_a_local_struct_are_variables():
    text = TYPES + "int main() {\n  struct P a;\n  a.x = input();\n  a.y = 2;\n  return a.x;\n}"
    assert sets("-", "--language", "toy", "--analysis", "live", stdin=text)[5] == ({"a.x"}, {"a.x"})
    assert findings(text, "toy") == [(5, "dead-store")]
    assert (6, "uninitialized-use") in findings(text.replace("a.x = input();", ""), "toy")


def test_a_pointer_that_is_cleared_after_free_is_no_dead_store():
    text = "int main() { int *p = malloc(4); free(p); p = NULL; }"
    assert (findings(text, "toy"), findings(text.replace("NULL", "malloc(1)"), "toy")[0]) == ([], (1, "dead-store"))


def test_an_undeclared_variable_of_a_fragment_is_an_int_in_memory():
    assert printed("x = 256; char *p = (char *) &x; print(p[1]);", "toy") == ["1"]


def test_copying_a_struct_does_not_use_its_members():
    assert findings(TYPES + "int main() { struct P a, b; a.x = input(); b = a; return b.x; }", "toy") == []


@pytest.mark.parametrize("name", ["Number", "twice", "chosen"])
def test_rename_reaches_every_use(name):
    text = """typedef int Number;
struct S { Number member, (*call)(Number); };
Number twice(Number n) { return (Number) 2 * n; }
int main() {
    Number (*chosen)(Number) = twice;
    return chosen(sizeof(Number));
}"""
    before = document(text, "toy")
    line = max(number for number, each in enumerate(before.source.lines) if name in each)
    edits = renamed(before, *name_at(before, line, before.source.lines[line].index(name)), "other")
    assert before.edited(edits).source.text == text.replace(name, "other")


TYPED = """typedef int T;
struct S { int a; struct I *i; };
struct I { int b, c; };
int main() {
    int x = 1;
    struct S s = {2};
    x = (T) - 1;
    x = x + sizeof(*s.i);
    return x + s.a;
}
"""


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("typedef int T;", "int T;"),
        ("int x = 1;", "int x = 1, T = 5;"),
        ("int b, c;", "long b, c;"),
        ("x + sizeof(*s.i)", "x + (&s)->a"),
        ("x = x + sizeof(*s.i);", "T * y;"),
        ("x = x + sizeof(*s.i);", "x++; x++;"),
    ],
)
def test_an_edit_reaches_all_that_it_gives_another_meaning(old, new):
    def listing(read):
        return [
            (each.kind, each.dest, [unit.function.show(arg) for arg in each.args])
            for unit in read.units
            for each in unit.function.instrs
        ]

    before, source = Document.of(TYPED, "toy"), Source.of(TYPED.replace(old, new))
    assert listing(Document("toy", source, before)) == listing(Document("toy", source)) != listing(before)
