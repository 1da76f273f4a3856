"""Expressions: immutable trees that are equal when they are written alike.

A variable is its name. Three-address code has one operator a tree, apart from `*p` and `a[i]` as operands.
A toy statement keeps its side-effect-free part whole, so that facts and fixes are in source terms.
"""

import math
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeAlias

from tacls.represent.ir.floats import Single, single
from tacls.represent.ir.operators import Operator
from tacls.represent.ir.types import F32, F64, I32, TRUTH, Type
from tacls.represent.ir.values import Callee, Wide, wrap


class Const(NamedTuple):
    value: int | float | str
    key: str  # tells apart what Python finds equal: 1, 1.0 and True, or 0.0 and -0.0


class Address(NamedTuple):
    """`&name`, which does not read the variable."""

    name: str


class Named(NamedTuple):
    """A constant that is written by name, such as a macro.

    Rewrites do not look at its value, so the name stays, and a fix still holds when the value is changed.
    """

    name: str
    constant: Const


class Op(NamedTuple):
    op: Operator
    args: "tuple[Expr, ...]"


Expr: TypeAlias = str | Const | Named | Address | Op

_LEAST_NORMAL = {F32: 2.0**-126, F64: 2.0**-1022}
_TEMPORARY = re.compile(r"[_$#@%]*(t|tmp|temp)[_.]*\d+|[%^]\d+|\(\d+\)", re.IGNORECASE | re.ASCII)


def const(value: int | float | str) -> Const:
    if isinstance(value, Wide):
        return Const(value, f"{value} {value.type}")
    return Const(value, "&" * isinstance(value, Callee) + repr(value) + "f" * isinstance(value, Single))


NULL = Named("NULL", const(0))  # of any type of pointer


def typed_const(value: int | float, type: Type) -> Const | None:
    """For a strict operator. Equal integers of different widths are different constants.

    A machine may be set to take the tiniest floats for zero, so they get none, like infinities and NaN.
    """
    if type == TRUTH:
        return const(bool(int(value) & 1))
    if type.is_integer:
        value = wrap(int(value), type.bits)
        return const(value) if type == I32 else Const(value, f"{value} i{type.bits}")
    if not type.is_float or 0 < abs(value) < _LEAST_NORMAL[type]:
        return None
    rounded = single(value) if type == F32 else float(value)
    return const(rounded) if math.isfinite(rounded) else None


def is_comparison(expr: Expr) -> bool:
    return isinstance(expr, Op) and expr.op.compares


def is_hidden(name: str) -> bool:
    """Whether lowering made this variable or label up. No source name starts with a space."""
    return name.startswith(" ")


def is_temporary(name: str) -> bool:
    return is_hidden(name) or _TEMPORARY.fullmatch(name) is not None


def source_name(name: str) -> str:
    """A variable as the user writes it: lowering adds a prime for each variable that it shadows."""
    return name.rstrip("'")


def subexpressions(expr: Expr) -> Iterator[Expr]:
    """The expression and everything in it, outermost first."""
    stack = [expr]
    while stack:
        expr = stack.pop()
        yield expr
        if isinstance(expr, Op):
            stack.extend(reversed(expr.args))


def by_value(expr: Expr) -> Expr:
    """With each named constant replaced by its value."""
    if isinstance(expr, Op):
        return Op(expr.op, tuple([by_value(arg) for arg in expr.args]))
    return expr.constant if isinstance(expr, Named) else expr


def substituted(expr: Expr, values: Mapping[str, Expr]) -> Expr:
    """With other values for some variables. One whose address is taken can only get another name."""
    if isinstance(expr, Op):
        return Op(expr.op, tuple([substituted(arg, values) for arg in expr.args]))
    if isinstance(expr, Address):
        return Address(str(values.get(expr.name, expr.name)))
    return values.get(expr, expr) if isinstance(expr, str) else expr


def variables(expr: Expr) -> list[str]:
    return [part for part in subexpressions(expr) if isinstance(part, str)]


def may_fault(expr: Expr) -> bool:
    """Whether it can stop a run although its variables have values."""
    for part in subexpressions(expr):
        if isinstance(part, Op) and part.op.may_fault:
            divisor = part.args[-1]
            if not (part.op.divides and isinstance(divisor, Const) and divisor.value):
                return True
    return False
