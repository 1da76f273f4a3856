"""The macros of gcc 12 and of C's headers on x86-64 Linux, and which names tacls cannot be sure about.

Each list has definitions with `;` between them. A text of `?` says that tacls has only the name.
"""

import re
from collections.abc import Collection
from functools import cache

from tacls.read.toy.meaning.headers import PREDEFINED
from tacls.read.toy.preprocessing.definitions import Definition, defined_by


def _all(names: str, text: str) -> str:
    return "".join(f"{name} {text};" for name in names.split())


_SIZES = {"SHORT": 2, "INT": 4, "LONG": 8, "LONG_LONG": 8, "POINTER": 8, "SIZE_T": 8, "PTRDIFF_T": 8, "FLOAT": 4}
_SIZES |= {"DOUBLE": 8, "LONG_DOUBLE": 16, "WCHAR_T": 4, "WINT_T": 4, "INT128": 16}
_WIDTHS = {"8": "char", "16": "short", "32": "int", "64": "long", "PTR": "long", "MAX": "long"}
_COMPILER = (
    _all("__STDC__ __STDC_HOSTED__ __STDC_IEC_559__ __ELF__ __LP64__ _LP64 __GNUC_STDC_INLINE__ __NO_INLINE__", "1")
    + _all("__x86_64__ __x86_64 __amd64__ __amd64 __linux__ __linux __gnu_linux__ __unix__ __unix", "1")
    + _all("__SSE__ __SSE2__ __MMX__", "1")
    + _all("linux unix __DATE__ __TIME__ __TIMESTAMP__ __COUNTER__ __VERSION__ __BASE_FILE__ __FILE_NAME__", "?")
    + _all("__has_include __has_attribute __has_builtin __has_c_attribute __INCLUDE_LEVEL__", "?")
    + _all("__LONG_MAX__ __PTRDIFF_MAX__ __INTPTR_MAX__ __INTMAX_MAX__ __INT64_MAX__", "0x7fffffffffffffffL")
    + _all("__SIZE_MAX__ __UINTPTR_MAX__ __UINTMAX_MAX__ __UINT64_MAX__", "0xffffffffffffffffUL")
    + _all("__INT_MAX__ __INT32_MAX__ __WCHAR_MAX__", "0x7fffffff")
    + "".join(f"__SIZEOF_{name}__ {size};" for name, size in _SIZES.items())
    + "".join(
        f"__INT{name}_TYPE__ signed {kind}; __UINT{name}_TYPE__ unsigned {kind};" for name, kind in _WIDTHS.items()
    )
    + "".join(
        f"__INT_LEAST{bits}_TYPE__ __INT{bits}_TYPE__; __UINT_LEAST{bits}_TYPE__ __UINT{bits}_TYPE__;"
        for bits in (8, 16, 32, 64)
    )
    + """__STDC_VERSION__ 201710L; __GNUC__ 12; __GNUC_MINOR__ 2; __GNUC_PATCHLEVEL__ 0; __CHAR_BIT__ 8;
    __SCHAR_MAX__ 0x7f; __SHRT_MAX__ 0x7fff; __LONG_LONG_MAX__ 0x7fffffffffffffffLL; __UINT32_MAX__ 0xffffffffU;
    __INT8_MAX__ 0x7f; __INT16_MAX__ 0x7fff; __UINT8_MAX__ 0xff; __UINT16_MAX__ 0xffff;
    __SCHAR_WIDTH__ 8; __SHRT_WIDTH__ 16; __INT_WIDTH__ 32; __LONG_WIDTH__ 64; __LONG_LONG_WIDTH__ 64;
    __SIZE_TYPE__ long unsigned int; __PTRDIFF_TYPE__ long int; __WCHAR_TYPE__ int; __WINT_TYPE__ unsigned int;
    __ORDER_LITTLE_ENDIAN__ 1234; __ORDER_BIG_ENDIAN__ 4321; __ORDER_PDP_ENDIAN__ 3412;
    __BYTE_ORDER__ __ORDER_LITTLE_ENDIAN__; __FLT_RADIX__ 2; __FLT_EVAL_METHOD__ 0; __FLT_DIG__ 6; __DBL_DIG__ 15;
    __FLT_MANT_DIG__ 24; __DBL_MANT_DIG__ 53; __FLT_MAX_EXP__ 128; __DBL_MAX_EXP__ 1024;
    __FLT_MAX__ 0x1.fffffep127F; __FLT_MIN__ 0x1p-126F; __FLT_EPSILON__ 0x1p-23F;
    __DBL_MAX__ 0x1.fffffffffffffp1023; __DBL_MIN__ 0x1p-1022; __DBL_EPSILON__ 0x1p-52; __LINE__ 0; __FILE__ 0"""
)
_OFFSETOF = "offsetof(type, member) ((unsigned long) &((type *) 0)->member);"
# Code reads these as macros, but `#ifdef` does not see them.
_SPELLINGS = (
    _all("__restrict __restrict__", "restrict")
    + _all("__inline __inline__", "inline")
    + _all("__const __const__", "const")
    + _all("__volatile __volatile__", "volatile")
    + _all("__signed __signed__", "signed")
    + _all("__alignof __alignof__", "_Alignof")
    + _all("__FUNCTION__ __PRETTY_FUNCTION__", "__func__")
    + f"__extension__; _Pragma(text); {_OFFSETOF} __builtin_{_OFFSETOF}"
)

_NULL = "NULL ((void *)0);"
_SEEK = "SEEK_SET 0; SEEK_CUR 1; SEEK_END 2;"
_STDIO = f"{_NULL} {_SEEK} EOF (-1); BUFSIZ 8192; FILENAME_MAX 4096; stdin stdin; stdout stdout; stderr stderr;"
_STDINT = (
    """INT8_MIN (-128); INT16_MIN (-32767-1); INT32_MIN (-2147483647-1); INT8_MAX (127); INT16_MAX (32767);
    INT32_MAX (2147483647); UINT8_MAX (255); UINT16_MAX (65535); UINT32_MAX (4294967295U); UINT32_C(c) c ## U;
    INTPTR_MIN (-9223372036854775807L-1); PTRDIFF_MIN (-9223372036854775807L-1);"""
    + _all("INT64_MIN INTMAX_MIN", "(-9223372036854775807L -1)")
    + _all("INT64_MAX INTMAX_MAX INTPTR_MAX PTRDIFF_MAX", "(9223372036854775807L)")
    + _all("UINT64_MAX UINTMAX_MAX UINTPTR_MAX SIZE_MAX", "(18446744073709551615UL)")
    + _all("INT8_C(c) INT16_C(c) INT32_C(c) UINT8_C(c) UINT16_C(c)", "c")
    + _all("INT64_C(c) INTMAX_C(c)", "c ## L")
    + _all("UINT64_C(c) UINTMAX_C(c)", "c ## UL")
)
_FORMATS = "".join(
    f'PRI{letter}{name} "l" "{letter}"; SCN{letter}{name} "l" "{letter}";'
    if kind == "long"
    else f'PRI{letter}{name} "{letter}"; SCN{letter}{name} "{"h" * (2 - int(name) // 16)}{letter}";'
    for letter in "diouxX"
    for name, kind in _WIDTHS.items()
)
_MORE_INTEGERS = r"U?INT_(FAST|LEAST)\w+|(SIG_ATOMIC|WCHAR|WINT)_M.."
_SYSTEM_TYPES = r"\w+_ENDIAN|BYTE_ORDER|FD_[A-Z]+|NFDBITS|hto[bl]e\d+|[bl]e\d+toh"
# For each header: its macros, and a pattern for the others that it may have.
_HEADERS = {
    "assert.h": ("assert ?; static_assert _Static_assert", ""),
    "ctype.h": (
        _all("isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit", "?"),
        r"(is|to)ascii|(is|to)[a-z]+_l",
    ),
    "errno.h": ("errno ?; EDOM 33; ERANGE 34; EINVAL 22; ENOMEM 12", r"E[A-Z0-9]+"),
    "float.h": (
        "".join(f"{kind}_{name} __{kind}_{name}__;" for kind in ("FLT", "DBL") for name in ("DIG", "MANT_DIG"))
        + "FLT_RADIX 2;"
        + _all("FLT_MAX FLT_MIN FLT_EPSILON DBL_MAX DBL_MIN DBL_EPSILON", "?"),
        r"(FLT|L?DBL)_\w+|DECIMAL_DIG",
    ),
    "inttypes.h": (_STDINT + _FORMATS, rf"{_MORE_INTEGERS}|(PRI|SCN).(FAST|LEAST)\d+"),
    "iso646.h": (
        "and &&; or ||; not !; not_eq !=; bitand &; bitor |; xor ^; compl ~; and_eq &=; or_eq |=; xor_eq ^=",
        "",
    ),
    "limits.h": (
        """CHAR_BIT 8; CHAR_MIN (-0x7f - 1); CHAR_MAX 0x7f; SCHAR_MIN (-0x7f - 1); SCHAR_MAX 0x7f;
        UCHAR_MAX (0x7f * 2 + 1); SHRT_MIN (-0x7fff - 1); SHRT_MAX 0x7fff; USHRT_MAX (0x7fff * 2 + 1);
        INT_MIN (-0x7fffffff - 1); INT_MAX 0x7fffffff; UINT_MAX (0x7fffffff * 2U + 1U);
        LONG_MIN (-0x7fffffffffffffffL - 1L); LONG_MAX 0x7fffffffffffffffL;
        ULONG_MAX (0x7fffffffffffffffL * 2UL + 1UL); LLONG_MIN (-0x7fffffffffffffffLL - 1LL);
        LLONG_MAX 0x7fffffffffffffffLL; ULLONG_MAX (0x7fffffffffffffffLL * 2ULL + 1ULL); PATH_MAX 4096""",
        r"(\w*NAME|AIO_\w+|BC_\w+|COLL_WEIGHTS|DELAYTIMER|EXPR_NEST|LINE|MB_LEN|MQ_PRIO|NGROUPS|RE_DUP|RTSIG|SEM_VALUE"
        r"|SSIZE|XATTR_\w+)_MAX|MAX_(CANON|INPUT)|PIPE_BUF|PTHREAD_\w+",
    ),
    "malloc.h": (_STDIO + _OFFSETOF, r"M_[A-Z_]+|(FOPEN|TMP)_MAX|[LP]_(ctermid|tmp...)"),
    "math.h": (
        """M_PI 3.14159265358979323846; M_E 2.7182818284590452354; M_SQRT2 1.41421356237309504880;
        M_LN2 0.69314718055994530942; M_PI_2 1.57079632679489661923; M_PI_4 0.78539816339744830962;"""
        + _all("HUGE_VAL INFINITY NAN isnan isinf isfinite signbit", "?"),
        r"FP_[A-Z0]+|HUGE_VAL[FL]|MATH_ERR\w+|M_([12]_\w*PI|LN10|LOG\d+E|SQRT1_2)|fpclassify|math_errhandling"
        r"|is(greater|less|normal|unordered)\w*",
    ),
    "memory.h": (_NULL, ""),
    "stdalign.h": ("alignas _Alignas; alignof _Alignof", ""),
    "stdarg.h": (_all("va_arg va_copy va_end va_start", "?"), ""),
    "stdbool.h": ("bool _Bool; true 1; false 0; __bool_true_false_are_defined 1", ""),
    "stddef.h": (_NULL + _OFFSETOF, ""),
    "stdint.h": (_STDINT, _MORE_INTEGERS),
    "stdio.h": (_STDIO, r"(FOPEN|TMP)_MAX|[LP]_(ctermid|tmp...)"),
    "stdlib.h": (
        f"{_NULL} EXIT_SUCCESS 0; EXIT_FAILURE 1; RAND_MAX 2147483647",
        rf"{_SYSTEM_TYPES}|MB_CUR_MAX|alloca|W(IF|CONT|EXIT|NO|STOP|TERM|UNTR)[A-Z]+",
    ),
    "stdnoreturn.h": ("noreturn _Noreturn", ""),
    "string.h": (_NULL, ""),
    "strings.h": ("", ""),
    "sylib.h": ("starttime ?; stoptime ?", ""),
    "sys/time.h": ("", r"FD_[A-Z]+|ITIMER_\w+|NFDBITS|timer(add|clear|cmp|isset|sub)"),
    "sys/types.h": ("", _SYSTEM_TYPES),
    "time.h": (f"{_NULL} CLOCKS_PER_SEC ((long) 1000000)", r"CLOCK_\w+|TIMER_ABSTIME|TIME_UTC"),
    "unistd.h": (_NULL + _SEEK, r"[FRWX]_OK|F_(.?LOCK|TEST)|L_(INCR|SET|XTND)|STD\w+_FILENO"),
}
# Names that belong to other systems and compilers, or that only a flag defines.
_SURELY_UNDEFINED = re.compile(
    r"""_*(WIN(16|32|64|DOWS)|MSC_\w+|MSDOS|M_(IX86|X64|AMD64|ARM\w*)|APPLE|MACH|CYGWIN|MINGW\d*|\w+BSD|ANDROID|sun
    |cplusplus|clang\w*|llvm|TINYC|BORLANDC|TURBOC|INTEL_COMPILER|EMSCRIPTEN|OBJC|ASSEMBLER|OPTIMIZE(_SIZE)?
    |STRICT_ANSI|FAST_MATH|CHAR_UNSIGNED|STDC_NO_\w+|OPENMP|GNU_SOURCE|CRT_\w+|DEBUG|I?LL?P(32|64)|i[3-6]86|arm|aarch64
    |riscv|mips|sparc\w*|powerpc\d*|ppc\d*|s390x?|alpha|ia64|hppa|m68k|vax|sh|AVR|MSP430|CRAY|AIX|wasm\d*
    |SANITIZE_\w+|has_(feature|extension))_*""",
    re.VERBOSE,
)
_OTHERS_OF_THE_COMPILER = re.compile(
    r"""_STDC_PREDEF_H|__(ATOMIC_|BIGGEST_|CHAR\d|L?DBL_|DEC\w|FINITE_|FLOAT_|FLT|FXSR|GCC_|GNUC_|GXX_|HAVE_SPEC|U?INT
    |MMX|PI[CE]_|pi[ce]_|PRAGMA_|PTRDIFF_|REGISTER_|SEG_|SIG_|SIZE|SSE2?_|STDC_|USER_LABEL|WCHAR_|WINT_|code_model|k8
    |has_)\w*""",
    re.VERBOSE,
)
_OF_THE_LIBRARY = re.compile(
    r"_+(STD\w+|STRINGS?_H|MATH_H|LIMITS_H|CTYPE_H|ASSERT_H|TIME_H|SYS_\w+|BITS_\w+|USE_\w+)_*"
)
_USUAL_SWITCHES = ("DEBUG", "NDEBUG", "LOCAL", "ONLINE_JUDGE", "TEST", "VERBOSE")


def _read(definitions: str) -> dict[str, Definition]:
    found = {}
    for text in filter(None, map(str.strip, definitions.split(";"))):
        each = defined_by(f"#define {text}")._replace(text="")
        each = each._replace(body=None) if text.endswith("?") else each
        found[each.name] = each._replace(is_kept=each.body is None or each.name in PREDEFINED)
    return found


@cache
def of_compiler() -> dict[str, Definition]:
    return _read(_COMPILER)


@cache
def _spellings() -> dict[str, Definition]:
    return _read(_SPELLINGS)


@cache
def of_header(header: str) -> dict[str, Definition]:
    return _read(_HEADERS[header][0]) if header in _HEADERS else {}


@cache
def switched_off_assert() -> Definition:
    return _read("assert(test) ((void) (0))")["assert"]


def built_in(name: str) -> Definition | None:
    """What holds without any directive."""
    is_likely = may_mention_one(name) or name in ("linux", "unix", "_LP64")  # most files never need the lists
    return of_compiler().get(name) or _spellings().get(name) if is_likely else None


def may_mention_one(line: str) -> bool:
    """A quick test for the names that code expands without any directive."""
    return "__" in line or "offsetof" in line or "_Pragma" in line


def possible_source(name: str, included: Collection[str], is_the_files_own: bool) -> str:
    """What may have defined a name that tacls has no macro for. Each header comes in its brackets or quotes."""
    if name.startswith("_") and _SURELY_UNDEFINED.fullmatch(name):
        return ""
    if _OTHERS_OF_THE_COMPILER.fullmatch(name):
        return "the compiler"
    is_reserved = re.match(r"_[_A-Z]", name) and (not is_the_files_own or _OF_THE_LIBRARY.fullmatch(name))
    for header in included:
        known = _HEADERS.get(header[1:-1])
        if is_reserved or (re.fullmatch(known[1], name) if known else header[0] == '"' or name not in _USUAL_SWITCHES):
            return header
    return ""
