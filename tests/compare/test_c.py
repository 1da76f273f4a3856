"""Pointers, structs, wide integers and C's library. In each program, `@` stands for what differs."""

import pytest

from tacls.read.document import Document
from tacls.transform.to_tac import as_house_tac
from tests.helpers.comparing import compared, input_of

POINT = "struct P { int x; char y; }; "
RARE = "input() * 7 == 864197523"


def verdict_on(text, old, new, **options):
    return compared(text.replace("@", old), text.replace("@", new), ("toy", "toy"), runs=60, **options)


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        ("unsigned f(unsigned x) { return @; }", "x / 2", "x >> 1"),
        ("int f(unsigned char c, short s) { return @; }", "c < 256 && s < 32768", "1"),
        ('int main() { int x = input(); long y = x; printf("%ld", @); }', "y + y", "2L * x"),
        (POINT + "int main() { struct P p = {input(), 2}, q = p; print(@); }", "q.x * q.y", "p.x + p.x"),
        ("int main() { int a[4] = {1, 2, 3, 4}, *p = a + (input() & 3); print(@); }", "*p", "p - a + 1"),
        ("int main(int argc, char **argv) { print(@); }", "input() * 2", "input() << 1"),
    ],
)
def test_proofs(text, old, new):
    assert verdict_on(text, old, new)["verdict"] == "proved"


@pytest.mark.parametrize(
    ("text", "old", "new", "words"),
    [
        ("int f(unsigned long x) { return @; }", "x > 5", "(long) x > 5", "The result is 1"),
        ("int f(long x) { return @; }", "x * 3 == 864197523086415", "0", "The result is 1"),
        ('int main() { long y; scanf("%ld", &y); printf("%ld", @); }', "y", "(long) (int) y", "2147483648"),
        (POINT + "struct P g; void f(int a) { g.x = 1; g.y = @; }", "a", "a + 1", "the value at byte 4 of g"),
        ("static int x; static int *p = &x; int f() { return @; }", "++*p", "1", "3 times in a row"),
        ("int *f() { int *p = @; p[0] = 1; return p; }", "calloc(4, 4)", "malloc(16)", "the result[1] is 0"),
        ("void f(int *a) { @; }", "memset(a, 0, 8)", "a[0] = 0", "a[1] is 0"),
        ("int main() { fprintf(stderr, @); }", '"a"', '"b"', 'the text on stderr is "a"'),
        ("int main() { int (*p)(void) = getchar; print(@); }", "p()", "p() & 127", '"-1"'),
        (f"int main() {{ int y = 1, *p; {{ int x = 1; p = @; }} if ({RARE}) print(*p); }}", "&y", "&x", "dangling"),
        ("int main() { int a[2][4] = {0}; print(a[@][0]); }", "input() * 0", f"({RARE}) << 30", "outside a"),
    ],
)
def test_differences(text, old, new, words):
    data = verdict_on(text, old, new)
    assert data["verdict"] == "differs"
    assert words in data["summary"]


@pytest.mark.parametrize(
    ("text", "old", "new", "reason"),
    [
        (POINT + "int f(struct P *p) { return @; }", "p->x", "p->y", "cannot make up a value for p"),
        (POINT + "struct P g; int f() { return @; }", "g.x", "0", "only from the first values"),
        ("const int *g; int f() { return @; }", "g != NULL", "0", "only from the first values"),
        ("int f() { return @; }", "rand()", "1804289383", "rand keeps a state"),
        ('int main() { int x, y; long n = @; printf("%p", &x); }', "0", "(long) &y", "an address as a number"),
        ("int main() { int x; print(@); }", "(long) &x % 16", "0", "an address as a number"),
        ("int main(int argc, char **argv) { print(@); }", "argc", "1", "only one command line"),
        ("volatile int v; int main() { @; }", "v = 1; v = 2", "v = 2", "volatile"),
        ("int f(int *a) { return @; }", "*(char *) a", "a[0]", "an array of one type"),
        ("void later(int (*)(void)); int f() { return @; } int main() { later(f); }", "1", "2", "with an address"),
        ("int *found(int); int f() { return @; }", "found(1) == NULL", "0", "cannot make up a result"),
    ],
)
def test_what_runs_cannot_settle_is_named(text, old, new, reason):
    data = verdict_on(text, old, new)
    assert data["verdict"] == "no-difference-found"
    assert reason in " ".join([data["summary"], *data["notes"]])


def test_the_words_after_the_dashes_are_the_command_line():
    data = verdict_on("int main(int argc, char **argv) { print(@); }", "atoi(argv[1])", "6", arguments=["7"])
    assert data["difference"]["before"]["command"].endswith(" -- 7")


def test_a_made_up_string_ends():
    text = "int f(char *s) { int n = 0; @; return n; }"
    assert input_of(verdict_on(text, "n = strlen(s)", "while (s[n] > 0) n++")) == "&s s[0]=-1"


def test_tac_in_bytes_has_no_unsigned_long():
    source = Document.of("unsigned long f(unsigned long *a, unsigned long x) { a[1] = x - 5; return a[0] - 1; }", "toy")
    data = compared(source, Document.of(as_house_tac(source)), runs=60)
    assert (data["verdict"], data["compared"], data["skipped"]) == ("no-difference-found", True, [])


def test_in_tac_the_names_of_c_may_mean_anything():
    assert compared("x = rand(); print x", "x = rand(); print 1804289383")["verdict"] == "differs"
