"""The values of toy expressions, C's conversions between their types, and the operators on numbers.

The plain operators of the IR stand for those on `int`. Any other type has operators and constants of its own, and each
change of type is an operation. So a rewrite that puts one expression in the place of another keeps its type.
"""

from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake
from tacls.read.parsing.symbols import BY_SYMBOL
from tacls.read.toy.meaning.types import (
    BOOL,
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    UNTYPED,
    CType,
    array_of,
    common_type,
    decayed,
    from_ir,
    promoted,
    spelled,
)
from tacls.represent.ir.expressions import NULL, Const, Expr, Named, Op, by_value, const, variables
from tacls.represent.ir.floats import Single
from tacls.represent.ir.formats import as_bytes
from tacls.represent.ir.instructions import Place, Range
from tacls.represent.ir.meanings import evaluate, fold
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import (
    ADD,
    C_CONVERSIONS,
    DIV,
    INVERT,
    LITERAL,
    MUL,
    NEG,
    NOT,
    SHL,
    SHR,
    SUB,
    TEST,
    TO_UNKNOWN,
    Operator,
    operator,
)
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import F64, PLAIN
from tacls.represent.ir.values import Callee, Wide

SEMANTICS = Semantics(bits=32, typed_memory=True)

_ALIASES = {"≤": "<=", "≥": ">=", "≠": "!="}


class Typed(NamedTuple):
    expr: Expr  # for an array, a struct or a function, its address
    type: CType
    places: tuple[Place, ...] = ()
    depth: int = 0
    in_source: bool = True  # False if writing `expr` out would not mean the same, as when part of it is a temporary
    is_named: bool = False  # a constant that is made of named ones
    is_object: bool = False  # it has an address, and may be assigned. C calls it an lvalue
    is_split: bool = False  # a struct whose members are variables. `expr` is its name, and it has no address

    @property
    def is_string(self) -> bool:
        """A literal. Only the library takes one as it is: any other use needs its address."""
        return self.type.kind == "array" and isinstance(self.expr, Const)


def type_of_constant(value: int | float | str) -> CType:
    if isinstance(value, str):
        return array_of(CHAR, len(as_bytes(value)) + 1)
    return from_ir(value.type) if isinstance(value, Wide) else {int: INT, float: DOUBLE, Single: FLOAT}[type(value)]


def constant(value: int | float | str, where: Range | None = None) -> Typed:
    expr = const(value)
    return Typed(expr, type_of_constant(value), ((expr, *where),) if where else ())


def named(name: str, value: Const, type: CType, in_source: bool = True) -> Typed:
    return Typed(Named(name, value), type, in_source=in_source, is_named=True)


def function_named(name: str, type: CType) -> Typed:
    return named(name, const(Callee(name)), type)


def zero_of(type: CType) -> Const:
    if type.is_float:
        return const(Single(0.0) if type.kind == "float" else 0.0)
    return const(Wide(0, type.cell) if type.is_wide else 0)


def known(value: Typed) -> Const | None:
    """Its value, if it is a number that is made of constants alone."""
    return evaluate(by_value(value.expr), {}, SEMANTICS) if value.type.is_number else None


def is_null(value: Typed) -> bool:
    """Whether it is what C takes for a null pointer of any type: a constant 0, perhaps cast to `void *`."""
    if value.type.is_integer:
        return (number := known(value)) is not None and number.value == 0
    inner = value.expr.args[0] if isinstance(value.expr, Op) and value.expr.op.opcode is Opcode.RETYPE else value.expr
    return inner == NULL and value.type.inner.kind == "void"


def type_error(message: str, where: Range) -> Mistake:
    return Mistake(message, where, "type-error")


def wrong_type(wanted: CType, value: Typed, where: Range) -> Mistake:
    return type_error(f"Expected {spelled(wanted.plain)} here, but this is {spelled(value.type.plain)}", where)


def scalar(value: Typed, where: Range) -> Typed:
    """A number, or what serves as a pointer."""
    if value.is_string:
        return operation(LITERAL, value.type, None, value._replace(places=()))
    if not (value.type.is_number or value.type.is_address):
        is_void = value.type.kind == "void"
        raise type_error("This gives no value" if is_void else f"This is a whole {spelled(value.type.plain)}", where)
    return value


def number(value: Typed, where: Range) -> Typed:
    if not value.type.is_number:
        raise type_error(f"Expected a number here, but this is {spelled(scalar(value, where).type)}", where)
    return value


def operation(op: Operator, type: CType, where: Range | None, *operands: Typed) -> Typed:
    """A rewrite can replace only what has a place. What is made of named constants gets none, so the names stay."""
    expr = Op(op, tuple([operand.expr for operand in operands]))
    places = tuple([place for operand in operands for place in operand.places])
    in_source = all(operand.in_source for operand in operands)
    is_named = any(operand.is_named for operand in operands) and not variables(expr)
    is_a_size = is_named and not in_source and any(operand.type.is_wide for operand in operands)
    if is_a_size and (value := known(Typed(expr, type))):  # no fix can write `sizeof`, so only its value matters
        return named(str(value.value), value, type, in_source=False)
    if where and in_source and not is_named:
        places += ((expr, *where),)
    return Typed(expr, type, places, 1 + max(operand.depth for operand in operands), in_source, is_named)


def on_type(op: Operator, type: CType) -> Operator:
    return op if (computed := type.computed) is PLAIN else op.on(computed)


def retyping(type: CType, symbol: str = "") -> Operator:
    """Gives a pointer of this type. Without a symbol, it is a cast."""
    return operator(Opcode.RETYPE, type.cell, symbol=symbol)


def _conversion(source: CType, target: CType) -> Operator:
    if target.kind in ("bool", "untyped"):
        return TEST if target.kind == "bool" else TO_UNKNOWN
    is_plain = not (source.is_wide or source.is_address)
    if is_plain and target.kind in C_CONVERSIONS:
        return C_CONVERSIONS[target.kind]
    if source.is_address and target.is_address:
        return retyping(target)
    return operator(Opcode.CONVERT, decayed(source).computed, PLAIN if target.kind == "int" else target.cell)


def _before_conversion(value: Typed, type: CType, where: Range) -> Typed:
    """Checks that a cast could convert it. A float reaches a type smaller than `int` by way of that."""
    if not type.is_scalar:
        raise type_error(f"This cannot become {spelled(type)}", where)
    value = scalar(value, where)
    if (value.type.is_float and type.is_address) or (value.type.is_address and type.is_float):
        raise type_error(f"{spelled(decayed(value.type))} cannot become {spelled(type)}", where)
    if type.is_address and value.type.is_integer and is_null(value):
        return Typed(NULL, type, in_source=value.in_source, is_named=True)
    is_small = type.is_integer and type.kind != "bool" and type.size < INT.size and type != UNTYPED
    return converted(value, INT, where) if is_small and (value.type.is_float or value.type == UNTYPED) else value


def converted(value: Typed, type: CType, where: Range) -> Typed:
    """C's implicit conversion."""
    source, type = value.type.plain, type.plain
    if source == type:
        return value
    is_test = isinstance(value.expr, Op) and (value.expr.op.compares or value.expr.op is NOT)
    if (type == INT and promoted(source) == INT) or (type == BOOL and is_test):
        return value._replace(type=type)
    is_mixed = source.is_address != type.is_address and source != UNTYPED and type not in (BOOL, UNTYPED)
    if is_mixed and (source.is_integer or type.is_integer) and not (type.is_address and is_null(value)):
        raise type_error(f"{spelled(decayed(source))} cannot become {spelled(type)} without a cast", where)
    value = _before_conversion(value, type, where)
    op = _conversion(value.type, type).implied
    literal = isinstance(value.expr, Const) and fold(op, [value.expr], SEMANTICS)
    if literal:
        places = tuple((literal, start, end) for _, start, end in value.places)
        return Typed(literal, type, places, in_source=value.in_source)
    return operation(op, type, None, value)


def cast(value: Typed, type: CType, where: Range) -> Typed:
    """A cast between pointers computes nothing, so it has no place of its own."""
    value, type = _before_conversion(value, type, where), type.plain
    is_free = value.type.is_address and type.is_address
    return operation(_conversion(value.type, type), type, None if is_free else where, value)


def operator_for(symbol: str) -> Operator:
    return BY_SYMBOL[_ALIASES.get(symbol, symbol)]


def arithmetic(symbol: str, left: Typed, right: Typed, where: Range, written: bool = True) -> Typed:
    """An operator between two numbers."""
    op, type = operator_for(symbol), common_type(left.type, right.type)
    if op is SUB and right.expr == const(1) and _is_next_to_least(left):
        return constant(Wide(-(2**63), type.cell) if type.is_wide else -(2**31), where)
    floating = next((each.kind for each in (type, left.type, right.type) if each.is_float), None)
    if floating and not op.compares and op not in (ADD, SUB, MUL, DIV):
        raise type_error(f"'{symbol}' takes integers, not {floating}", where)
    if op in (SHL, SHR):  # the count does not affect the type. Only its low bits matter
        type, right = promoted(left.type), converted(right, INT, where) if right.type.is_wide else right
    elif type != INT and (type != UNTYPED or left.type.is_wide or right.type.is_wide):
        left, right = converted(left, type, where), converted(right, type, where)
    place = where if written else None
    if op.compares:
        return operation(op.on(F64) if type.is_float else on_type(op, type), INT, place, left, right)
    return operation(on_type(op, type), type, place, left, right)


def _is_next_to_least(value: Typed) -> bool:
    """C has no literal for the least value of a type. It is written as this one, minus 1."""
    is_literal = isinstance(value.expr, Const) and value.type.kind in ("int", "long", "long long")
    return is_literal and (number := known(value)) is not None and number.value == 1 - 2 ** (8 * value.type.size - 1)


def unary(symbol: str, value: Typed, where: Range, is_literal: bool) -> Typed:
    """`is_literal` says that the operand is a bare number, so that the sign is part of it."""
    if symbol == "!":
        return operation(NOT, INT, where, scalar(value, where))
    type = promoted(number(value, where).type)
    if symbol == "+":
        return value._replace(type=type, is_object=False)
    if symbol == "~" and type.is_float:
        raise type_error(f"'~' takes an integer, not {type.kind}", where)
    op = on_type(NEG if symbol == "-" else INVERT, type)
    if symbol == "-" and is_literal and isinstance(value.expr, Const) and (folded := fold(op, [value.expr], SEMANTICS)):
        return constant(folded.value, where)
    return operation(op, type, where, value)
