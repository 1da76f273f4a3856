"""Operators whose names give their types and flags, as LLVM's do: `add nsw i8`, `icmp ult i64`, `zext i8 to i32`.

Folding one is exact. It gives nothing for poison, for undefined behaviour, or for a type that is not known here.
"""

import math
import operator
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from tacls.represent.ir.expressions import Const, const
from tacls.represent.ir.floats import nearest_single, single
from tacls.represent.ir.values import wrap
from tacls.support import limits

BITS = 32  # of the integers that the analyses of ranges and sums work with
_LEAST_NORMAL = {"float": 2.0**-126, "double": 2.0**-1022}
_RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    name: getattr(operator, name) for name in ("eq", "ne", "lt", "le", "gt", "ge")
}
_WRAPPING = {"add": operator.add, "sub": operator.sub, "mul": operator.mul, "shl": operator.lshift}
_ON_BITS = {"and": operator.and_, "or": operator.or_, "xor": operator.xor}
_ON_FLOATS = {"fadd": operator.add, "fsub": operator.sub, "fmul": operator.mul, "fdiv": operator.truediv}
_KNOWN_FLAGS = frozenset({"nsw", "nuw", "exact", "disjoint", "nneg", "samesign"})


class Sized(NamedTuple):
    opcode: str
    words: tuple[str, ...]  # its flags; for a comparison, the last is the relation
    takes: str
    gives: str


@lru_cache(maxsize=4_096)
def parts_of(op: str) -> Sized:
    head, _, gives = op.partition(" to ")
    opcode, *words = head.split(" ")
    takes = words.pop() if words else ""
    return Sized(opcode, tuple(words), takes, gives or ("i1" if opcode in ("icmp", "fcmp") else takes))


def width_of(type: str) -> int | None:
    """Of an integer type that is narrow enough to compute with."""
    bits = int(type[1:]) if type[:1] == "i" and type[1:].isdecimal() else 0
    return bits if 0 < bits <= limits.INT_BITS else None


def extended_bits(op: str) -> int | None:
    """The width of its operand, if it makes a wider integer of one that has at most `BITS` bits."""
    bits = width_of(parts_of(op).takes) if op.startswith(("zext ", "sext ")) else None
    return bits if bits and bits <= BITS else None


def integer(value: int, bits: int) -> Const:
    """An `i1` is a truth value, and any other is signed. Equal numbers of different widths are different constants."""
    if bits == 1:
        return const(bool(value & 1))
    value = wrap(value, bits)
    return const(value) if bits == BITS else Const(value, f"{value} i{bits}")


def floating(value: float, type: str) -> Const | None:
    """A machine may be set to take the tiniest numbers for zero, so they are left alone, like infinities and NaN."""
    if type not in _LEAST_NORMAL:
        return None
    rounded = single(value) if type == "float" else float(value)
    return const(rounded) if math.isfinite(rounded) and not 0 < abs(value) < _LEAST_NORMAL[type] else None


def fold_sized(op: str, operands: list[Const]) -> Const | None:
    sized, values = parts_of(op), [each.value for each in operands]
    flags = sized.words[:-1] if sized.opcode in ("icmp", "fcmp") else sized.words
    if not _KNOWN_FLAGS.issuperset(flags):
        return None
    if sized.opcode == "select":
        return operands[1 if values[0] else 2] if len(operands) == 3 and isinstance(values[0], bool) else None
    bits, numbers = width_of(sized.takes), [value for value in values if isinstance(value, int)]
    if bits and len(numbers) == len(values):
        return _of_two(sized, bits, *numbers) if len(numbers) == 2 else _converted(sized, bits, numbers[0])
    reals = [value for value in values if isinstance(value, float)]
    return _of_floats(sized, reals) if len(reals) == len(values) and sized.takes in _LEAST_NORMAL else None


def _of_two(sized: Sized, bits: int, left: int, right: int) -> Const | None:
    opcode, flags = sized.opcode, sized.words
    signed, unsigned = (wrap(left, bits), wrap(right, bits)), (left % (1 << bits), right % (1 << bits))
    if opcode == "icmp":
        if flags[-1][-2:] not in _RELATIONS or ("samesign" in flags and (signed[0] < 0) != (signed[1] < 0)):
            return None
        return const(_RELATIONS[flags[-1][-2:]](*(signed if flags[-1][0] == "s" else unsigned)))
    if opcode in ("shl", "lshr", "ashr") and unsigned[1] >= bits:
        return None
    if opcode in _WRAPPING:
        with_sign, without = _WRAPPING[opcode](*signed), _WRAPPING[opcode](*unsigned)
        overflows = ("nsw" in flags and with_sign != wrap(with_sign, bits)) or ("nuw" in flags and without >> bits)
        return None if overflows else integer(without, bits)
    if opcode in _ON_BITS:
        return None if "disjoint" in flags and left & right else integer(_ON_BITS[opcode](left, right), bits)
    if opcode in ("lshr", "ashr"):
        quotient, rest = divmod(signed[0] if opcode == "ashr" else unsigned[0], 1 << unsigned[1])
    elif opcode in ("sdiv", "srem", "udiv", "urem") and right:
        a, b = signed if opcode[0] == "s" else unsigned
        quotient = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
        rest = a - b * quotient
        if opcode[0] == "s" and quotient != wrap(quotient, bits):
            return None
    else:
        return None
    return None if "exact" in flags and rest else integer(rest if opcode.endswith("rem") else quotient, bits)


def _converted(sized: Sized, bits: int, value: int) -> Const | None:
    opcode, flags, new_bits = sized.opcode, sized.words, width_of(sized.gives)
    signed, unsigned = wrap(value, bits), value % (1 << bits)
    if "nneg" in flags and signed < 0:
        return None
    if opcode in ("sitofp", "uitofp") and bits <= 128:
        number = signed if opcode == "sitofp" else unsigned
        return floating(nearest_single(number) if sized.gives == "float" else float(number), sized.gives)
    if not new_bits or opcode not in ("trunc", "zext", "sext"):
        return None
    if ("nsw" in flags and wrap(signed, new_bits) != signed) or ("nuw" in flags and unsigned >> new_bits):
        return None
    return integer(signed if opcode == "sext" else unsigned, new_bits)


def _of_floats(sized: Sized, values: list[float]) -> Const | None:
    """No constant is a NaN, so an ordered comparison and an unordered one agree."""
    opcode, first = sized.opcode, values[0]
    if opcode == "fcmp":
        relation = _RELATIONS.get(sized.words[-1][1:])
        return const(relation(*values)) if relation else None
    if opcode in _ON_FLOATS and (opcode != "fdiv" or values[1]):
        return floating(_ON_FLOATS[opcode](*values), sized.gives)
    if opcode in ("fneg", "fpext", "fptrunc"):
        return floating(-first if opcode == "fneg" else first, sized.gives)
    if opcode in ("fptosi", "fptoui") and (bits := width_of(sized.gives)):
        whole = int(first)
        fits = whole == wrap(whole, bits) if opcode == "fptosi" else not whole >> bits
        return integer(whole, bits) if fits else None
    return None
