"""`strtol`, `strtod` and their family, which read a number from a string."""

import re
import string
from collections.abc import Callable
from functools import partial

from tacls.represent.interpreter.input import SPACES
from tacls.represent.interpreter.machine import Machine, moved
from tacls.represent.ir.floats import read_double, read_single
from tacls.represent.ir.types import I64, POINTER, U64, Type
from tacls.represent.ir.values import Value, wrap

_DIGITS = string.digits + string.ascii_lowercase
_START = re.compile(f"[{SPACES}]*([-+]?)(0x(?=[0-9a-f]))?")
_FLOAT = re.compile(
    rf"[{SPACES}]*([-+]?(?:inf(?:inity)?|nan|0x(?:[0-9a-f]+\.?[0-9a-f]*|\.[0-9a-f]+)(?:p[-+]?\d+)?"
    r"|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))",
    re.ASCII,
)
_MOST_DIGITS = 65  # a longer number is too large in any base


def _note_end(machine: Machine, text: Value, end: Value, length: int) -> None:
    if end != 0:
        machine.store(end, 0, moved(text, length), machine.cell_of(POINTER))


def _integer(type: Type, machine: Machine, text: Value, end: Value = 0, base: int = 10) -> int:
    if base not in (0, *range(2, 37)):
        return 0
    data = machine.string(text).lower()
    start = _START.match(data)
    assert start
    first = start.end() if base in (0, 16) else start.end(1)
    base = base or (16 if start[2] else 8 if data.startswith("0", first) else 10)
    rest = data[first:]
    digits = rest[: len(rest) - len(rest.lstrip(_DIGITS[:base]))]
    _note_end(machine, text, end, first + len(digits) if digits else 0)
    size = int(digits.lstrip("0")[:_MOST_DIGITS] or "0", base)
    value = -size if start[1] == "-" else size
    if type.is_unsigned:
        return type.fitted(value if size < 2**64 else -1)
    return max(-(2**63), min(value, 2**63 - 1))


def _float(read: Callable[[str], float], machine: Machine, text: Value, end: Value = 0) -> float:
    match = _FLOAT.match(machine.string(text).lower())
    _note_end(machine, text, end, match.end() if match else 0)
    return read(match[1] if match else "0")


FUNCTIONS: dict[str, Callable[..., Value]] = {
    "atoi": lambda machine, text: wrap(_integer(I64, machine, text), 32),
    **dict.fromkeys(("atol", "atoll", "strtol", "strtoll"), partial(_integer, I64)),
    **dict.fromkeys(("strtoul", "strtoull"), partial(_integer, U64)),
    **dict.fromkeys(("atof", "strtod"), partial(_float, read_double)),
    "strtof": partial(_float, read_single),
}
