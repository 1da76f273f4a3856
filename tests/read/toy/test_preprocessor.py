"""The preprocessor gives the tokens that gcc gives, and fixes, warnings and renames respect it."""

import pytest

from tests.helpers.gcc import needs_gcc
from tests.helpers.macros import own_words, random_macros, words_of_gcc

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
