"""The operators of toy that have no side effects, and always evaluate their operands."""

from tacls.read.parsing.grammar import Mistake
from tacls.read.parsing.symbols import BY_SYMBOL
from tacls.read.toy.meaning.values import (
    FLOAT_TYPES,
    UNTYPED,
    WIDE,
    Typed,
    as_test,
    common_type,
    constant,
    converted,
    on_type,
    operation,
    promoted,
)
from tacls.read.toy.meaning.wide import wide_binary, wide_unary
from tacls.represent.ir.expressions import Const, const
from tacls.represent.ir.floats import Single
from tacls.represent.ir.instructions import Range
from tacls.represent.ir.operators import ADD, C_CONVERSIONS, DIV, INVERT, MUL, NEG, NOT, SHL, SHR, SUB
from tacls.represent.ir.types import F64

_LEAST_INT = (const(1 - 2**31), SUB, const(1))  # C has no literal for it
_ALIASES = {"≤": "<=", "≥": ">=", "≠": "!="}


def binary(symbol: str, left: Typed, right: Typed, where: Range, written: bool = True) -> Typed:
    op, type = BY_SYMBOL[_ALIASES.get(symbol, symbol)], common_type(left.type, right.type)
    if (left.expr, op, right.expr) == _LEAST_INT:
        return constant(-(2**31), where)
    floating = next((each for each in FLOAT_TYPES if each in (left.type, right.type)), None)
    if floating and not op.compares and op not in (ADD, SUB, MUL, DIV):
        raise Mistake(f"'{symbol}' takes integers, not {floating}", where, "type-error")
    if op in (SHL, SHR):  # the count does not affect the type
        type = promoted(left.type)
    if type in WIDE:
        return wide_binary(op, type, left, right, where)
    if type in FLOAT_TYPES or (type == UNTYPED and (left.type in WIDE or right.type in WIDE)):
        left, right = converted(left, type, where), converted(right, type, where)
    if op.compares:
        return operation(op.on(F64) if type in FLOAT_TYPES else op, "int", where if written else None, left, right)
    return operation(on_type(op, type), type, where if written else None, left, right)


def unary(symbol: str, value: Typed, where: Range, is_literal: bool) -> Typed:
    """`is_literal` says that the operand is a bare number, so that the sign is part of it."""
    type = promoted(value.type)
    if symbol == "+":
        return value._replace(type=type)
    if symbol == "!":
        return operation(NOT, "int", where, as_test(value, where))
    if symbol == "~" and type in FLOAT_TYPES:
        raise Mistake(f"'~' takes an integer, not {type}", where, "type-error")
    op = NEG if symbol == "-" else INVERT
    if type in WIDE:
        return wide_unary(op, value)
    if op is NEG and is_literal and isinstance(value.expr, Const) and not isinstance(value.expr.value, str):
        return constant(Single(-value.expr.value) if type == "float" else -value.expr.value, where)
    return operation(on_type(op, type), type, where, value)


def cast(value: Typed, type: str, where: Range) -> Typed:
    if type in WIDE or value.type in WIDE:
        return converted(value, type, where)._replace(in_source=False)
    if type == "char" and value.type in (*FLOAT_TYPES, UNTYPED):
        value = converted(value, "int", where)
    return operation(C_CONVERSIONS[type], type, where, value)
