"""C's pointers, structs and integer types, lowered. The expected outputs are gcc's."""

import pytest

from tacls.diagnose.fixes.fix_all import fix_all
from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.represent.interpreter import run
from tacls.transform.to_tac import as_house_tac
from tests.helpers.behaviour import optimized
from tests.helpers.gcc import own_outcome

IN_CELLS = {
    "pointers that keep their type": (
        "int main() { int a[3] = {1, 2, 3}, *p = a, **q = &p; ++*q; *p += 5; print(p[1] + a[1]); print(p > a); }",
        "10 1",
    ),
    "a copy of a struct with a member that has no value": (
        "struct P { int x, y; }; int main() { struct P a, b; a.x = input(); b = a; print(b.x); }",
        "7",
    ),
    "infinities": (
        'int main() { static double a[] = {HUGE_VAL}; printf("%f %f", a[0], -INFINITY); }',
        "inf -inf",
    ),
    "a pointer to itself": ("int main() { void *p = &p; print(p == &p); }", "1"),
    "names that look like other notations": (
        """int str, Count; int For(int elseif) { return elseif; }
        int main() { do str = For(++Count); while (str < 3);
            for (int Turn = 0; Turn < 2; Turn++) { int nullptr = Turn; print(nullptr); }
            int Table[2] = {4}; print(Table[0]); }""",
        "0 1 4",
    ),
}
IN_BYTES = {
    "narrow integers": (
        """int main() { int n = input(); unsigned u = -n; short s = n * 5000; unsigned char c = ~n;
            printf("%u %d %d %d %ld ", u / 2, s, c, n << 29 >> 29, (long) (n * 1000000000));
            printf("%d %u %d", u > 0, u >> n, (c & n - 9) * 3); }""",
        "2147483644 -30536 248 -1 -1589934592 1 33554431 744",
    ),
    "unsigned long": (
        """int main() { unsigned long u = -input(), v = 1e19;
            printf("%lu %lu %lu %d %.0f %.0f %lu", u / 3, u % 10, u >> 60, u > 5, (double) u, (float) v, v); }""",
        "6148914691236517203 9 15 1 18446744073709551616 9999999980506447872 10000000000000000000",
    ),
    "a float in an int": ('int main() { long n = input(); int i = n / 2.0; printf("%d", i); }', "3"),
    "overlapping members": (
        """union U { int i; unsigned char b[4]; float f; } u;
        int main() { u.i = input(); u.b[1] = 257; print(u.i); u.f = 1; print(u.b[3]); }""",
        "263 63",
    ),
    "a list on the heap": (
        """struct N { char tag; struct N *next; };
        int main() { struct N *head = NULL;
            for (int i = 0; i < 3; i++) { struct N *n = malloc(sizeof *n); n->tag = i; n->next = head; head = n; }
            while (head) { struct N *next = head->next; print(head->tag); free(head); head = next; } free(head); }""",
        "2 1 0",
    ),
    "a copy of a member that was never written": (
        "struct P { int x, y; }; int main() { struct P *p = realloc(0, 8); p->x = 4; struct P q = *p; print(q.x); }",
        "4",
    ),
    "addresses of functions": (
        """int abs(int); int ult(int n) { return n + 1; } int (*all[])(int) = {ult, abs};
        int main() { print(all[input() % 2](-4) + all[0](1)); print(all[0] == ult); { int ult = 2; print(ult); } }""",
        "6 1 2",
    ),
    "first values with addresses": (
        """extern int a[]; int *p = a + 1, g = 5; int a[2] = {1, 2};
        int f(short n) { static int own = 3, *all[] = {&own, &g}; short *s = &n; return ++*all[*s]; }
        int main() { f(0); print(*p); print(f(0)); print(f(1)); }""",
        "2 5 6",
    ),
    "distances and integers from addresses": (
        """int main() { int n = input(); double m[2][n]; double *p = &m[1][2]; *p = 1;
            print(p - m[0]); print(&m[1] - m); print((int) *(double *) (long) p); }""",
        "9 1 1",
    ),
    "a choice of texts": ('int main() { long n = input(); print(n, n ? "a" : "b"); }', "7 a"),
    "a parameter that is named like a variable of the top level": (
        "int f(int n) { int *q = &n; return *q; } { long n = 1, *p = &n; print(f(2)); print(n + *p); }",
        "2 2",
    ),
    "equal strings": ('int main() { char *a = "hi", *b = a; b++; print(b > a); puts(b); }', "1 i"),
}


@pytest.mark.parametrize("name", [*IN_CELLS, *IN_BYTES])
def test_lowered_c_runs_the_same_also_when_rewritten(name):
    text, expected = (IN_CELLS | IN_BYTES)[name]
    source = Document.of(text, "toy")
    lowered = Document.of(as_house_tac(source))
    assert lowered.program.context.semantics.typed_memory == (name in IN_BYTES)
    again = (Document.of(as_house_tac(each, ssa=True)) for each in (source, lowered))
    for version in (lowered, optimized(lowered), fix_all(lowered, Settings()), *again):
        assert not version.program.errors + version.program.remarks, version.source.text
        status, printed = own_outcome(version, "7")
        assert (status, printed.decode().split()) == (0, expected.split()), version.source.text


def test_only_a_result_whose_high_bits_matter_is_cast():
    lowered = as_house_tac(Document.of("long f(int a, int *p) { p[2] = a * a; return a * a + 1; }", "toy"))
    assert [line.strip() for line in lowered.splitlines()[2:-1]] == [
        *("t1 = p + 8", "t2 = a * a", "*(int32 *) t1 = t2"),
        *("t3 = a * a", "t4 = t3 + 1", "t5 = (int32) t4", "return t5"),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("int argv = 1; int main(int count, char **words) { puts(words[count - argv]); }", "5\n"),
        ("long g = 1; int main(int n, int argv) { print(n + argv + g); }", "10\n"),
    ],
)
def test_main_gets_its_arguments_after_the_first_values(text, expected):
    lowered = Document.of(as_house_tac(Document.of(text, "toy")))
    assert run(lowered.program, arguments=["4", "5"]).output == expected
