"""Summaries of the functions that a program may call without defining them."""

import re

from tacls.analyse.shared.aliases import parameter
from tacls.analyse.shared.call_summary import ANYTHING, Effect, Returns, Summary
from tacls.represent.ir.expressions import Const, Named
from tacls.represent.ir.instructions import DECAF_RUNTIME, Instr
from tacls.represent.ir.library import LIBRARY, NEVER_RETURN, TAKE_A_PRINTING_FORMAT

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
    params = _parameters(name, given)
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
