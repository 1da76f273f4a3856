"""Arithmetic on the unsigned and long values that a program gets without asking for those types.

`0x80000000` and most enums are unsigned, `-2147483648` is long, and `sizeof` gives an unsigned long ("size").
The IR has only `int`, so an operation is accepted where that can give exactly C's result.
"""

from tacls.read.toy.meaning.values import (
    WIDE,
    Typed,
    constant,
    converted,
    known,
    low_bits,
    named,
    operation,
    too_wide,
    wide_constant,
)
from tacls.represent.ir.expressions import const
from tacls.represent.ir.instructions import Range
from tacls.represent.ir.meanings import fold
from tacls.represent.ir.operators import (
    ADD,
    AND,
    DIV,
    MUL,
    NEG,
    OR,
    REM,
    SHL,
    SHR,
    SUB,
    UNSIGNED_TO_FLOAT,
    XOR,
    Operator,
)
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import F64

_KEEP_LOW_BITS = (ADD, SUB, MUL, AND, OR, XOR)  # the low bits of the result depend only on those of the operands
_UNBOUNDED = Semantics(bits=256)


def wide_binary(op: Operator, type: str, left: Typed, right: Typed, where: Range) -> Typed:
    """`type` is the wide type that C computes in."""
    a, b = _whole(left, type), _whole(right, type)
    if a is not None and b is not None and (result := fold(op, [const(a), const(b)], _UNBOUNDED)):
        return named(result.key, result, "int", False) if op.compares else wide_constant(int(result.value), type)
    # An int that is divided by a small long gives what it would for that divisor as an int.
    is_small_divisor = type == "long" and left.type not in WIDE and b is not None and -(2**31) <= b < -1
    if op in _KEEP_LOW_BITS or (op in (DIV, REM) and is_small_divisor):
        return operation(op, type, None, left, right)
    if op is SHL and (type == "unsigned" or (b is not None and b < 32)):
        return operation(op, type, None, left, right)
    if op.compares:
        sides = _compared(left, right, type, where), _compared(right, left, type, where)
        return operation(op.on(F64), "int", None, *sides)
    if type != "unsigned":
        raise too_wide(left if left.type == type else right, where)
    if op is SHR:
        op, right = DIV, operation(SHL, "int", None, constant(1), right)
    # A double holds any unsigned value exactly.
    result_ = operation(DIV.on(F64) if op is DIV else op, "double", None, _unsigned(left), _unsigned(right))
    return converted(result_, type, where)


def wide_unary(op: Operator, value: Typed) -> Typed:
    if value.exact is None:
        return operation(op, value.type, None, value)
    return wide_constant(-value.exact if op is NEG else ~value.exact, value.type)


def _whole(value: Typed, type: str) -> int | None:
    """A constant's value, once it is converted to the type."""
    if value.type in WIDE:
        return None if value.exact is None else wide_constant(value.exact, type).exact
    number = known(value)
    return number and wide_constant(int(number.value), type).exact


def _unsigned(value: Typed) -> Typed:
    return operation(UNSIGNED_TO_FLOAT, "double", None, low_bits(value))


def _compared(value: Typed, other: Typed, type: str, where: Range) -> Typed:
    """One side of a comparison, as a double that compares in the same way."""
    if type == "long" or value.type in ("size", "unsigned"):
        return converted(value, "double", where)
    # As an unsigned long, a negative int is larger still. That makes no difference beside a small number.
    if type == "unsigned" or (value.type != "long" and other.exact is not None and other.exact < 2**31):
        return _unsigned(value)
    raise too_wide(other, where)
