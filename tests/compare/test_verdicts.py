"""A verdict claims no more than was shown: neither a false `proved`, nor a false `differs`."""

import pytest

from tacls.compare.reporting.text import comparison_text
from tacls.read.document import Document
from tacls.support import limits
from tacls.transform.to_tac import as_house_tac
from tests.helpers.comparing import compared, input_of, searched

TOY, BRIL = ("toy", "toy"), ("bril", "bril")


def changed(text, old, new, languages=TOY, **options):
    assert old in text
    return compared(text, text.replace(old, new), languages, **{"runs": 100} | options)


def says(data, words):
    return any(words in line for line in (data["summary"], *data["notes"], *data["assumptions"]))


GETTER = "int g; int get() { return g; } void set(int x) { g = x; }"
UNSURE_GLOBAL = "f:; x = 1; return; main:; x = 0; call f; print x"
COUNTER = "int next() { static int n; n++; return n; }"


@pytest.mark.parametrize(
    ("text", "old", "new", "smallest"),
    [
        (GETTER, "return g", "return 0", "g=1"),
        ("int g = 4; int get() { return g; }", "return g", "return 4", "g=0"),
        ("int g; int inner() { return g; } int f() { return inner(); }", "return inner()", "return 0", "g=1"),
        ("int g; void f() { g = 0; }", "g = 0;", "", "g=1"),
        ("int g; int f() { return g * 7 == 864197523; }", "g * 7 == 864197523", "0", "g=123456789"),
        ("int a[3] = {7, 7, 7}; int f() { return a[1]; }", "return a[1]", "return 7", "a[1]=0"),
        ("int a[3]; void f() { a[2] = 0; }", "a[2] = 0;", "", "a[2]=1"),
        ("int a[9]; int f() { return a[4] * 7 == 864197523; }", "a[4] * 7 == 864197523", "0", "a[4]=123456789"),
        ('int g; int f() { return g; } void s() { scanf("%d", &g); }', "return g", "return 0", "g=1"),
        ("static int g; int f() { return g; } void s(int x) { g = x; }", "return g", "return 0", "g=1"),
        ("double g; int f() { return g >= 1; }", "g >= 1", "0", "g=1.0"),
        (COUNTER, "return n", "return 1", "next.n=1"),
        (COUNTER, "n++; return n", "return n + 1", ""),
        (COUNTER, "static ", "", ""),
        ("int f() { static int a[2]; return a[1]++; }", "return a[1]++", "a[1]++; return 0", "f.a[1]=1"),
        ("int g = 1; int f(int x) { return x * 7 == 864197523 ? g : 0; }", "g = 1", "g = 2", ""),
    ],
)
def test_a_function_on_its_own_starts_with_any_globals_and_statics(text, old, new, smallest):
    data = changed(text.replace("static int n;", "static int n = 0;"), old, new)
    assert (data["verdict"], input_of(data)) == ("differs", smallest)


def test_globals_are_made_up_in_tac_and_for_a_chosen_function():
    text = "global g; func inner(); return g; end; func f(); x = inner(); return x; end"
    assert input_of(changed(text, "return x", "return 0", ("tac", "tac"))) == "g=1"
    whole = "int g; int f() { return g; } int main() { return f(); }"
    assert changed(whole, "return g", "return 0")["verdict"] == "proved"
    assert changed(whole, "return g", "return 0", function="f")["verdict"] == "differs"
    assert changed(whole, "return g", "return 5", function="f", fixed={"g": "5"})["verdict"] == "proved"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (GETTER, GETTER.replace("return g", "return g + 0")),
        (COUNTER, COUNTER.replace("n++; return n", "return ++n")),
        ("int a[4]; void f(int i) { a[i] = a[i] * 2; }", "int a[4]; void f(int i) { a[i] += a[i]; }"),
        ("const int K = 3; int f(int x) { return x * K; }", "int f(int x) { return x * 3; }"),
        ("const int T[2] = {4, 5}; int f(int x) { return x * T[1]; }", "int f(int x) { return x * 5; }"),
        ("const int T[1] = {1 < 2 ? 5 : 6}; int f() { return T[0]; }", "int f() { return 5; }"),
        ("static int k = 3; int f(int x) { return x * k; }", "int f(int x) { return x * 3; }"),
        ("int f(int x) { static int k = 3; return x * k; }", "int f(int x) { return x * 3; }"),
        ("int f(int x) { static int t; t = x * 2; return t; }", "int f(int x) { static int t; return x * 2; }"),
        ("int f(int x) { static int calls; calls++; return x; }", "int f(int x) { return x; }"),
        ("const int K = 3; y = x * K;", "y = x * 3;"),
        ("int f(char c) { return c < 200; }", "int f(char c) { return 1; }"),
        ("int f(bool b) { return b * b; }", "int f(bool b) { return b; }"),
        ("char s[4]; int f() { return s[1] < 200; }", "char s[4]; int f() { return 1; }"),
        ("bool g; int f() { return g == 1; }", "bool g; int f() { return g; }"),
        ("char next(); int main() { return next() < 200; }", "char next(); int main() { next(); return 1; }"),
        ("int main() { int a[2] = {0}; a[1] = 3; return a[1]; }", "int main() { int a[2]; a[1] = 3; return a[1]; }"),
        ("int a[2] = {0}; int main() { return a[1]; }", "int a[2]; int main() { return a[1]; }"),
        ('int main() { int x; scanf("%d", &x); return x; }', 'int main() { int y = 6; scanf("%d", &y); return y; }'),
        ("int x = input(); if (x * 7 == 864197523) print(1);", "int x = input(); if (x == 123456789) print(1);"),
    ],
)
def test_what_is_proved(before, after):
    data = compared(before, after, TOY, runs=60)
    assert (data["verdict"], data["compared"]) == ("proved", True)
    assert "Integers have 32 bits in both programs, and wrap round when they overflow." in data["assumptions"]


@pytest.mark.parametrize(
    ("before", "after", "languages"),
    [
        ("int f(char s[]) { return s[0] < 200; }", "int f(char s[]) { return 1; }", TOY),
        ("int f(float x) { return x == (float) x; }", "int f(float x) { return x == x; }", TOY),
        ("int f(float a[]) { return a[0] == (float) a[0]; }", "int f(float a[]) { return a[0] == a[0]; }", TOY),
        ("int f(int a[], double w) { return a[0] * 0; }", "int f(int a[], double w) { return 0; }", TOY),
        ("declare int n; y = n * 0; z = y + 0.5", "declare int n; y = 0; z = 0.5", ("tac", "tac")),
        ("func f(int n); y = n * 0; print y, 0.5; end", "func f(int n); print 0, 0.5; end", ("tac", "tac")),
        (
            "@f(p: ptr<bool>): bool { b: bool = load p; c: bool = and b b; ret c; }",
            "@f(p: ptr<bool>): bool { b: bool = load p; ret b; }",
            BRIL,
        ),
        ("int f(bool b) { return b; }", "@f(b: bool): bool { ret b; }", ("toy", "bril")),
        (COUNTER, "int next() { static int n = 1; return n++; }", TOY),
        (COUNTER, "int next() { static int count; return ++count; }", TOY),
        ("int k = 3; int f(int x) { return x * k; }", "int f(int x) { return x * 3; }", TOY),
        ("int f(int a[]) { return a[1]; }", "func f(a); t = a[4]; return t; end", ("toy", "tac")),
        ("double f(double x) { return x + x; }", "func f(x); t = x + x; return t; end", ("toy", "tac")),
        ('printf("x=%d\\n", input());', 'read x; print "x="; print x', ("toy", "tac")),
        ('int n = 0; scanf("%d", &n); print(n);', "read n; print n", ("toy", "tac")),
        ("x = a[i];", "t1 = i * 4; x = a[t1]", ("toy", "tac")),
        (
            "int f(int x) { static int n; if (x != n) n = x; return n; }",
            "int f(int x) { static int n; return x; }",
            TOY,
        ),
        ("extern int e; int main() { return e; }", "int main() { return 0; }", TOY),
        ("int main() { return 0; }", "main:; $v0 = 7; return", ("toy", "tac")),
        ("int main() { return 7; }", "main:; $v0 = 7; return", ("toy", "tac")),
        (UNSURE_GLOBAL, UNSURE_GLOBAL.replace("1", "2"), ("tac", "tac")),
        ("int main() { int a[2]; return a[1]; }", "int main() { return 7; }", TOY),
    ],
)
def test_what_is_neither_proved_nor_a_difference(before, after, languages):
    assert compared(before, after, languages, runs=100)["verdict"] == "no-difference-found"


def test_a_fixed_global_holds_for_calls_in_a_row():
    before = "int g = 1; int f() { static int n; return n += g; }"
    after = "int g = 1; int f() { static int m; return m += 5; }"
    assert searched(before, after, TOY, function="f", fixed={"g": "5"})["verdict"] == "no-difference-found"


def test_a_function_equals_its_lowered_form_beside_a_main():
    text = "int g = 4; int f(int x) { static int n = 2; n += x; return n * g; } int main() { return f(1); }"
    source = Document.of(text, "toy")
    data = compared(source, Document.of(as_house_tac(source)), function="f", runs=60)
    assert (data["verdict"], data["compared"]) == ("no-difference-found", True)


@pytest.mark.parametrize(
    ("before", "after", "reason"),
    [
        (
            "int g; void ext(); int main() { g = 1; ext(); print(g); }",
            ("g = 1; ", "print(1)"),
            "ext may read or change g",
        ),
        ("int f() { static int n; ext(); return n++; }", None, "ext may read or change n"),
        ('int g; int main() { scanf("%d", &g); return g; }', None, "input that ends early"),
        ('int main() { int x = 5; scanf("%d", &x); return x; }', None, "input that ends early"),
    ],
)
def test_why_nothing_is_proved(before, after, reason):
    text = before.replace(after[0], "").replace("print(g)", after[1]) if after else before
    data = compared(before, text, TOY, runs=60)
    assert (data["verdict"], data["bound"], data["assumptions"]) == ("no-difference-found", None, [])
    assert says(data, reason)


def test_an_unknown_callee_may_touch_an_array_from_outside():
    data = compared("a[0] = 1; call ext; x = a[0]; print x", "a[0] = 1; call ext; print 1", runs=60)
    assert (data["verdict"], says(data, "ext may read or change a")) == ("no-difference-found", True)


LEAKY = "@main(n: int) { one: int = const 1; p: ptr<int> = alloc one; store p n; v: int = load p; print v; free p; }"
RARE_LEAK = (
    "@main(n: int) { s: int = const 7; k: int = const 864197523; m: int = mul n s; p: ptr<int> = alloc s; print n;"
    " c: bool = eq m k; br c .a .b; .a: free p; ret; .b: nop; free p; }"
)
EACH_OTHER = "int odd(int n) { return n ? even(n - 1) : 0; } int even(int n) { return n ? odd(n - 1) : 1; }"
LATE_HANG = "int n = input(); for (int i = 0; i < 50; i++); if (n * 7 == 864197523) n = n; print(n);"
HANG = "int n = input(); print(n);"


@pytest.mark.parametrize(
    ("text", "old", "new", "languages", "kind", "smallest"),
    [
        (LEAKY, "free p;", "", BRIL, "leak", "0"),
        (RARE_LEAK, ".a: free p;", ".a:", BRIL, "leak", "123456789"),
        ("@drop(p: ptr<int>) { free p; }", "free p;", "", BRIL, "leak", "&p"),
        (
            "@new(): ptr<int> { n: int = const 1; p: ptr<int> = alloc n; store p n; ret p; }",
            "store p n;",
            "",
            BRIL,
            "memory",
            "",
        ),
        ("int main() { int a[2] = {0}; a[0] = getint(); putint(a[0] + a[1]); }", " = {0}", "", TOY, "fault", "0"),
        (
            "int main() { int a[2] = {0}; return getint() * 7 == 864197523 && a[1]; }",
            " = {0}",
            "",
            TOY,
            "fault",
            "123456789",
        ),
        ('int main() { int x = 5; scanf("%d", &x); print(x); }', "5", "6", TOY, "output", ""),
        ('int main() { int x, y = 5; scanf("%d %d", &x, &y); print(x + y); }', " = 5", "", TOY, "fault", "0"),
        (HANG, "print", "if (n * 7 == 864197523) { while (1) {} } print", TOY, "endless", "123456789"),
        (
            HANG,
            "print",
            "if (n * 7 == 864197523) for (int i = 0; i != 7; i += 2); print",
            TOY,
            "unfinished",
            "123456789",
        ),
        (HANG, "print", "int k = 3; while (k) k -= n * 7 != 864197523; print", TOY, "endless", "123456789"),
        ("int n = input(); if (n * 7 == 864197523) while (1); print(n);", "while (1)", "", TOY, "endless", "123456789"),
        (LATE_HANG, "n = n;", "while (1);", TOY, "endless", "123456789"),
        ("read n; L: print n; goto L", "print n", "print 0", ("tac", "tac"), "output", "1"),
        ("i = 0; L: print i; i = i + 1; goto L", "+ 1", "+ 2", ("tac", "tac"), "output", ""),
        ("L: read x; print x; goto L", "print x", "print 0", ("tac", "tac"), "output", "1"),
        ("L: print 1; goto L", "L: print 1;", "print 1; L:", ("tac", "tac"), "output", ""),
        ("print 1; L: goto L", "L: goto", "L: print 1; goto", ("tac", "tac"), "output", ""),
        ("t1 = a + b; t2 = t1 * c", "+", "-", ("tac", "tac"), "variable", "a=0 b=1 c=1"),
        ("x = 1; if a < b goto Yes; goto No", "<", "<=", ("tac", "tac"), "exit", "a=0 b=0"),
        (
            "t = a * 7; if t == 864197523 goto Yes; goto No",
            "goto Yes",
            "goto No",
            ("tac", "tac"),
            "exit",
            "a=123456789",
        ),
        ("int a[2] = {0}; print(a[1]);", " = {0}", "", TOY, "fault", ""),
        (EACH_OTHER, ": 0;", ": 2;", TOY, "result", "0"),
        ("int f() { return 0; }", "return 0;", "", TOY, "result", ""),
        ("int f() { return 0; }", "return 0;", "exit(0);", TOY, "result", ""),
        ("int f(int x) { return x && x == -x; }", "x && x == -x", "0", TOY, "result", "-2147483648"),
        ("int f(int x) { return x; }", "int x", "char x", TOY, "result", "128"),
    ],
)
def test_what_is_a_difference(monkeypatch, text, old, new, languages, kind, smallest):
    monkeypatch.setattr(limits, "SOLVED_OPERATIONS", 1_000)  # an endless loop uses up all of them
    data = changed(text, old, new, languages, max_steps=20_000)
    assert (data["verdict"], data["difference"]["kind"], input_of(data)) == ("differs", kind, smallest)


@pytest.mark.parametrize(
    ("before", "after", "reason"),
    [
        ("t1 = a + b; t2 = t1 * c", "t3 = a - b", "printed nothing and has no result"),
        ("read x; L: print x; goto L", "read x; L: print x; print x; goto L", "BEFORE is in an endless loop"),
        ("L: i = i + 1; goto L", "L: i = i + 1; goto L", "limit of 1,000 steps"),
        ("read x; print x", "read x; FLUSH x; print x", "does not know what FLUSH does"),
        ("x = 1; ...; print x", "x = 1; ...; print 2", "not sure how to read BEFORE: some of its code is left out"),
        ("x = 1; print x", "x = 1; ...; print x", "not sure how to read AFTER"),
        ("print 5", "global g; print g; halt; SETWORD g, 5", "it may be a declaration"),
    ],
)
def test_where_nothing_is_compared(monkeypatch, before, after, reason):
    monkeypatch.setattr(limits, "SOLVED_OPERATIONS", 1_000)
    data = compared(before, after, runs=20, max_steps=1_000)
    assert (data["verdict"], data["compared"]) == ("no-difference-found", False)
    assert data["summary"].startswith("Nothing was compared")
    assert says(data, reason)


def test_a_declaration_is_no_result():
    data = compared("int x;", "int x;", TOY, costs=True)
    assert (data["compared"], data["instructions"]) == (False, None)


def test_no_proof_beside_a_statement_that_is_not_understood():
    text = "x = 1; if x goto E; FLUSH x; E: print x"
    data = compared(text, "print 1")
    assert (data["verdict"], says(data, "does not know what FLUSH does in BEFORE")) == ("no-difference-found", True)


def test_a_jump_out_of_a_fragment_is_not_proved_equal_to_its_end():
    data = compared("x = 1; if a < b goto Next", "x = 1; if a > b goto Next", runs=60)
    assert (data["verdict"], says(data, "by different jumps")) == ("no-difference-found", True)


def test_the_limit_on_calls_is_named_and_is_no_difference(monkeypatch):
    monkeypatch.setattr(limits, "CALL_DEPTH", 2_000)
    deep = "int f(int n) { if (n == 0) return 0; return 1 + f(n - 1); } int main() { print(f(3000)); }"
    for before in ("int main() { int s = 0; while (s < 3000) s++; print(s); }", "int main() { print(3000); }"):
        data = searched(before, deep, TOY)
        assert (data["verdict"], says(data, "deeper than the limit of 2,000")) == ("no-difference-found", True)
    runaway = searched(deep.replace("3000", "3"), deep.replace("n - 1", "n + 1"), TOY)
    assert (runaway["verdict"], says(runaway, "deeper than the limit of 2,000")) == ("differs", True)


def test_a_limit_is_named_though_faults_stopped_more_runs():
    text = "read n; m = n & 6; k = m == 0; y = 1 / k; L: n = n + 2; if n & 1 goto L; print y"
    data = searched(text.replace("if n & 1", "t = n & 1; if t"), "read n; print 1", max_steps=500, runs=200)
    assert "division by zero" in data["skipped"][0]["reason"]
    assert says(data, "limit of 500 steps")


@pytest.mark.parametrize(
    ("before", "after", "languages", "assumed"),
    [
        ("read x; y = x / 1; print y", "read x; print x", ("tac", "tac"), ["no fault", "does not end", "towards zero"]),
        ("a[0] = 1; x = b[0]", "x = b[0]; a[0] = 1", ("tac", "tac"), ["a and b do not overlap", "hold integers"]),
        ("t1 = a; x = t1 << 1", "x = a + a", ("tac", "tac"), ["leaves in t1", "shift count"]),
        ("x = f(1); print x", "y = f(1); print y", ("tac", "tac"), ["A call of f returns"]),
        ("print(0);", "declare a[2]; x = a[1]; print x", ("toy", "tac"), ["first value of a is zero", "Spaces and"]),
        (GETTER, GETTER, TOY, ["any values in g"]),
        (
            "int h(int x) { return x; } int f() { return h(1); }",
            "int f() { return 1; }",
            TOY,
            ["calls only f", "left to"],
        ),
        ("int x = input(); assert(x); print(x);", "print(input());", TOY, ["A failed assert"]),
    ],
)
def test_a_proof_lists_what_it_assumes(before, after, languages, assumed):
    data = compared(before, after, languages, runs=60)
    text = comparison_text(data, None, None)
    assert data["verdict"] == "proved"
    for words in assumed:
        assert any(words in each and f"  - {each}\n" in text for each in data["assumptions"]), words


def test_the_report_shows_every_line_behind_a_difference():
    source = Document.of("int x = input();\n" + "x = x + 1;\n" * 30 + "print(x);", "toy")
    compiled = Document.of("read x\nx = x - 1\n" + "x = x + 1\n" * 29 + "print x")
    assert "   2  x = x - 1\n" in comparison_text(searched(source, compiled), source, compiled)


def test_an_empty_file_is_no_translation_of_main():
    data = compared("int main() { return 0; }", "# the compiler stopped here\n", ("toy", "tac"))
    assert (data["verdict"], data["compared"], says(data, "AFTER has no code")) == ("no-difference-found", False, True)
