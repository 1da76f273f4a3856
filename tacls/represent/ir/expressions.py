"""Expressions: immutable trees that are equal when they are written alike.

A variable is its name. Three-address code has one operator a tree, apart from `*p` and `a[i]` as operands.
A toy statement keeps its side-effect-free part whole, so that facts and fixes are in source terms.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeAlias

from tacls.represent.ir.floats import Single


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
    op: str
    args: "tuple[Expr, ...]"


Expr: TypeAlias = str | Const | Named | Address | Op

# Typed languages mark the operators on floats ("f+"), 32-bit floats ("s+"), characters ("c<") and pointers ("p+").
LOADS = frozenset({"[]", "f[]", "s[]", "load"})
# Conversions and row addressing that the source implies but does not write.
# "as-unsigned" gives the float that an integer's bits are worth without a sign. "as-unknown" changes nothing.
IMPLICIT = frozenset({"as-int", "as-int8", "as-float", "as-float32", "as-bool", "as-unsigned", "as-unknown", "row"})
NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
COMMUTATIVE = frozenset({"+", "*", "&", "|", "^", "&&", "||", "==", "!=", "f+", "f*", "s+", "s*", "f==", "c=="})
MAY_FAULT = LOADS | {"/", "%", "**", "int", "as-int", "char"}

_TYPED = {mark + op: op for mark in "fc" for op in NEGATED}
_TYPED |= {mark + op: op for mark in "fs" for op in ("+", "-", "*", "/", "neg", "[]")} | {"p+": "+"}
# The sized operators that give what a plain one does on 32 bits, unless they give poison.
_SYMBOLS = {"add": "+", "sub": "-", "mul": "*", "sdiv": "/", "srem": "%", "and": "&", "or": "|", "xor": "^"}
_SYMBOLS |= {"shl": "<<", "ashr": ">>"}
_FLAGS = ("", " nsw", " nuw", " nsw nuw", " exact", " disjoint")
_WRAPPING = {f"{opcode}{flags} i32": symbol for opcode, symbol in _SYMBOLS.items() for flags in _FLAGS}
_SIZED_COMMUTATIVE = ("add ", "mul ", "and ", "or ", "xor ", "icmp eq ", "icmp ne ")
_SIZED_DIVISIONS = ("sdiv ", "udiv ", "srem ", "urem ")
_KEEP_THE_ALLOCATION = ("getelementptr ", "bitcast ptr ", "address ")
_TEMPORARY = re.compile(r"[_$#@%]*(t|tmp|temp)[_.]*\d+|[%^]\d+|\(\d+\)", re.IGNORECASE | re.ASCII)


def const(value: int | float | str) -> Const:
    return Const(value, repr(value) + "f" * isinstance(value, Single))


def untyped(op: str) -> str:
    return _TYPED.get(op, op)


def plain_operator(op: str) -> str:
    """Without a mark of type, and the same for an implied conversion as for a written one."""
    return untyped(wrapping(op)).removeprefix("as-")


def is_sized(op: str) -> bool:
    """Whether its name gives its type, as in `add nsw i32`. `sized_operators.py` has their meaning."""
    return " " in op


def wrapping(op: str) -> str:
    """The plain operator that a sized one agrees with, or else the operator itself."""
    return _WRAPPING.get(op, op)


def commutes(op: str) -> bool:
    return op in COMMUTATIVE or op.startswith(_SIZED_COMMUTATIVE)


def divides(op: str) -> bool:
    return op in ("/", "%") or op.startswith(_SIZED_DIVISIONS)


def moves_pointer(op: str) -> bool:
    """Whether it is a sized operator whose result points into the same memory as its first operand."""
    return op.startswith(_KEEP_THE_ALLOCATION)


def is_comparison(expr: Expr) -> bool:
    return isinstance(expr, Op) and untyped(expr.op) in NEGATED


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
        if isinstance(part, Op) and (part.op in MAY_FAULT or divides(part.op)):
            divisor = part.args[-1]
            if not (divides(part.op) and isinstance(divisor, Const) and divisor.value):
                return True
    return False
