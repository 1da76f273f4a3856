"""The values of toy expressions, their types, and C's conversions between those."""

from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake
from tacls.read.toy.syntax.unsupported import LONG, POINTER, UNSIGNED, outside
from tacls.represent.ir.expressions import Const, Expr, Named, Op, by_value, const, variables
from tacls.represent.ir.floats import Single, nearest_single
from tacls.represent.ir.instructions import Place, Range
from tacls.represent.ir.meanings import evaluate, fold
from tacls.represent.ir.operators import C_CONVERSIONS, NOT, TO_UNKNOWN, UNSIGNED_TO_FLOAT, Operator
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import F32, F64
from tacls.represent.ir.values import wrap

SEMANTICS = Semantics(bits=32)
# No variable can be declared with these, but large numbers, `sizeof` and most enums have them. See wide.py.
WIDE = ("size", "long", "unsigned")
UNTYPED = "untyped"  # the result of a function that the file does not declare
FLOAT_TYPES = {"double": F64, "float": F32}
_NUMBERS = frozenset({*C_CONVERSIONS, *WIDE, UNTYPED})
_DESCRIPTIONS = {"void": "This gives no value", "string": "A string can only be an argument, or fill an array of char"}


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


def too_wide(value: Typed, where: Range) -> Mistake:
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
    raise too_wide(value, where)


def as_test(value: Typed, where: Range) -> Typed:
    """For a condition. The low bits of a wide value can all be zero although it is not."""
    if value.type == "string":  # as in `assert(n > 0 && "why")`
        return named("", const(1), "int", in_source=False)
    return converted(value, "bool", where) if scalar(value, where).type in WIDE else value


def as_plain(value: Typed, where: Range) -> Typed:
    """For a place that keeps the value's type, and has none that is wide."""
    if value.type in ("size", "long") and (value.exact is None or value.exact != wrap(value.exact, 32)):
        raise too_wide(value, where)
    return low_bits(value) if value.type in WIDE else value
