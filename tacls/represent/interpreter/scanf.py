"""C's `scanf`. Text here has one character for each byte.

`%f` stores a double, since TAC has no other float. Toy writes `%hf` where the target is a 32-bit `float`.
"""

import re
import sys
from collections.abc import Iterator

from tacls.represent.interpreter.input import SPACES, Input
from tacls.represent.interpreter.machine import Machine
from tacls.represent.interpreter.printf import integer_bits
from tacls.represent.ir.floats import read_double, read_single
from tacls.represent.ir.formats import FLOATS, INTEGERS, SCANF
from tacls.represent.ir.types import F32, F64, I8, I16, I32, I64, U8, U16, U32, U64, Type
from tacls.represent.ir.values import Fault, Pointer, Value, wrap
from tacls.support import limits

EOF = -1
_WITHOUT_SIGN = {I8: U8, I16: U16, I32: U32, I64: U64}
_SIGNED = {type.bits: type for type in _WITHOUT_SIGN}
_STEP = re.compile(f"{SCANF.pattern}|.", SCANF.flags)
# Each takes what may be the start of a number, as C does, even if no number comes of it.
_DIGITS = {"i": "0[xX][0-9a-fA-F]*|0[0-7]*|[0-9]*", "o": "[0-7]*", "x": "(?:0[xX])?[0-9a-fA-F]*"}
_INTEGER = {letter: re.compile(f"[-+]?(?:{_DIGITS.get(letter.lower(), '[0-9]*')})") for letter in INTEGERS}
_FLOAT = re.compile(
    r"[-+]?(?:inf(?:inity)?|nan|0x[0-9a-f]*\.?[0-9a-f]*(?:p[-+]?\d*)?|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d*)?|\.?)",
    re.ASCII | re.IGNORECASE,
)
_BARE_EXPONENT = re.compile(r"(?:p|(?<![^\d.])e)[-+]?$")


def scanf(machine: Machine, source: Input, format: Value, *targets: Value) -> int:
    rest, stored, start = iter(targets), 0, source.consumed
    for step in _STEP.finditer(machine.string(format)):
        letter = step["letter"]
        if letter == "n":
            _store(machine, [source.consumed - start], rest, step)
            continue
        if step[0] in SPACES or (letter and letter[0] not in "c["):
            source.skip_spaces()
        if step[0] in SPACES:
            continue
        if not source.peek():
            return stored or EOF
        if letter in (None, "%"):
            if source.peek() != step[0][-1]:
                break
            source.byte()
        elif not (cells := _read(machine, source, step)):
            break
        elif not step["skipped"]:
            _store(machine, cells, rest, step)
            stored += 1
    return stored


def _store(machine: Machine, cells: list[Value], targets: Iterator[Value], step: re.Match[str]) -> None:
    target = next(targets, None)
    if target is None:
        raise Fault(f"scanf has no argument for {step[0]}")
    type = machine.cell_of(_stored_type(machine, step))
    if isinstance(target, Pointer) and target.memory.type is _WITHOUT_SIGN.get(type, type):
        type = _WITHOUT_SIGN.get(type, type)  # the same bytes, and the array keeps its one type
    for index, value in enumerate(cells):
        machine.store(target, index, type.fitted(value) if isinstance(value, int) and type.is_integer else value, type)


def _stored_type(machine: Machine, step: re.Match[str]) -> Type:
    if step["letter"] in FLOATS:
        return F32 if step["length"] == "h" else F64
    is_integer = step["letter"] in INTEGERS or step["letter"] == "n"
    return _SIGNED.get(integer_bits(machine, step["length"]), I32) if is_integer else I8


def _read(machine: Machine, source: Input, step: re.Match[str]) -> list[Value]:
    """The cells that one conversion fills; none if the input does not fit it."""
    letter, width = step["letter"], int(step["width"] or 0)
    value: int | float | None
    if letter in INTEGERS:
        value = read_integer(source, letter, integer_bits(machine, step["length"]), width)
    elif letter in FLOATS:
        value = read_float(source, step["length"] == "h", width)
    elif letter == "c":
        return _characters(source, set(), width or 1)
    elif letter == "s" or (letter[:1] == "[" and len(letter) > 1):
        cells = _characters(source, set(SPACES) if letter == "s" else _outside(letter[1:-1]), width or sys.maxsize)
        return cells and [*cells, 0]
    else:
        raise Fault(f"scanf has no conversion {step[0]} that tacls knows")
    return [] if value is None else [value]


def read_integer(source: Input, letter: str, bits: int, width: int = 0) -> int | None:
    text = source.matching(_INTEGER[letter], width or limits.LITERAL_DIGITS).lower().removesuffix("x")
    digits = text.lstrip("+-")
    if not digits:
        return None
    by_prefix = 16 if "x" in digits else 8 if digits[0] == "0" else 10
    value = int(text, {"i": by_prefix, "o": 8, "x": 16}.get(letter.lower(), 10))
    # C reads a `long`, which stops at its largest value, and then drops the bits that do not fit.
    largest = (1 << max(bits, 64) - (letter in "di")) - 1
    return wrap(max(min(value, largest), -largest - 1), bits)


def read_float(source: Input, is_single: bool, width: int = 0) -> float | None:
    text = source.matching(_FLOAT, width or limits.LITERAL_DIGITS).lower()
    if "x" not in text or "p" in text:
        text = _BARE_EXPONENT.sub("", text)
    try:
        return read_single(text) if is_single else read_double(text)
    except ValueError:
        return None


def _characters(source: Input, stops: set[str], most: int) -> list[Value]:
    found: list[Value] = []
    while len(found) < most and source.peek() and source.peek() not in stops:
        found.append(wrap(ord(source.byte()), 8))
    return found


def _outside(listed: str) -> set[str]:
    """The bytes that `%[listed]` does not take."""
    named = set()
    for first, last in re.findall("(.)(?:-(.))?", listed.removeprefix("^"), re.DOTALL):
        named |= set(map(chr, range(ord(first), ord(last or first) + 1))) or {first, "-", last}
    return named if listed.startswith("^") else set(map(chr, range(256))) - named
