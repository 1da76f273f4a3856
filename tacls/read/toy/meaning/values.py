"""The values of toy expressions, their types, C's conversions between those, and the operators without side effects.

A program gets unsigned and long values without asking for those types: `0x80000000` and most enums are unsigned,
`-2147483648` is long, and `sizeof` gives an unsigned long ("size"). The IR has only `int`, so an operation on these
wide values is accepted where that can give exactly C's result.
"""

from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake
from tacls.read.parsing.symbols import BY_SYMBOL
from tacls.read.toy.syntax.unsupported import LONG, POINTER, UNSIGNED, outside
from tacls.represent.ir.expressions import Const, Expr, Named, Op, by_value, const, variables
from tacls.represent.ir.floats import Single, nearest_single
from tacls.represent.ir.instructions import Place, Range
from tacls.represent.ir.meanings import evaluate, fold
from tacls.represent.ir.operators import (
    ADD,
    AND,
    C_CONVERSIONS,
    DIV,
    INVERT,
    MUL,
    NEG,
    NOT,
    OR,
    REM,
    SHL,
    SHR,
    SUB,
    TO_UNKNOWN,
    UNSIGNED_TO_FLOAT,
    XOR,
    Operator,
)
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import F32, F64
from tacls.represent.ir.values import wrap

SEMANTICS = Semantics(bits=32)
# No variable can be declared with these, but large numbers, `sizeof` and most enums have them.
WIDE = ("size", "long", "unsigned")
UNTYPED = "untyped"  # the result of a function that the file does not declare
FLOAT_TYPES = {"double": F64, "float": F32}
_NUMBERS = frozenset({*C_CONVERSIONS, *WIDE, UNTYPED})
_DESCRIPTIONS = {"void": "This gives no value", "string": "A string can only be an argument, or fill an array of char"}

_LEAST_INT = (const(1 - 2**31), SUB, const(1))  # C has no literal for it
_ALIASES = {"≤": "<=", "≥": ">=", "≠": "!="}

_KEEP_LOW_BITS = (ADD, SUB, MUL, AND, OR, XOR)  # the low bits of the result depend only on those of the operands
_UNBOUNDED = Semantics(bits=256)


class Typed(NamedTuple):
    expr: Expr  # for a wide type, its low 32 bits
    type: str
    places: tuple[Place, ...] = ()
    dimensions: tuple[int, ...] = ()  # those that are left to index
    depth: int = 0
    in_source: bool = True  # False if writing `expr` out would not mean the same, as when part of it is a temporary
    is_named: bool = False  # a constant that is made of named ones
    exact: int | None = None  # the whole value of a wide constant


def constant(value: int | float | str, where: Range | None = None) -> Typed:
    expr = const(value)
    type_name = {int: "int", float: "double", Single: "float", str: "string"}[type(value)]
    return Typed(expr, type_name, ((expr, *where),) if where else ())


def named(name: str, value: Const, type: str, in_source: bool = True) -> Typed:
    return Typed(Named(name, value), type, in_source=in_source, is_named=True)


def wide_constant(value: int, type: str) -> Typed:
    """No rewrite sees it, since the `int` that would be written in its place has another type."""
    value = wrap(value, 64) if type == "long" else value % 2 ** (64 if type == "size" else 32)
    return named(str(value), const(wrap(value, 32)), type, in_source=False)._replace(exact=value)


def zero_of(type: str) -> Const:
    return const(Single(0.0) if type == "float" else 0.0 if type == "double" else 0)


def known(value: Typed) -> Const | None:
    """Its value, if it is made of constants alone."""
    return evaluate(by_value(value.expr), {}, SEMANTICS)


def scalar(value: Typed, where: Range) -> Typed:
    if value.dimensions:
        raise outside(POINTER, where, "this array needs an index here")
    if value.type not in _NUMBERS:
        raise Mistake(_DESCRIPTIONS[value.type], where, "type-error")
    return value


def operation(op: Operator, type: str, where: Range | None, *operands: Typed) -> Typed:
    """A rewrite can replace only what has a place. What is made of named constants gets none, so the names stay."""
    expr = Op(op, tuple([operand.expr for operand in operands]))
    places = tuple([place for operand in operands for place in operand.places])
    in_source = all(operand.in_source for operand in operands)
    is_named = any(operand.is_named for operand in operands) and not variables(expr)
    if where and in_source and not is_named:
        places += ((expr, *where),)
    return Typed(expr, type, places, (), 1 + max(operand.depth for operand in operands), in_source, is_named)


def on_type(op: Operator, type: str) -> Operator:
    return op.on(FLOAT_TYPES[type]) if type in FLOAT_TYPES else op


def promoted(type: str) -> str:
    return "int" if type in ("char", "bool") else type


def common_type(left: str, right: str) -> str:
    """C's usual arithmetic conversions."""
    return next((type for type in ("double", UNTYPED, "float", *WIDE) if type in (left, right)), "int")


def _too_wide(value: Typed, where: Range) -> Mistake:
    if value.type == "long":
        return outside(LONG, where, "a number here does not fit in an int")
    cause = "sizeof gives an unsigned long" if value.type == "size" else "a value here is unsigned"
    return outside(UNSIGNED, where, f"{cause}; cast it to int first")


def low_bits(value: Typed) -> Typed:
    return value._replace(type="int", exact=None)


def converted(value: Typed, type: str, where: Range) -> Typed:
    """C's implicit conversion."""
    if value.type == type:
        return value
    if type in WIDE:
        return converted(value, "int", where)._replace(type=type, in_source=False)
    if value.type in WIDE:
        return converted(_narrowed(value, type, where), type, where)
    is_test = isinstance(value.expr, Op) and (value.expr.op.compares or value.expr.op is NOT)
    if (type == "int" and value.type in ("char", "bool")) or (type == "bool" and is_test):
        return value._replace(type=type)
    if type == "char" and value.type in (*FLOAT_TYPES, UNTYPED):
        value = converted(value, "int", where)
    op = C_CONVERSIONS[type].implied if type in C_CONVERSIONS else TO_UNKNOWN
    literal = isinstance(value.expr, Const) and fold(op, [value.expr], SEMANTICS)
    if literal:
        places = tuple((literal, start, end) for _, start, end in value.places)
        return Typed(literal, type, places, in_source=value.in_source)
    return operation(op, type, None, value)


def _narrowed(value: Typed, type: str, where: Range) -> Typed:
    """A wide value as an `int` or a float that converts to `type` just as it would."""
    if type in ("int", "char") or (type, value.type) == ("bool", "unsigned"):
        return low_bits(value)
    if value.exact is not None:
        number = constant(nearest_single(value.exact) if type == "float" else float(value.exact))
        return named(str(value.exact), known(number) or const(0), number.type, in_source=False)
    if value.type == "unsigned":
        return operation(UNSIGNED_TO_FLOAT, "double", None, value)
    raise _too_wide(value, where)


def as_test(value: Typed, where: Range) -> Typed:
    """For a condition. The low bits of a wide value can all be zero although it is not."""
    if value.type == "string":  # as in `assert(n > 0 && "why")`
        return named("", const(1), "int", in_source=False)
    return converted(value, "bool", where) if scalar(value, where).type in WIDE else value


def as_plain(value: Typed, where: Range) -> Typed:
    """For a place that keeps the value's type, and has none that is wide."""
    if value.type in ("size", "long") and (value.exact is None or value.exact != wrap(value.exact, 32)):
        raise _too_wide(value, where)
    return low_bits(value) if value.type in WIDE else value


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
        return _wide_binary(op, type, left, right, where)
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
        return _wide_unary(op, value)
    if op is NEG and is_literal and isinstance(value.expr, Const) and not isinstance(value.expr.value, str):
        return constant(Single(-value.expr.value) if type == "float" else -value.expr.value, where)
    return operation(on_type(op, type), type, where, value)


def cast(value: Typed, type: str, where: Range) -> Typed:
    if type in WIDE or value.type in WIDE:
        return converted(value, type, where)._replace(in_source=False)
    if type == "char" and value.type in (*FLOAT_TYPES, UNTYPED):
        value = converted(value, "int", where)
    return operation(C_CONVERSIONS[type], type, where, value)


def _wide_binary(op: Operator, type: str, left: Typed, right: Typed, where: Range) -> Typed:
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
        raise _too_wide(left if left.type == type else right, where)
    if op is SHR:
        op, right = DIV, operation(SHL, "int", None, constant(1), right)
    # A double holds any unsigned value exactly.
    result_ = operation(DIV.on(F64) if op is DIV else op, "double", None, _unsigned(left), _unsigned(right))
    return converted(result_, type, where)


def _wide_unary(op: Operator, value: Typed) -> Typed:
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
    raise _too_wide(other, where)
