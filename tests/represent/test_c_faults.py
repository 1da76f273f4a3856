"""What stops a run of C, and how the message names it. `main` starts on line 3."""

import pytest

from tacls.represent.interpreter import run
from tests.helpers.commands import tacls
from tests.helpers.fixtures import document

ABOVE = "struct N { int v; char c; struct N *next; }; struct P { int x, y; };\nint *f() { int n = 1; return &n; }\n"
HEAP = "the memory that malloc gave at line 3"
NODE = "struct N *p = malloc(sizeof *p);\n"


def outcome(body, above=ABOVE, **options):
    return run(document(f"{above}int main() {{ {body} }}", "toy").program, **options)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("int *p = NULL; *p = 1;", "a null pointer is dereferenced: p is NULL"),
        ("struct N n = {1}, *p = &n; print(p->next->v);", "a null pointer is dereferenced: p->next is NULL"),
        ("char *s = NULL; print(strlen(s));", "a null pointer is dereferenced by strlen"),
        (NODE + "free(p); print(p->v);", f"use after free: p->v uses {HEAP}, which line 4 freed"),
        (NODE + "realloc(p, 32); p->v = 1;", f"use after free: this uses {HEAP}, which realloc freed at line 4"),
        (NODE + "free(p);\nfree(p);", f"double free: free is given {HEAP}, which line 4 freed"),
        (NODE + "free(&p->c);", f"free is given the address of byte 4 of {HEAP}, and not its start"),
        ("int x; free(&x);", "free is given the address of x, which did not come from malloc"),
        (NODE + "p[1].v = 1;", f"bad address: this uses bytes 16 to 19 of {HEAP}, which has 16 bytes"),
        (NODE + "p->v = 1; print(p->v + p->c);", f"p->c is read before it is assigned; it is in {HEAP}"),
        ("struct N n, *p = &n; p->v = 1; print(n.next->v);", "n.next is read before it is assigned"),
        ("struct P a, b; a.x = 1; b = a; print(b.x); print(b.y);", "b.y is read before it is assigned"),
        ("struct P a, b, *p = &b; a.x = 1; *p = a; print(p->y);", "p->y is read before it is assigned; it is in b"),
        ("int *p = f(); print(*p);", "dangling pointer: *p uses n, a local variable of f, which has returned"),
        ("int *p; { int x = 1; p = &x; } *p = 2;", "this uses x, a local variable of main whose block has ended"),
        ("int *p; for (int i = 0; ; i++) { int a[1]; if (i) *p = 1; p = a; }", "whose block has ended"),
        ('char *s = "abc"; s[0] = 1;', 'a string literal cannot be changed: this writes to the string "abc"'),
        ('char s[3]; strcpy(s, "abc");', "bad address: offset 3 is outside s, whose size is 3"),
        ("int a[3] = {0}; memcpy(a, a + 1, 8);", "memcpy is given two ranges that overlap; memmove allows that"),
        ("void (*g)(void) = NULL; g();", "this calls a null pointer, and not a function"),
        ("int x; ((void (*)(void)) &x)();", "this calls a pointer to x, and not a function"),
        ("print(*(int *) 100000);", "bad address: there is no object at 0x186a0"),
        ("char *p = malloc(1L << 33); memset(p, 1, 1L << 32);", "more than the limit of 10,000,000 memory cells"),
    ],
)
def test_faults(body, message):
    assert outcome(body).fault.endswith(message)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (NODE + "p->v = 1; print(p->v); free(NULL);", "1"),  # a leak
        ("print(malloc(-1) == NULL); char *p = calloc(1 << 30, 1); print(p[1 << 29]);", "1 0"),
        ("static int a[1 << 24], b[1 << 24]; memset(a, 1, sizeof a); memcpy(b, a, sizeof a); print(b[9]);", "16843009"),
        (  # with its padding
            "struct N a, b; a.v = 1; a.c = 2; a.next = &a; char *from = (char *) &a, *to = (char *) &b;"
            "for (int i = 0; i < sizeof a; i++) to[i] = from[i]; print(b.next->c);",
            "2",
        ),
        ("int x = 7; long n = (long) &x; print(n % 16); print(*(int *) n);", "0 7"),
        ("int i = 0, *p; again:; int a[1] = {i}; if (!i++) { p = a; goto again; } print(*p);", "1"),
    ],
)
def test_no_fault(body, expected):
    found = outcome(body)
    assert (found.fault, found.output.split()) == (None, expected.split())


def test_a_run_pauses_inside_a_function_that_the_library_calls():
    above = "int order(const void *a, const void *b) { return *(int *) a - *(int *) b; }\n"
    body = "int a[] = {3, 1, 2}; int (*show)(int) = putchar; qsort(a, 3, 4, order); show('0' + a[0]);"
    functions = set()
    assert outcome(body, above, observe=lambda function, *_: functions.add(function)).output == "1"
    assert functions >= {"main", "order"}


def test_the_command_line_and_stderr(tmp_path):
    text = 'int main(int argc, char **argv) { printf("%d", argc); while (*++argv) fputs(*argv, stderr); }'
    (path := tmp_path / "a.c").write_text(text)
    assert tacls("run", path) == (0, "1", "")
    assert tacls("run", path, "--", "ab", "c") == (0, "3", "abc")


@pytest.mark.parametrize(
    ("function", "words", "result"),
    [
        ("int f(unsigned x, char c) { return x / 1000000000 + c; }", "-1 300", "48"),
        ("long f(long *a, char *s) { return a[1] + strlen(s); }", "[1,5000000000] [65,66,0]", "5000000002"),
        ("double f(double *a) { return a[0] / a[1]; }", "[1,2]", "0.5"),
    ],
)
def test_arguments_take_the_types_of_the_parameters(function, words, result, tmp_path):
    (path := tmp_path / "a.c").write_text(function)
    assert tacls("run", path, "--result", "--function", "f", "--", *words.split()).err == f"result: {result}\n"
