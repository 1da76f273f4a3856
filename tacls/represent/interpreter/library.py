"""Runs the functions that programs call without defining them: C's, SysY's, and those of course compilers."""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from tacls.represent.interpreter import heap, mathematics, numerals, sorting, streams, strings
from tacls.represent.interpreter.machine import NO_MORE_INPUT, Halt, Machine
from tacls.represent.interpreter.printf import printf
from tacls.represent.interpreter.random_numbers import random_numbers
from tacls.represent.interpreter.scanf import read_float, read_integer
from tacls.represent.ir.floats import single
from tacls.represent.ir.library import COPY, LIBRARY, MATH, NEEDING_C_TYPES, VOLATILE
from tacls.represent.ir.meanings import Meaning, meaning
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import C_CONVERSIONS, TO_CHARACTER, operator
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import F32, F64, I32, I64, U32, U64, Type
from tacls.represent.ir.values import Fault, Pointer, Value, describe, printed, truth, wrap
from tacls.support.words import plural

_WIDE = {"unsigned": U32, "long": I64, "long long": I64, "unsigned long": U64}
PRINTING_NAMES = ("print", "println", "write", "writeln", "output")
READING_NAMES = ("input", "read", "scan")


class UndefinedFunction(Fault):
    """Neither the program nor the library has it."""


def call(machine: Machine, name: str, *arguments: Value) -> Any:
    """One that calls a function of the program gives a generator, as `sorting.py` describes."""
    if name == VOLATILE:
        return 0
    name = "memmove" if name == COPY else name
    is_tiger = name in ("putf", "putc") and len(arguments) == 1 and isinstance(arguments[0], int | float)
    if name not in LIBRARY or is_tiger:
        return _call_by_custom(machine, name, *arguments)
    values = _checked(machine, name, arguments)
    if name in _FUNCTIONS:
        result = _FUNCTIONS[name](machine, *values)
        if machine.semantics.bits == 64 and LIBRARY[name].result.startswith("unsigned long"):
            return wrap(result, 64)  # TAC's integers have a sign
        return 0 if result is None else result
    if name in MATH or name in ("ldexp", "fma"):
        return mathematics.computed(name, *values)
    return single(mathematics.computed(name.removesuffix("f"), *values))


def _checked(machine: Machine, name: str, arguments: tuple[Value, ...]) -> list[Any]:
    """Converted as C would. TAC has no types, so its calls come unchecked."""
    conversions = _conversions(name, machine.semantics)
    wanted = len(conversions)
    if len(arguments) < wanted or (len(arguments) > wanted and "..." not in LIBRARY[name].params):
        raise Fault(f"{name} takes {plural(wanted, 'argument')}, not {len(arguments)}")
    values = list(arguments)
    for position, conversion in enumerate(conversions):
        value = values[position]
        if conversion:
            values[position] = conversion(value)
        elif name in NEEDING_C_TYPES:  # these may give back an address in a literal, and may be given NULL
            values[position] = machine.literal(value) if type(value) is str else value
        elif not (isinstance(value, str | Pointer) or machine.semantics.typed_memory):
            raise Fault(f"{name} takes an array, not {describe(value)}")
    return values


@cache
def _conversions(name: str, semantics: Semantics) -> list[Meaning | None]:
    """None for a pointer."""
    casts = C_CONVERSIONS | {word: operator(Opcode.CONVERT, gives=type, symbol=word) for word, type in _WIDE.items()}
    semantics = semantics._replace(bits=32) if semantics.typed_memory else semantics
    params = (param for param in LIBRARY[name].params if param != "...")
    return [None if param.endswith("[]") else meaning(casts[param], semantics) for param in params]


def _call_by_custom(machine: Machine, name: str, *arguments: Value) -> Value:
    """Course compilers leave input and output to functions that they never define."""
    if name.lower() in PRINTING_NAMES:
        machine.print(*arguments)
    elif name.lower() in READING_NAMES and not arguments:
        return machine.read()
    elif name in ("geti", "getf") and not arguments:  # Tiger-IR's
        return machine.read("int" if name == "geti" else "float")
    elif name in ("puti", "putf", "putc") and len(arguments) == 1:
        machine.write(printed(meaning(TO_CHARACTER, machine.semantics)(*arguments) if name == "putc" else arguments[0]))
    elif name == "array_fill" and len(arguments) == 3 and isinstance(arguments[1], int):
        for index in range(arguments[1]):
            machine.store(arguments[0], index, arguments[2], machine.cell_of(I32))
    else:
        raise UndefinedFunction(f"the function {name} is not defined")
    return 0


def _get_number(machine: Machine, is_float: bool) -> int | float:
    source = machine.input
    source.skip_spaces()
    if not source.peek():
        raise Fault(NO_MORE_INPUT)
    value = read_float(source, True) if is_float else read_integer(source, "d", machine.int_bits)
    if value is None:
        raise Fault(f"the program reads {'a number' if is_float else 'an integer'}, but the input has none here")
    return value


def _get_array(machine: Machine, array: Value, is_float: bool) -> int:
    count = int(_get_number(machine, False))
    for index in range(count):
        machine.store(array, index, _get_number(machine, is_float), machine.cell_of(F32 if is_float else I32))
    return count


def _put_array(machine: Machine, count: int, array: Value, format: str, type: Type) -> None:
    machine.write(f"{count}:")
    for index in range(count):
        printf(machine, format, machine.load(array, index, machine.cell_of(type)))
    machine.write("\n")


def _split(parts: Callable[[float], tuple[float, float]], type: Type, machine: Machine, x: float, rest: Value) -> float:
    result, other = parts(x)
    machine.store(rest, 0, other, machine.cell_of(type))
    return result


def _srand(machine: Machine, seed: int) -> None:
    machine.random_numbers = random_numbers(seed)


def _exit(machine: Machine, status: int) -> None:
    raise Halt(status)


def _abort(machine: Machine) -> None:
    raise Fault("the program calls abort")


def _assert(machine: Machine, condition: Value) -> None:
    if not truth(condition):
        raise Fault("this assertion fails")


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **numerals.FUNCTIONS,
    **streams.FUNCTIONS,
    **strings.FUNCTIONS,
    "malloc": lambda machine, size: heap.allocated(machine, "malloc", size),
    "calloc": lambda machine, count, size: heap.allocated(machine, "calloc", count * size, 0),
    "aligned_alloc": heap.aligned_alloc,
    "realloc": heap.realloc,
    "free": heap.free,
    "qsort": sorting.qsort,
    "bsearch": sorting.bsearch,
    "rand": lambda machine: next(machine.random_numbers),
    "srand": _srand,
    **dict.fromkeys(("labs", "llabs"), lambda machine, value: wrap(abs(value), 64)),
    **dict.fromkeys(("lround", "llround"), lambda machine, x: mathematics.nearest_long(x)),
    "frexp": partial(_split, math.frexp, I32),
    "modf": partial(_split, math.modf, F64),
    "getint": lambda machine: _get_number(machine, False),
    "getfloat": lambda machine: _get_number(machine, True),
    "getch": lambda machine: wrap(streams.get_character(machine), 8),
    "getarray": lambda machine, array: _get_array(machine, array, False),
    "getfarray": lambda machine, array: _get_array(machine, array, True),
    "putint": lambda machine, value: machine.write_bytes(str(value)),
    "putfloat": lambda machine, value: printf(machine, "%a", value),
    "putarray": lambda machine, count, array: _put_array(machine, count, array, " %d", I32),
    "putfarray": lambda machine, count, array: _put_array(machine, count, array, " %a", F32),
    "putf": printf,
    "starttime": lambda machine: None,
    "stoptime": lambda machine: None,
    "printf": printf,
    "puts": lambda machine, text: printf(machine, "%s\n", text),
    "abs": lambda machine, value: wrap(abs(value), machine.int_bits),
    "exit": _exit,
    "abort": _abort,
    "assert": _assert,
    "isnan": lambda machine, value: int(math.isnan(value)),
    "isinf": lambda machine, value: int(math.copysign(math.isinf(value), value)),
    "isfinite": lambda machine, value: int(math.isfinite(value)),
}
