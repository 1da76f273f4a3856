"""Summaries of the functions that a program may call without defining them."""

import re

from tacls.analyse.shared.aliases import parameter
from tacls.analyse.shared.call_summary import ANYTHING, Effect, Returns, Summary
from tacls.represent.ir.expressions import Const
from tacls.represent.ir.instructions import DECAF_RUNTIME, Instr
from tacls.represent.ir.library import LIBRARY, NEVER_RETURN

_EFFECTS = {
    **dict.fromkeys(("getint", "getch", "getfloat", "getarray", "getfarray", "scanf", "getchar"), Effect.INPUT),
    **dict.fromkeys(("putint", "putch", "putfloat", "putarray", "putfarray", "putf"), Effect.OUTPUT),
    **dict.fromkeys(("printf", "putchar", "puts", "starttime", "stoptime"), Effect.OUTPUT),  # SysY prints the time
    **dict.fromkeys(("exit", "abort", "assert"), Effect.STOPS),
    **dict.fromkeys(("_ReadLine", "_ReadInteger"), Effect.INPUT),
    **dict.fromkeys(("_PrintInt", "_PrintString", "_PrintBool"), Effect.OUTPUT),
    "_Alloc": Effect.ALLOCATES,
}
_PRINTS_A_STRING = re.compile(r"%[^a-zA-Z%]*l?s")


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
    else:
        loaded, stored = arrays + (values if _may_print_a_string(call) else []), []
    return Summary(
        loads=frozenset(map(parameter, loaded)),
        stores=frozenset(map(parameter, stored)),
        effects=frozenset({effect} if effect else ()),
        returns=Returns.MAYBE if effect is Effect.STOPS else Returns.SURELY,
        arity=len(params),
        is_harmless=effect is None and not arrays,
    )


def _parameters(name: str, given: int | None) -> tuple[str, ...] | None:
    """Their types, with one `...` for each value that a format is given."""
    if name in DECAF_RUNTIME:
        return ("char[]" if "String" in name else "int",) * DECAF_RUNTIME[name]
    params = LIBRARY[name].params if name in LIBRARY else None
    if params and params[-1] == "...":
        return params[:-1] + ("...",) * (given - 1) if given else None
    return params


def _may_print_a_string(call: Instr) -> bool:
    format = call.args[0] if call.args else None
    return not isinstance(format, Const) or _PRINTS_A_STRING.search(str(format.value)) is not None
