"""The functions that a program may call without defining them, with their types in C.

docs/toy.md lists them for users, and `interpreter/library.py` runs them.
"""

from typing import NamedTuple


class Signature(NamedTuple):
    result: str
    params: tuple[str, ...] = ()  # `[]` marks a pointer, and `...` the values for the format before it


_MATH_OF_ONE = """acos acosh asin asinh atan atanh cbrt ceil cos cosh erf erfc exp exp2 expm1 fabs floor lgamma log
log10 log1p log2 nearbyint rint round sin sinh sqrt tan tanh tgamma trunc"""
_MATH_OF_TWO = "atan2 copysign fdim fmax fmin fmod hypot pow remainder"
MATH = dict.fromkeys(_MATH_OF_ONE.split(), 1) | dict.fromkeys(_MATH_OF_TWO.split(), 2)
_CTYPE = "isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit"
ON_CHARACTERS = (*_CTYPE.split(), "tolower", "toupper")
_SEARCHING = "strlen strnlen strcmp strncmp strchr strrchr strstr strspn strcspn strpbrk memcmp memchr"
_COPYING = "strcpy strncpy strcat strncat memcpy memmove memset"
SEARCH_MEMORY, FILL_MEMORY = frozenset(_SEARCHING.split()), frozenset(_COPYING.split())

_SIZE, _TEXT, _DATA, _STREAM = "unsigned long", "char[]", "void[]", "FILE[]"
_COMPARISON = _DATA  # the address of a function
# In a language without C's types, a program may well mean functions of its own by these names.
NEEDING_C_TYPES = {
    # stdlib.h
    "malloc": Signature(_DATA, (_SIZE,)),
    **dict.fromkeys(("calloc", "aligned_alloc"), Signature(_DATA, (_SIZE, _SIZE))),
    "realloc": Signature(_DATA, (_DATA, _SIZE)),
    "free": Signature("void", (_DATA,)),
    "atoi": Signature("int", (_TEXT,)),
    "atol": Signature("long", (_TEXT,)),
    "atoll": Signature("long long", (_TEXT,)),
    "atof": Signature("double", (_TEXT,)),
    "strtol": Signature("long", (_TEXT, "char[][]", "int")),
    "strtoll": Signature("long long", (_TEXT, "char[][]", "int")),
    "strtoul": Signature("unsigned long", (_TEXT, "char[][]", "int")),
    "strtoull": Signature("unsigned long long", (_TEXT, "char[][]", "int")),
    "strtod": Signature("double", (_TEXT, "char[][]")),
    "strtof": Signature("float", (_TEXT, "char[][]")),
    "labs": Signature("long", ("long",)),
    "llabs": Signature("long long", ("long long",)),
    "qsort": Signature("void", (_DATA, _SIZE, _SIZE, _COMPARISON)),
    "bsearch": Signature(_DATA, (_DATA, _DATA, _SIZE, _SIZE, _COMPARISON)),
    "rand": Signature("int"),
    "srand": Signature("void", ("unsigned",)),
    # string.h
    "strlen": Signature(_SIZE, (_TEXT,)),
    "strnlen": Signature(_SIZE, (_TEXT, _SIZE)),
    **dict.fromkeys(("strcpy", "strcat", "strstr", "strpbrk", "strtok"), Signature(_TEXT, (_TEXT, _TEXT))),
    **dict.fromkeys(("strncpy", "strncat"), Signature(_TEXT, (_TEXT, _TEXT, _SIZE))),
    "strcmp": Signature("int", (_TEXT, _TEXT)),
    "strncmp": Signature("int", (_TEXT, _TEXT, _SIZE)),
    **dict.fromkeys(("strchr", "strrchr"), Signature(_TEXT, (_TEXT, "int"))),
    "strdup": Signature(_TEXT, (_TEXT,)),
    "strndup": Signature(_TEXT, (_TEXT, _SIZE)),
    **dict.fromkeys(("strspn", "strcspn"), Signature(_SIZE, (_TEXT, _TEXT))),
    **dict.fromkeys(("memcpy", "memmove"), Signature(_DATA, (_DATA, _DATA, _SIZE))),
    **dict.fromkeys(("memset", "memchr"), Signature(_DATA, (_DATA, "int", _SIZE))),
    "memcmp": Signature("int", (_DATA, _DATA, _SIZE)),
    # ctype.h
    **dict.fromkeys(ON_CHARACTERS, Signature("int", ("int",))),
    # math.h
    "fma": Signature("double", ("double",) * 3),
    "frexp": Signature("double", ("double", "int[]")),
    "modf": Signature("double", ("double", "double[]")),
    "lround": Signature("long", ("double",)),
    "llround": Signature("long long", ("double",)),
    # stdio.h
    **dict.fromkeys(("sprintf", "sscanf"), Signature("int", (_TEXT, _TEXT, "..."))),
    "snprintf": Signature("int", (_TEXT, _SIZE, _TEXT, "...")),
    **dict.fromkeys(("fprintf", "fscanf"), Signature("int", (_STREAM, _TEXT, "..."))),
    "fgets": Signature(_TEXT, (_TEXT, "int", _STREAM)),
    "fputs": Signature("int", (_TEXT, _STREAM)),
    "fwrite": Signature(_SIZE, (_DATA, _SIZE, _SIZE, _STREAM)),
    **dict.fromkeys(("fputc", "putc", "ungetc"), Signature("int", ("int", _STREAM))),
    **dict.fromkeys(("fgetc", "getc", "fflush", "feof"), Signature("int", (_STREAM,))),
}

LIBRARY = {
    **NEEDING_C_TYPES,
    # SysY's runtime
    "getint": Signature("int"),
    "getch": Signature("int"),
    "getfloat": Signature("float"),
    "getarray": Signature("int", ("int[]",)),
    "getfarray": Signature("int", ("float[]",)),
    "putint": Signature("void", ("int",)),
    "putch": Signature("void", ("int",)),
    "putfloat": Signature("void", ("float",)),
    "putarray": Signature("void", ("int", "int[]")),
    "putfarray": Signature("void", ("int", "float[]")),
    "putf": Signature("void", ("char[]", "...")),
    "starttime": Signature("void"),
    "stoptime": Signature("void"),
    # C's
    "printf": Signature("int", ("char[]", "...")),
    "scanf": Signature("int", ("char[]", "...")),
    "getchar": Signature("int"),
    "putchar": Signature("int", ("int",)),
    "puts": Signature("int", ("char[]",)),
    "abs": Signature("int", ("int",)),
    "exit": Signature("void", ("int",)),
    "abort": Signature("void"),
    "assert": Signature("void", ("bool",)),
    **dict.fromkeys(("isnan", "isinf", "isfinite"), Signature("int", ("double",))),
    "ldexp": Signature("double", ("double", "int")),
    **{name: Signature("double", ("double",) * count) for name, count in MATH.items()},
    **{name + "f": Signature("float", ("float",) * count) for name, count in MATH.items()},
}
# Lowering writes these calls. One copies a struct, as memmove does. The other stands beside each access to a volatile
# object: it is given the address, does nothing, and is taken to do anything.
COPY, VOLATILE = "__builtin_memmove", "__builtin_volatile"
STREAMS = {"stdin": 1, "stdout": 2, "stderr": 3}  # the values of these pointers
CALL_BACK = frozenset({"qsort", "bsearch"})
GIVE_HEAP_MEMORY = frozenset({"malloc", "calloc", "aligned_alloc", "realloc", "strdup", "strndup"})
TAKE_A_SCANNING_FORMAT = frozenset({"scanf", "fscanf", "sscanf"})
NEVER_RETURN = frozenset({"exit", "abort"})
BRING_FLOATS = frozenset({"getfarray", *(name for name, each in LIBRARY.items() if each.result in ("float", "double"))})

# What the C standard and POSIX let these functions do besides their own job.
_MATH_WITHOUT_ERRORS = (
    "cbrt",
    "ceil",
    "copysign",
    "fabs",
    "floor",
    "fmax",
    "fmin",
    "nearbyint",
    "rint",
    "round",
    "trunc",
)
_WITHOUT_ERRORS = {
    "abs",
    "labs",
    "llabs",
    *SEARCH_MEMORY,
    *FILL_MEMORY,
    "isnan",
    "isinf",
    "isfinite",
    *_MATH_WITHOUT_ERRORS,
    *(f"{name}f" for name in _MATH_WITHOUT_ERRORS),
}
SET_ERRNO = frozenset(LIBRARY) - _WITHOUT_ERRORS - NEVER_RETURN
SET_SIGNGAM = frozenset({"lgamma", "lgammaf"})
# Its flags, and its way of rounding.
USE_FLOAT_ENVIRONMENT = frozenset({"ldexp", "fma", "lround", "llround", *MATH, *(f"{name}f" for name in MATH)})
_READ_NUMERALS = (name for name in LIBRARY if name.startswith(("ato", "strto")))
USE_LOCALE = frozenset({*ON_CHARACTERS, *_READ_NUMERALS, "sprintf", "snprintf", "sscanf"})
TAKE_A_PRINTING_FORMAT = frozenset({"printf", "putf"})
