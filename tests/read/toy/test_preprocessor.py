"""The preprocessor gives the tokens that gcc gives, and fixes, warnings and renames respect it."""

import random
import re

import pytest

from tacls.grade.questions import Questions
from tacls.present.navigation import name_at, renamed
from tacls.read.document import Document
from tacls.read.toy.preprocessing.expander import Expander
from tacls.represent.text.source import Span, TextEdit
from tacls.support import limits
from tacls.support.errors import TaclsError
from tests.helpers.behaviour import optimized
from tests.helpers.commands import output
from tests.helpers.fixtures import document, findings, titles
from tests.helpers.gcc import needs_gcc
from tests.helpers.macros import outcomes_by_setting, own_words, random_macros, random_settings, words_of_gcc

STRINGS = "#define S(x) #x\n#define XS(x) S(x)\n#define CAT(a, b) a ## b\n#define XCAT(a, b) CAT(a, b)\n"
EXPANSIONS = [
    "#define x (x + y)\n#define y (2 * x)\nx y",
    "#define f(a) a * g\n#define g(a) f(a)\nf(2)(9)",
    "#define f(a) f(a + 1)\n#define id(a) a\nid(f)(1) id(f(1)) id(id)(id)(2) f + f\n(3)",
    "#define f(a) [a]\nf\n#undef g\n(1) f // no\n\n (2)",
    "#define f(a, b) <a|b>\nf(,) f((1, 2), {3) f(\n1 // one\n,\n#ifdef f\n2\n#else\n3\n#endif\n) f",
    "#define OPEN f(\n#define f(a) a a\nOPEN 1) OPEN\n2)",
    "#define ARGS (1)\n#define f(a) a\n#define id(a) a\nf ARGS id(f ARGS)",
    STRINGS + r"""S( a  +b /* c */ "d\n" '"' ) S() S(\n) XS(CAT(1, 2)) XS(a CAT(,) b) XS(S(x))""",
    STRINGS + "#define N 12\n#define M (N+1)\nS(N) XS(N) XS(-M) CAT(v, N) XCAT(v, N) XCAT(N, N) CAT(N,)",
    STRINGS + "CAT(<<, =) CAT(1., e5) CAT(-, >) CAT(X, S)(1) CAT(,) CAT(a b, c d) CAT(0x, F)",
    STRINGS + "#include <limits.h>\n#include <stdio.h>\nXS(INT_MIN) XS(EOF != NULL) S(EOF) XS(stdin)",
    "#define H # ## #\n#define S(a) #a\n#define X(a) S(a)\nX(a H b)",
    "#define T(a, b, c) a ## b ## c\nT(1,2,3) T(,4,5) T(6,,7) T(8,9,) T(,,1) T(,,)",
    "#define P(f, ...) p(f, ## __VA_ARGS__)\n#define Q(...) q(0, ##__VA_ARGS__)\nP(1) P(1,) P(1, 2, 3) Q() Q(1)",
    "#define V(...) #__VA_ARGS__ __VA_ARGS__\n#define W(a, rest...) rest a\nV() V(a ,b,  c) W(1) W(1, 2, 3)",
    "#define O(a, ...) f(a __VA_OPT__(, (x)) __VA_ARGS__)\n#define E\nO(1) O(1, E) O(1, 2)",
    "#define N 1\nN\n#undef N\nN\n#define N 2\nN\n#define N 3\nN",
    "int N;\n#define N 1\n#define M (N + 1)\nM N",
    "#define M (N + 1)\nM\n#define N 1\nM",
    "#define int long\n#define BEGIN {\n#define include(inputs) #inputs\nint BEGIN include(a)",
    "#define LO\\\nNG(a) a /* one\n two */ + \\\n 1 /* three \\\n */ + 2\nLO\\\nNG(3) LONG(a\\\nb)",
    '#define L __LINE__\n#define f(a) a L\nf(\n__LINE__\n) L __FILE__\n#line 70 "a.c"\nL __FILE__\n# 5\nL',
    '#define A 1\n#pragma push_macro("A")\n#undef A\nA\n#pragma pop_macro("A")\nA\n#pragma once\n#\n#warning no',
    "__STDC__ __STDC_VERSION__ __x86_64__ __linux__ __LP64__ __SIZE_TYPE__ __INT_MAX__ __CHAR_BIT__",
    "#if 0\ndon't /* mind\n#error no\n#if 1 +\n#else\n#bad\n#endif\n\"\n#elif 1\nyes\n#elif 1 / 0\n#else\nno\n#endif",
    "#include <inttypes.h>\nPRId64 PRIu8 SCNd16 SCNx8 UINT64_C(1)",
]
CONDITIONS = [
    "-1 < 0u",
    "-1 / 2 == 0 && -7 % 2 == -1",
    "1 << 62 > 0 && 1 << 63 < 0 && -1 >> 70 == -1 && 4 << -1 == 2",
    "0xffffffffffffffff == -1 && 18446744073709551615u > 0 && 010 == 0b1000",
    "(1 ? -1 : 0u) > 0",
    "0 && 1 / 0 || (0 ? 1 % 0 : 2, 3)",
    "'a' == 97 && '\\377' < 0",
    "defined ONE && defined(ID) && !defined TWO && HAS",
    "ID(ONE) + ID + nothing + int == 1",
    "ONE * 3 == 3 || ~0 != -1",
    "INT_MAX == 2147483647 && UINT_MAX + 1 > 0 && LONG_MIN < 0 && EOF < 0 && defined NULL",
    "defined SIZE_MAX || defined offsetof || defined _WIN32 || defined __cplusplus || true",
    "__GNUC__ >= 4 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && __LINE__ > 5",
    "defined _WIN32 && __GLIBC__ > 1",
]
BEFORE_CONDITIONS = (
    "#include <limits.h>\n#include <stdio.h>\n#define ONE 2 - 1\n#define ID(x) x\n#define HAS defined(ONE)\n"
)


@needs_gcc
@pytest.mark.parametrize("text", EXPANSIONS)
def test_the_tokens_are_those_of_gcc(text):
    assert own_words(text) == words_of_gcc(text) is not None


@needs_gcc
def test_conditions_are_worked_out_as_gcc_does():
    text = BEFORE_CONDITIONS + "".join(f"#if {each}\nyes\n#else\nno\n#endif\n" for each in CONDITIONS)
    assert own_words(text) == words_of_gcc(text) is not None


@needs_gcc
def test_random_macros_expand_as_in_gcc():
    for text in map(random_macros, range(40)):
        assert own_words(text) == words_of_gcc(text), text


MACROS = """#define SQ(x) ((x) * (x))
#define SWAP(a, b) do { int t = a; a = b; b = t; } while (0)
#define BOTH(a, b) a = 1; b = 2
#define SHOW(x) printf("%s %d\\n", #x, x)
#ifdef DEBUG
#define LOG(x) print(x)
#else
#define LOG(x)
#endif
"""


def main(*rows, above=MACROS):
    return above + "int main() {\n" + "".join(f"{row}\n" for row in rows) + "}\n"


def errors(text):
    return [each.message for each in document(text, "toy").program.errors]


@needs_gcc
def test_macros_may_stand_for_any_part_of_a_program(gcc):
    text = """#include <stddef.h>
#define NDEBUG
#include <assert.h>
#define N 1 + 2
#define NAME "abc"
#define TEXT char *
#define FUNCTION(name) static int name(int n) {
#define END }
#define FOR(i, n) for (int i = 0; i < (n); i++)
#define FIELD count
struct box { char tag[4]; long FIELD; };
FUNCTION(twice) return 2 * n; END
int main() {
    struct box b = {NAME, N * 3};
    TEXT s = NAME NAME;
    FOR(i, N) b.FIELD += twice(i);
    assert(b.count++ < 0);
    printf("%s %s %ld %zu %s", b.tag, s, b.count, offsetof(struct box, FIELD), __FUNCTION__);
}"""
    assert gcc.check(text) == b"abc abcabc 13 8 main"


def doubling(count):
    return "#define A0(x) x x\n" + "".join(f"#define A{n + 1}(x) A{n}(A{n}(x))\n" for n in range(count))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (main("print(SQ(1, 2));"), "The macro SQ takes 1 argument, not 2"),
        (main("int a = SQ(1;"), "Expected ')' to end the arguments of SQ"),
        (main("print(SQ(y));"), "y is not declared"),
        ("#define J(a, b) a ## b\nint x = J(1, +);", "'##' cannot make one token of 1 and +"),
        ("#define J(a) # b", "Expected a parameter after '#'"),
        ("#define J(a) a ##", "'##' needs a token on each side"),
        ("#define J(a, 1)", "Expected the name of a parameter"),
        ("#if 1\n#error too old\n#endif", "The compiler stops at this #error: too old"),
        ("#ifdef A\n", "This #ifdef has no #endif"),
        ("#else", "This #else has no #if before it"),
        ("#if 1\n#else\n#elif 1\n#endif", "This #elif comes after the #else"),
        ("#if 1.5\n#endif", "Expected an integer in this condition"),
        ("#if 1 / 0\n#endif", "This condition divides by zero"),
        ("#include <limits.h>\n#ifdef NAME_MAX\n#endif", "tacls cannot tell whether <limits.h> defines NAME_MAX"),
        ('#include "mine.h"\n#if SIZE > 1\n#endif', 'tacls cannot tell whether "mine.h" defines SIZE'),
        ("#if __GCC_IEC_559\n#endif", "tacls cannot tell whether the compiler defines __GCC_IEC_559"),
        ("#if __has_include(<a.h>)\n#endif", "tacls does not know the text of the system's macro __has_include"),
        (STRINGS + "#include <errno.h>\nchar s[] = XS(errno);", "tacls does not know the text of the system's macro"),
        ('_Pragma("pack(1)") int x;', "This pragma changes what the program means"),
        (doubling(6) + "A6(;)", "limit of 200,000 tokens"),
        (main(f"print({'SQ(' * 101}1{')' * 101});"), "limit of 100 levels"),
        (f"#if {'(' * 101}1{')' * 101}\n#endif", "limit of 100 levels"),
        (main("SQ(", *["1"] * 1000, ");"), "limit of 1,000 lines"),
    ],
    ids=lambda each: each[-30:],
)
def test_one_error_says_what_is_wrong(text, message):
    (only,) = errors(text)
    assert message in only


def test_the_macros_of_a_whole_file_have_a_limit(monkeypatch):
    monkeypatch.setattr(limits, "EXPANDED_TOKENS_IN_FILE", 100)
    assert errors(main(*["print(SQ(1));"] * 20)) == ["The macros of this file make more than the limit of 100 tokens"]


def test_an_error_in_an_expansion_points_at_the_invocation_and_has_no_fix():
    (only,) = document(main("int count = 1;", "print(SQ(cuont));"), "toy").program.errors
    assert (only.span, only.fixes) == ((11, 6, 11, 15), ())


def test_a_row_from_an_expansion_shows_its_own_text():
    text = main("int a = input(), b = SQ(a);", "SWAP(a, b);")
    rows = [re.split(r"  +", row) for row in output("analyze", "-", "--language", "toy", stdin=text).splitlines()]
    shown = [row[1] for row in rows if row[0] in ("11", "12")]
    assert shown[:4] == ["int a = input(), b = SQ(a)", "int t = a", "a = b", "b = t"]


@pytest.mark.parametrize(
    "rows",
    [
        ["int a, b;", "BOTH(a, b);", "print(SQ(b));"],
        ["int a = input(), b = input();", "SWAP(a, b);", "if (SQ(2) > 1) print(SQ(a));"],
        ["int a = 1;", "LOG(a);"],
        ["#ifndef DEBUG", "int a[2] = {1};", "#endif", "print(a[0]);"],
        ["int a[2];", "a[0] = 1;", "#ifdef DEBUG", "a[0]++;", "#endif", "print(a[0] + 1);"],
        ["int a = 1;", "#if 0", "print(a);", "#endif"],
        ["int a;", "#ifdef DEBUG", "a = 1;", "#endif", "print(a);"],
        ["int a = 1;", "#ifndef DEBUG", "a = 2;", "#endif", "print(a + 1);"],
        ["#ifndef DEBUG", "return 0;", "#endif", "print(1);"],
        ["#ifdef DEBUG", "goto end;", "#endif", "print(1);", "end: print(2);"],
        ["int a = 1;", "#ifdef DEBUG", "if (input())", "#endif", "a = 2;", "print(a + 1);"],
    ],
    ids=" ".join,
)
def test_nothing_is_said_or_changed_that_other_settings_or_a_macro_would_belie(rows):
    text = main(*rows)
    assert findings(text, "toy", hints=True) == []
    assert "\n".join(rows[1:]) in optimized(document(text, "toy")).source.text


def test_the_code_around_macros_is_still_checked_and_fixed():
    text = main("int a = input(), b = 2, c, u;", "c = SQ(a);", "LOG(a);", "print(b + 1 + SQ(a));", "print(SQ(u));")
    assert findings(text, "toy") == [(12, "dead-store"), (14, "constant-expression"), (15, "uninitialized-use")]
    assert "LOG(a);\nprint(3 + SQ(a));" in (after := optimized(document(text, "toy")).source.text)
    assert "c = SQ" not in after
    assert not [title for title in titles(text, "toy") if title.startswith("Change to")]


@pytest.mark.parametrize(
    "text",
    [
        main("int a = input();", "a = 1;", "print(__LINE__);"),
        main(
            "short a = input(), b = input();", "print(a * b + 1);", "print(a * b);", above="#define int char\n"
        ).replace("int main", "signed main"),
        main("int x = 1;", "{", "#ifndef DEBUG", "int x;", "#endif", "x = input();", "print(x);", "}", "print(x + 1);"),
        main("volatile int v = 1;", "v = 2;", "print(v + 0);"),
        main("f();", above="#ifdef DEBUG\nvoid f() { print(1); }\n#else\nvoid f() { }\n#endif\n"),
        main("T x = 1;", "print(x / 2);", above="#ifdef DEBUG\ntypedef double T;\n#else\ntypedef int T;\n#endif\n"),
        main("T x = 1;", "print(x / 2);", above="#ifdef DEBUG\n#define T double\n#else\n#define T int\n#endif\n"),
    ],
)
def test_a_fix_that_would_change_a_meaning_is_not_made(text):
    assert optimized(document(text, "toy")).source.text == text


def test_an_empty_expansion_keeps_its_semicolon():
    text = main("int a = 1;", "if (a) {", "} else {", "print(a);", "LOG(2);", "}")
    assert "LOG(2);" in optimized(document(text, "toy")).source.text


def test_a_constant_without_brackets_keeps_its_name_where_that_is_safe():
    text = main("int a = input();", "print(a < N);", "print(N * 3);", above="#define N 1 + 2\n")
    assert [span.line for span in document(text, "toy").units[-1].function.expansions()] == [3]


@pytest.mark.parametrize("seed", range(6))
def test_an_optimised_program_is_right_with_every_setting(seed):
    text = random_settings(seed)
    assert outcomes_by_setting(optimized(document(text, "toy")).source.text) == outcomes_by_setting(text)


def test_an_answer_in_text_that_is_left_out_is_reported():
    questions = Questions(document(main("int a = 1;", "#if 0", "a++; // expect live-out: a", "#endif"), "toy"))
    assert not questions.answers
    assert [each.message for each in questions.remarks] == [
        "This answer is in text that an #if leaves out, so it is not checked."
    ]


def rename(text, line, old, new):
    before = document(text, "toy")
    column = re.search(rf"\b{old}\b", before.source.lines[line]).start()
    return before.edited(renamed(before, *name_at(before, line, column), new)).source.text


@pytest.mark.parametrize("old", ["first", "total", "ADD", "N"])
def test_rename_reaches_into_arguments_and_definitions(old):
    above = "int total;\n#define N 2\n#define ADD(x) (total += (x) * N)\n#if N && defined ADD\n#endif\n"
    text = main("int first = 1; ADD(ADD(first) + N + total);", above=above)
    assert rename(text, 6, old, "other") == re.sub(rf"\b{old}\b", "other", text)


@pytest.mark.parametrize(
    ("rows", "new"),
    [
        (["SHOW(n);"], "m"),
        (["LOG(n);"], "m"),
        (["#if 0", "n++;", "#endif"], "m"),
        (["#define BUMP n++", "BUMP;"], "m"),
        (["int k = 1;", "SWAP(k, n);"], "t"),
        (["{", "#ifndef DEBUG", "int n;", "#endif", "n = 2;", "}"], "m"),
        ([], "SQ"),
    ],
)
def test_a_rename_that_cannot_be_complete_is_refused(rows, new):
    with pytest.raises(TaclsError):
        rename(main("int n = 1;", *rows), 10, "n", new)


def test_formatting_leaves_arguments_and_other_branches_as_they_are():
    rows = ["int*p=(int*)0,a[]={[1]=2};", "SHOW(1+ 2);", "SHOW(1", " +2);", "#if 0", " so  it is", "#endif"]
    expected = ["    int *p = (int *) 0, a[] = {[1] = 2};", "    SHOW(1+ 2);", "    SHOW(1", *rows[3:]]
    assert document(main(*rows), "toy").formatted().text == main(*expected)


def test_formatting_lays_out_structs_and_pointers():
    text = "struct s{\nint*p;\nstruct{\nchar c;\n}in;\n};\nint f(struct s*q){return* q -> p*(* q).in . c;}"
    expected = "struct s {\n    int *p;\n    struct {\n        char c;\n    } in;\n};\n"
    assert document(text, "toy").formatted().text == expected + "int f(struct s *q) { return *q->p * (*q).in.c; }"


def all_that_is_read(version):
    functions = [
        (
            line,
            function.frozen(),
            list(function.gaps),
            [(each.kind, each.args, each.source) for each in function.instrs],
        )
        for function, line in version.units
    ]
    return version.program.scan.expanded.lines, version.program.errors, functions


@pytest.mark.parametrize("seed", range(10))
def test_an_edited_text_is_read_as_a_fresh_one(seed):
    dice, version = random.Random(seed), document((random_macros if seed % 2 else random_settings)(seed), "toy")
    for _ in range(8):
        lines = version.source.lines
        line = dice.randrange(len(lines) - 1)
        column, typed = dice.randint(0, len(lines[line])), dice.choice(["(", ")", "\n", "\\\n", " f", " SQ(", "/*"])
        edits = [
            TextEdit(Span(line, column, line, column), typed),
            TextEdit(Span(line, 0, line, 0), dice.choice(lines) + "\n"),
            TextEdit(Span(line, 0, line + 1, 0), ""),
        ]
        version = version.edited([dice.choice(edits)])
        assert all_that_is_read(version) == all_that_is_read(Document("toy", version.source))


@pytest.mark.parametrize(("line", "typed", "count"), [(12, "print(SQ(0));\n", 1), (0, "#define MORE(x) x\n", 0)])
def test_an_edit_expands_only_what_it_changes(line, typed, count, monkeypatch):
    version = document(main(*(f"print(SQ({n}));" for n in range(1, 50))), "toy")
    calls, invocation = [], Expander.invocation
    monkeypatch.setattr(Expander, "invocation", lambda self: calls.append(self) or invocation(self))
    version.edited([TextEdit(Span(line, 0, line, 0), typed)])
    assert len(calls) == count
