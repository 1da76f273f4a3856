"""Runs the functions that programs call without defining them: C's, SysY's, and those of course compilers."""

import math
from collections.abc import Callable
from typing import Any

from tacls.represent.interpreter import mathematics
from tacls.represent.interpreter.machine import NO_MORE_INPUT, Halt, Machine
from tacls.represent.interpreter.printf import printf
from tacls.represent.interpreter.scanf import EOF, read_float, read_integer, scanf
from tacls.represent.ir.floats import single
from tacls.represent.ir.library import LIBRARY, MATH
from tacls.represent.ir.meanings import meaning
from tacls.represent.ir.operators import C_CONVERSIONS, TO_CHARACTER
from tacls.represent.ir.values import Fault, Pointer, Value, describe, printed, truth, wrap
from tacls.support.words import plural

PRINTING_NAMES = ("print", "println", "write", "writeln", "output")
READING_NAMES = ("input", "read", "scan")


class UndefinedFunction(Fault):
    """Neither the program nor the library has it."""


def call(machine: Machine, name: str, *arguments: Value) -> Value:
    is_tiger = name == "putf" and len(arguments) == 1 and isinstance(arguments[0], int | float)
    if name not in LIBRARY or is_tiger:
        return _call_by_custom(machine, name, *arguments)
    values = _checked(machine, name, arguments)
    if name in _FUNCTIONS:
        result = _FUNCTIONS[name](machine, *values)
        return 0 if result is None else result
    if name in MATH or name == "ldexp":
        return mathematics.computed(name, *values)
    return single(mathematics.computed(name.removesuffix("f"), *values))


def _checked(machine: Machine, name: str, arguments: tuple[Value, ...]) -> list[Any]:
    """Converted as C would. TAC has no types, so its calls come unchecked."""
    params = [param for param in LIBRARY[name].params if param != "..."]
    if len(arguments) < len(params) or (len(arguments) > len(params) and "..." not in LIBRARY[name].params):
        raise Fault(f"{name} takes {plural(len(params), 'argument')}, not {len(arguments)}")
    values = list(arguments)
    for position, param in enumerate(params):
        if not param.endswith("[]"):
            values[position] = meaning(C_CONVERSIONS[param], machine.semantics)(values[position])
        elif not isinstance(values[position], str | Pointer):
            raise Fault(f"{name} takes an array, not {describe(values[position])}")
    return values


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
            machine.store(arguments[0], index, arguments[2])
    else:
        raise UndefinedFunction(f"the function {name} is not defined")
    return 0


def _get_number(machine: Machine, is_float: bool) -> int | float:
    source = machine.input
    source.skip_spaces()
    if not source.peek():
        raise Fault(NO_MORE_INPUT)
    value = read_float(source, True) if is_float else read_integer(source, "d", machine.semantics.bits)
    if value is None:
        raise Fault(f"the program reads {'a number' if is_float else 'an integer'}, but the input has none here")
    return value


def _get_array(machine: Machine, array: Value, is_float: bool) -> int:
    count = int(_get_number(machine, False))
    for index in range(count):
        machine.store(array, index, _get_number(machine, is_float))
    return count


def _put_array(machine: Machine, count: int, array: Value, format: str) -> None:
    machine.write(f"{count}:")
    for index in range(count):
        printf(machine, format, machine.load(array, index))
    machine.write("\n")


def _get_character(machine: Machine) -> int:
    byte = machine.input.byte()
    return ord(byte) if byte else EOF


def _put_character(machine: Machine, code: int) -> int:
    machine.write_bytes(chr(code % 256))
    return code % 256


def _exit(machine: Machine, status: int) -> None:
    raise Halt(status)


def _abort(machine: Machine) -> None:
    raise Fault("the program calls abort")


def _assert(machine: Machine, condition: Value) -> None:
    if not truth(condition):
        raise Fault("this assertion fails")


_FUNCTIONS: dict[str, Callable[..., Value | None]] = {
    "getint": lambda machine: _get_number(machine, False),
    "getfloat": lambda machine: _get_number(machine, True),
    "getch": lambda machine: wrap(_get_character(machine), 8),
    "getarray": lambda machine, array: _get_array(machine, array, False),
    "getfarray": lambda machine, array: _get_array(machine, array, True),
    "putint": lambda machine, value: machine.write_bytes(str(value)),
    "putfloat": lambda machine, value: printf(machine, "%a", value),
    "putch": _put_character,
    "putarray": lambda machine, count, array: _put_array(machine, count, array, " %d"),
    "putfarray": lambda machine, count, array: _put_array(machine, count, array, " %a"),
    "putf": printf,
    "starttime": lambda machine: None,
    "stoptime": lambda machine: None,
    "printf": printf,
    "scanf": scanf,
    "getchar": _get_character,
    "putchar": _put_character,
    "puts": lambda machine, text: printf(machine, "%s\n", text),
    "abs": lambda machine, value: wrap(abs(value), machine.semantics.bits),
    "exit": _exit,
    "abort": _abort,
    "assert": _assert,
    "isnan": lambda machine, value: int(math.isnan(value)),
    "isinf": lambda machine, value: int(math.copysign(math.isinf(value), value)),
    "isfinite": lambda machine, value: int(math.isfinite(value)),
}
