"""What a call of a function may do, as its caller sees it, and the summaries of the library's functions.

A summary names no line, so an edit that leaves the function's effects alone gives an equal one.
"""

import re
from enum import Enum, StrEnum
from typing import NamedTuple

from tacls.analyse.shared.aliases import parameter
from tacls.represent.ir.expressions import Const, Named, source_name
from tacls.represent.ir.instructions import DECAF_RUNTIME, Instr
from tacls.represent.ir.library import LIBRARY, NEEDING_C_TYPES, NEVER_RETURN, TAKE_A_PRINTING_FORMAT
from tacls.represent.ir.program import Function

_NONE: frozenset[str] = frozenset()


class Returns(StrEnum):
    NEVER = "never"
    MAYBE = "maybe"
    SURELY = "surely"  # unless it faults


class Effect(Enum):
    INPUT = "input"
    OUTPUT = "output"
    STOPS = "stops"  # it may end the program
    ALLOCATES = "allocates"  # its result may be new memory, so no two results are equal
    UNKNOWN = "unknown"  # it may do anything


class Summary(NamedTuple):
    """Memory is a set of origins, as `Aliases` has them, in which a parameter stands for what it points to."""

    reads: frozenset[str] = _NONE  # globals and statics
    writes: frozenset[str] = _NONE
    loads: frozenset[str] = _NONE  # memory
    stores: frozenset[str] = _NONE
    effects: frozenset[Effect] = frozenset()
    returns: Returns = Returns.MAYBE
    arity: int | None = None
    is_harmless: bool = False  # it is pure and returns without a fault, whatever it is given

    @property
    def is_pure(self) -> bool:
        """Whether its result is all that a call gives. That may depend on the globals and memory that it reads."""
        return not (self.writes or self.stores or self.effects)

    @property
    def is_unknown(self) -> bool:
        return Effect.UNKNOWN in self.effects


ANYTHING = Summary(effects=frozenset({Effect.UNKNOWN}))


def public_name(function: Function, name: str) -> str:
    """What summaries call a global or a static. Two functions may each have a static of one name."""
    return f"{source_name(name)} of {function.name}" if name in function.statics else name


_EFFECTS = {
    **dict.fromkeys(("getint", "getch", "getfloat", "getarray", "getfarray", "scanf", "getchar"), Effect.INPUT),
    **dict.fromkeys(("putint", "putch", "putfloat", "putarray", "putfarray", "putf"), Effect.OUTPUT),
    **dict.fromkeys(("printf", "putchar", "puts", "starttime", "stoptime"), Effect.OUTPUT),  # SysY prints the time
    **dict.fromkeys(("exit", "abort", "assert"), Effect.STOPS),
    **dict.fromkeys(("_ReadLine", "_ReadInteger"), Effect.INPUT),
    **dict.fromkeys(("_PrintInt", "_PrintString", "_PrintBool"), Effect.OUTPUT),
    "_Alloc": Effect.ALLOCATES,
}
_CONVERSION = re.compile(r"%[^a-zA-Z%]*[hljztqLZI]*([a-zA-Z])")
_ERRNO = frozenset({"errno"})  # as memory, which only a pointer that may point anywhere can reach


def is_in_library(name: str) -> bool:
    return name in LIBRARY or name in DECAF_RUNTIME


def library_summary(call: Instr) -> Summary:
    """A call that does not suit the library's function may mean another of that name, so it may do anything."""
    name, effect, given = call.name, _EFFECTS.get(call.name), len(call.args) or call.count
    if name in NEVER_RETURN:
        stops = {Effect.STOPS} if given == len(LIBRARY[name].params) else {Effect.STOPS, Effect.UNKNOWN}
        return Summary(effects=frozenset(stops), returns=Returns.NEVER, arity=given)
    params = None if name in NEEDING_C_TYPES else _parameters(name, given)
    if params is None or given not in (None, len(params)) or not (effect or call.dest):  # `log(x)` may keep a log
        return ANYTHING
    arrays = [position for position, type in enumerate(params) if type.endswith("[]")]
    values = [position for position, type in enumerate(params) if type == "..."]
    if name == "scanf":
        loaded, stored = arrays, values
    elif effect is Effect.INPUT:
        loaded, stored = [], arrays
    else:  # `%n` stores how much has been printed
        loaded = arrays + (values if _may_convert(call, "sS") else [])
        stored = values if _may_convert(call, "n") else []
    loads, stores = frozenset(map(parameter, loaded)), frozenset(map(parameter, stored))
    prints_errno = call.sets_errno and _may_convert(call, "m")
    return Summary(
        loads=loads | _ERRNO if prints_errno else loads,
        stores=stores | _ERRNO if call.sets_errno else stores,
        effects=frozenset({effect} if effect else ()),
        returns=Returns.MAYBE if effect is Effect.STOPS else Returns.SURELY,
        arity=len(params),
        is_harmless=effect is None and not arrays and not call.sets_errno,
    )


def _parameters(name: str, given: int | None) -> tuple[str, ...] | None:
    """Their types, with one `...` for each value that a format is given."""
    if name in DECAF_RUNTIME:
        return ("char[]" if "String" in name else "int",) * DECAF_RUNTIME[name]
    params = LIBRARY[name].params if name in LIBRARY else None
    if params and params[-1] == "...":
        return params[:-1] + ("...",) * (given - 1) if given else None
    return params


def _may_convert(call: Instr, letters: str) -> bool:
    """Whether it prints by a format that may have one of these conversions. A format that is not known may."""
    if call.name not in TAKE_A_PRINTING_FORMAT:
        return False
    format = call.args[0] if call.args else None
    literal = format.constant if isinstance(format, Named) else format
    if not isinstance(literal, Const) or not isinstance(literal.value, str):
        return True
    return any(letter in letters for letter in _CONVERSION.findall(literal.value))
