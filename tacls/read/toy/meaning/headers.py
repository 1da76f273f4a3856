"""The constants and types that C's headers define. Toy has them without an `#include`, and a file may hide them."""

import math

from tacls.read.toy.meaning.symbols import Symbol
from tacls.read.toy.meaning.types import FILE, INT, VOID, CType, pointer_to, promoted
from tacls.read.toy.meaning.values import type_of_constant
from tacls.represent.ir.expressions import const
from tacls.represent.ir.floats import Single
from tacls.represent.ir.library import STREAMS
from tacls.represent.ir.values import Wide

_SIGNED = {"8": "signed char", "16": "short", "32": "int", "64": "long", "ptr": "long", "max": "long"}
_UNSIGNED = {width: "unsigned " + kind.removeprefix("signed ") for width, kind in _SIGNED.items()} | {"32": "unsigned"}
_TYPEDEFS = {
    "bool": "bool",
    "size_t": "unsigned long",
    **dict.fromkeys(("ssize_t", "ptrdiff_t", "time_t", "clock_t"), "long"),
    **{f"int{width}_t": kind for width, kind in _SIGNED.items()},
    **{f"uint{width}_t": kind for width, kind in _UNSIGNED.items()},
}
# The start of the names of each type's least and greatest values.
_LIMITED = {
    **{"CHAR": "char", "SCHAR": "char", "SHRT": "short", "INT": "int", "LONG": "long", "LLONG": "long long"},
    **{"UCHAR": "unsigned char", "USHRT": "unsigned short", "UINT": "unsigned", "ULONG": "unsigned long"},
    **{"ULLONG": "unsigned long long", "SIZE": "unsigned long", "PTRDIFF": "long"},
    **{name.removesuffix("_t").upper(): kind for name, kind in _TYPEDEFS.items() if "int" in name},
}
_NUMBERS: dict[str, int | float] = {
    **{"EOF": -1, "EXIT_SUCCESS": 0, "EXIT_FAILURE": 1, "CHAR_BIT": 8, "RAND_MAX": 2**31 - 1, "BUFSIZ": 8192},
    **{"M_PI": math.pi, "M_E": math.e, "M_SQRT2": math.sqrt(2), "M_LN2": math.log(2), "HUGE_VAL": math.inf},
    **{"DBL_MAX": 2.0**1023 * (2 - 2.0**-52), "DBL_MIN": 2.0**-1022, "DBL_EPSILON": 2.0**-52},
    **{"FLT_MAX": Single(2.0**128 - 2.0**104), "FLT_MIN": Single(2.0**-126), "FLT_EPSILON": Single(2.0**-23)},
    "INFINITY": Single(math.inf),
}


def _limits(stem: str, type: CType) -> dict[str, int]:
    cell = type.cell
    least = 0 if cell.is_unsigned else -(2 ** (cell.bits - 1))
    ends = {"MAX": least + 2**cell.bits - 1} | ({"MIN": least} if least else {})
    return {f"{stem}_{end}": value if promoted(type) == INT else Wide(value, cell) for end, value in ends.items()}


_NUMBERS |= {name: value for stem, kind in _LIMITED.items() for name, value in _limits(stem, CType(kind)).items()}

PREDEFINED = {
    # Before C23 these are not keywords.
    **{name: Symbol(name, INT, "literal", value=const(value)) for value, name in enumerate(("false", "true"))},
    **{name: Symbol(name, type_of_constant(value), "constant", value=const(value)) for name, value in _NUMBERS.items()},
    **{name: Symbol(name, pointer_to(FILE), "constant", value=const(value)) for name, value in STREAMS.items()},
    **dict.fromkeys(("NULL", "nullptr"), Symbol("NULL", pointer_to(VOID), "constant", value=const(0))),
    **{name: Symbol(name, CType(kind), "typedef") for name, kind in _TYPEDEFS.items()},
    "FILE": Symbol("FILE", FILE, "typedef"),
}
