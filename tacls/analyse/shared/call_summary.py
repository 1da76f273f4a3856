"""What a call of a function may do, as its caller sees it, and the summaries of the library's functions.

A summary names no line, so an edit that leaves the function's effects alone gives an equal one.
"""

import re
from enum import Enum, StrEnum
from typing import NamedTuple

from tacls.analyse.shared.aliases import parameter
from tacls.represent.ir.expressions import Const, Expr, Op, by_value, source_name
from tacls.represent.ir.instructions import DECAF_RUNTIME, Instr
from tacls.represent.ir.library import (
    CALL_BACK,
    COPY,
    FILL_MEMORY,
    GIVE_HEAP_MEMORY,
    LIBRARY,
    NEVER_RETURN,
    ON_CHARACTERS,
    STREAMS,
    TAKE_A_SCANNING_FORMAT,
    VOLATILE,
)
from tacls.represent.ir.opcodes import Opcode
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
    **dict.fromkeys(("fscanf", "fgets", "fgetc", "getc", "ungetc", "feof"), Effect.INPUT),
    **dict.fromkeys(("fprintf", "fputs", "fputc", "putc", "fwrite", "fflush"), Effect.OUTPUT),
    **dict.fromkeys(("_Alloc", *GIVE_HEAP_MEMORY), Effect.ALLOCATES),
}
# The parameter that each stores through. It loads through its other pointers.
_STORED = {
    **dict.fromkeys(("getarray", "getfarray", "fgets", "sprintf", "snprintf", "free", "realloc", *FILL_MEMORY), 0),
    **dict.fromkeys(("strtol", "strtoll", "strtoul", "strtoull", "strtod", "strtof", "frexp", "modf"), 1),
}
_LOAD_THAT_TOO = frozenset({"strcat", "strncat", "realloc"})
# Why no summary can say what these do.
BEYOND_SUMMARIES = {
    **{name: f"{name} calls the function that it is given" for name in CALL_BACK},
    "strtok": "strtok keeps the address of its string, and changes that string in later calls",
    VOLATILE: "something outside the program may read or change a volatile object",
}
_CONVERSION = re.compile(r"%[^a-zA-Z%]*[hljztqLZI]*([a-zA-Z])")
_ERRNO = frozenset({"errno"})  # as memory, which only a pointer that may point anywhere can reach
_SEED = frozenset({"the state of rand"})  # likewise


def is_in_library(name: str) -> bool:
    return name in LIBRARY or name in DECAF_RUNTIME


def library_summary(call: Instr) -> Summary:
    """A call that does not suit the library's function may mean another of that name, so it may do anything."""
    name = "memmove" if call.name == COPY else call.name
    effect, given = _EFFECTS.get(name), len(call.args) or call.count
    if name in NEVER_RETURN:
        stops = {Effect.STOPS} if given == len(LIBRARY[name].params) else {Effect.STOPS, Effect.UNKNOWN}
        return Summary(effects=frozenset(stops), returns=Returns.NEVER, arity=given)
    params = _parameters(name, given)
    if params is None or given not in (None, len(params)) or name in BEYOND_SUMMARIES:
        return ANYTHING
    # Another stream may write to the program's memory, or call its functions.
    if "FILE[]" in params and _constant(call, params.index("FILE[]")) not in STREAMS.values():
        return ANYTHING
    loads, stores = _memory_of(call, name, params)
    if not (effect or call.dest or stores or name in _STORED):  # `log(x)` may keep a log
        return ANYTHING
    has_pointers = any(type.endswith("[]") for type in params)
    prints_errno = call.sets_errno and _may_convert(call, "m")
    return Summary(
        loads=loads | _ERRNO if prints_errno else loads,
        stores=stores | _ERRNO if call.sets_errno else stores,
        effects=frozenset({effect} if effect else ()),
        returns=Returns.MAYBE if effect is Effect.STOPS else Returns.SURELY,
        arity=len(params),
        # Those on characters look their argument up in a table.
        is_harmless=not (effect or has_pointers or stores or call.sets_errno or name in ON_CHARACTERS),
    )


def _memory_of(call: Instr, name: str, params: tuple[str, ...]) -> tuple[frozenset[str], frozenset[str]]:
    """What it loads, and what it stores or frees."""
    if name in ("rand", "srand"):
        return _SEED, _SEED
    pointers = [position for position, type in enumerate(params) if type.endswith("[]") and type != "FILE[]"]
    values = [position for position, type in enumerate(params) if type == "..."]
    stored = [_STORED[name]] if name in _STORED else []
    loaded = [position for position in pointers if position not in stored or name in _LOAD_THAT_TOO]
    if name.startswith("strto") and _constant(call, 1) == 0:
        stored = []
    if name in TAKE_A_SCANNING_FORMAT or _may_convert(call, "n"):  # `%n` stores how much has been printed
        stored += values
    if _may_convert(call, "sS"):
        loaded += values
    return frozenset(map(parameter, loaded)), frozenset(map(parameter, stored))


def _constant(call: Instr, position: int) -> object:
    """The value of this argument, if the call spells it out."""
    argument: Expr | None = by_value(call.args[position]) if position < len(call.args) else None
    while isinstance(argument, Op) and argument.op.opcode in (Opcode.RETYPE, Opcode.LITERAL):
        argument = argument.args[0]
    return argument.value if isinstance(argument, Const) else None


def _parameters(name: str, given: int | None) -> tuple[str, ...] | None:
    """Their types, with one `...` for each value that a format is given."""
    if name in DECAF_RUNTIME:
        return ("char[]" if "String" in name else "int",) * DECAF_RUNTIME[name]
    params = LIBRARY[name].params if name in LIBRARY else None
    if params and params[-1] == "...":
        return params[:-1] + ("...",) * (given - len(params) + 1) if given else None
    return params


def _may_convert(call: Instr, letters: str) -> bool:
    """Whether it prints by a format that may have one of these conversions. A format that is not known may."""
    if call.name not in LIBRARY or "..." not in LIBRARY[call.name].params or call.name in TAKE_A_SCANNING_FORMAT:
        return False
    format = _constant(call, len(LIBRARY[call.name].params) - 2)
    return not isinstance(format, str) or any(letter in letters for letter in _CONVERSION.findall(format))
