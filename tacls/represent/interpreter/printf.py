"""C's `printf`. Text here has one character for each byte."""

import math
import re
from collections.abc import Iterator

from tacls.represent.interpreter.machine import Machine
from tacls.represent.ir.formats import FLOATS, INTEGERS, PRINTF
from tacls.represent.ir.values import Fault, Pointer, Value, printed, wrap
from tacls.support import limits

_BITS = {"hh": 8, "h": 16}
_FRACTION_DIGITS = 13  # of a double, in hexadecimal


def printf(machine: Machine, format: Value, *values: Value) -> int:
    data = formatted(machine, format, *values)
    machine.write_bytes(data)
    return len(data)


def formatted(machine: Machine, format: Value, *values: Value) -> str:
    rest = iter(values)
    return PRINTF.sub(lambda match: _converted(machine, match, rest), machine.string(format))


def integer_bits(machine: Machine, length: str) -> int:
    """Of the integer that a conversion with this length takes. Without C's types, a `long` is a plain integer."""
    return _BITS.get(length, 64 if length and machine.semantics.typed_memory else machine.int_bits)


def _converted(machine: Machine, match: re.Match[str], values: Iterator[Value]) -> str:
    flags, letter = match["flags"], match["letter"]
    if letter == "%":
        return "%"
    if letter not in INTEGERS | FLOATS | {"c", "s", "p"}:
        raise Fault(f"printf has no conversion {match[0]} that tacls knows")
    try:
        width = _amount(match["width"], values)
        precision = -1 if match["precision"] is None else _amount(match["precision"], values)
        prefix, digits = _parts(machine, match, next(values), precision)
    except (StopIteration, TypeError, ValueError, OverflowError):
        raise Fault(f"printf has no suitable argument for {match[0]}") from None
    if "-" in flags or width < 0:
        return (prefix + digits).ljust(abs(width))
    takes_zeros = (letter in INTEGERS and precision < 0) or (letter in FLOATS and digits[0].isdigit())
    if "0" in flags and takes_zeros:
        return prefix + digits.rjust(width - len(prefix), "0")
    return (prefix + digits).rjust(width)


def _amount(text: str, values: Iterator[Value]) -> int:
    amount = int(_number(next(values)) if text == "*" else text or 0)
    if abs(amount) > limits.LINE_CHARACTERS:
        raise Fault(f"a width in printf is over the limit of {limits.LINE_CHARACTERS:,} characters")
    return amount


def _number(value: Value) -> int | float:
    if not isinstance(value, int | float):
        raise TypeError
    return value


def _parts(machine: Machine, match: re.Match[str], value: Value, precision: int) -> tuple[str, str]:
    """What goes before any zeros that fill the width, and what goes after them."""
    flags, letter = match["flags"], match["letter"]
    if letter == "s":
        most = precision if precision >= 0 else None
        is_address = machine.semantics.typed_memory or isinstance(value, str | Pointer)
        return "", machine.string(value if is_address else printed(value), most)
    if letter == "p":
        number = _number(machine.addresses.number(machine.literal(value) if type(value) is str else value))
        return ("0x", f"{int(number):x}") if number else ("", "(nil)")
    if letter == "c":
        return "", machine.character(value)
    if letter in INTEGERS:
        bits = integer_bits(machine, match["length"])
        prefix, digits = _integer(wrap(int(_number(value)), bits), bits, flags, letter.lower(), precision)
    else:
        prefix, digits = _float(float(_number(value)), flags, letter.lower(), precision)
    return (prefix.upper(), digits.upper()) if letter.isupper() else (prefix, digits)


def _sign(is_negative: bool, flags: str) -> str:
    return "-" if is_negative else "+" if "+" in flags else " " if " " in flags else ""


def _integer(value: int, bits: int, flags: str, letter: str, precision: int) -> tuple[str, str]:
    size = abs(value) if letter in "di" else value % (1 << bits)
    digits = format(size, letter if letter in "ox" else "d") if size or precision else ""
    digits = digits.rjust(precision, "0")
    if letter == "o" and "#" in flags and not digits.startswith("0"):
        return "", "0" + digits
    if letter == "x" and "#" in flags and size:
        return "0x", digits
    return _sign(value < 0, flags) if letter in "di" else "", digits


def _float(value: float, flags: str, letter: str, precision: int) -> tuple[str, str]:
    sign, keeps_point = _sign(math.copysign(1, value) < 0, flags), "#" in flags
    if not math.isfinite(value):
        return sign, repr(abs(value))
    if letter == "a":
        return sign + "0x", _hexadecimal(abs(value), precision, keeps_point)
    return sign, format(abs(value), f"{'#' * keeps_point}.{6 if precision < 0 else precision}{letter}")


def _hexadecimal(value: float, precision: int, keeps_point: bool) -> str:
    digits, exponent = value.hex().removeprefix("0x").split("p")
    whole, fraction = digits.split(".")
    if precision < 0:
        fraction = fraction.rstrip("0")
    elif precision < _FRACTION_DIGITS:
        unit = 16 ** (_FRACTION_DIGITS - precision)
        kept, dropped = divmod(int(whole + fraction, 16), unit)
        kept += 2 * dropped + kept % 2 > unit  # half goes to the even neighbour
        rounded = f"{kept:0{precision + 1}x}"
        whole, fraction = rounded[0], rounded[1:]
    fraction = fraction.ljust(precision, "0")
    return f"{whole}{'.' * (keeps_point or bool(fraction))}{fraction}p{exponent}"
