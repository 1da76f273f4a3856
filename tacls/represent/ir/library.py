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

LIBRARY = {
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
    "isnan",
    "isinf",
    "isfinite",
    *_MATH_WITHOUT_ERRORS,
    *(f"{name}f" for name in _MATH_WITHOUT_ERRORS),
}
SET_ERRNO = frozenset(LIBRARY) - _WITHOUT_ERRORS - NEVER_RETURN
SET_SIGNGAM = frozenset({"lgamma", "lgammaf"})
USE_FLOAT_ENVIRONMENT = frozenset({"ldexp", *MATH, *(f"{name}f" for name in MATH)})  # its flags and its way of rounding
TAKE_A_PRINTING_FORMAT = frozenset({"printf", "putf"})
