"""Types, conversions and the side-effect-free operators of toy expressions."""

from typing import NamedTuple

from tacls.ir.expressions import NEGATED, Const, Expr, Op, const
from tacls.ir.instructions import Place, Range
from tacls.ir.operators import fold, wrap
from tacls.ir.program import Semantics
from tacls.languages.grammar import Mistake
from tacls.languages.lexical import number_value, unquoted

SEMANTICS = Semantics(bits=32)
IR_TYPES = {"int": "int", "double": "float", "bool": "bool"}
_LEAST_INT = (const(1 - 2**31), "-", const(1))  # C has no literal for it
_ALIASES = {"≤": "<=", "≥": ">=", "≠": "!="}
_DESCRIPTIONS = {"void": "This gives no value", "string": "A string can only be an argument"}
_DESCRIPTIONS["address"] = (
    "'&' can only be used on a call's argument; pointers are outside the subset of C that tacls reads"
)


class Typed(NamedTuple):
    expr: Expr
    type: str
    places: tuple[Place, ...] = ()
    dimensions: tuple[int, ...] = ()  # those that are left to index
    depth: int = 0
    in_source: bool = True  # False once part of it is a temporary that stands for a side effect


def scalar(value: Typed, where: Range) -> Typed:
    if value.dimensions or value.type not in IR_TYPES:
        raise Mistake(_DESCRIPTIONS.get(value.type, "This array needs an index here"), where, "type-error")
    return value


def operation(op: str, type: str, where: Range | None, *operands: Typed) -> Typed:
    expr = Op(op, tuple([operand.expr for operand in operands]))
    places = tuple([place for operand in operands for place in operand.places])
    in_source = all(operand.in_source for operand in operands)
    if where and in_source:
        places += ((expr, *where),)
    return Typed(expr, type, places, (), 1 + max(operand.depth for operand in operands), in_source)


def converted(value: Typed, type: str) -> Typed:
    """C's implicit conversion."""
    if value.type == type or (value.type, type) == ("bool", "int"):
        return value
    if type == "bool" and isinstance(value.expr, Op) and value.expr.op.removeprefix("f") in (*NEGATED, "!"):
        return value._replace(type=type)
    literal = isinstance(value.expr, Const) and fold(IR_TYPES[type], [value.expr], SEMANTICS)
    if literal:
        return Typed(literal, type, tuple((literal, start, end) for _, start, end in value.places))
    return operation("as-" + IR_TYPES[type], type, None, value)


def binary(symbol: str, left: Typed, right: Typed, where: Range, written: bool = True) -> Typed:
    op, type = _ALIASES.get(symbol, symbol), "int"
    if (left.expr, op, right.expr) == _LEAST_INT:
        return constant(-(2**31), where)
    if "double" in (left.type, right.type):
        if op not in NEGATED and op not in "+-*/":
            raise Mistake(f"'{symbol}' takes integers, not double", where, "type-error")
        type = "int" if op in NEGATED else "double"
        op, left, right = "f" + op, converted(left, "double"), converted(right, "double")
    return operation(op, type, where if written else None, left, right)


def literal(kind: str, word: str, where: Range) -> Typed:
    value: int | float | str
    if kind == "NUMBER":
        value = number_value(word, where, 8 if word[0] == "0" else 10)
        value = wrap(value, SEMANTICS.bits) if isinstance(value, int) else value
    elif kind == "CHARACTER":
        if len(unquoted(word)) != 1:
            raise Mistake("Expected one character between single quotes", where)
        value = ord(unquoted(word))
    else:
        value = unquoted(word) if kind == "STRING" else int(word == "true")
    return constant(value, where)


def constant(value: int | float | str, where: Range | None = None) -> Typed:
    expr = const(value)
    return Typed(expr, {int: "int", float: "double", str: "string"}[type(value)], ((expr, *where),) if where else ())
