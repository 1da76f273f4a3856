"""The one definition of each operator, for the interpreter and for constant folding alike."""

import math
import operator
import struct
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, TypeAlias

from tacls.represent.ir.expressions import Const, Expr, Op, const, is_sized, plain_operator
from tacls.represent.ir.floats import Single, single
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.sized_operators import fold_sized
from tacls.represent.ir.values import Char, Fault, Pointer, Undefined, Value, describe, wrap
from tacls.support.caching import Memo

Operator: TypeAlias = Callable[..., Value]


def truth(value: Value) -> bool:
    if isinstance(value, Undefined):
        raise Fault("an undefined value cannot be tested")
    return value != 0


def _mismatch(symbol: str, *operands: Value) -> Fault:
    return Fault(f"{symbol} does not apply to {' and '.join(map(describe, operands))}")


def _quotient(a: int, b: int) -> int:
    if b == 0:
        raise Fault("division by zero")
    return a // b if (a < 0) == (b < 0) else -(-a // b)


def _float_quotient(a: float, b: float) -> float:
    if b == 0:
        return math.nan if a == 0 or math.isnan(a) else math.copysign(math.inf, a) * math.copysign(1, b)
    return a / b


def _float_remainder(a: float, b: float) -> float:
    return math.nan if b == 0 or math.isinf(a) else math.fmod(a, b)


def _power(a: int, b: int, bits: int) -> int:
    if b < 0:  # languages disagree on what that gives
        raise Fault("a negative power of an integer")
    return pow(a, b, 1 << bits)


def _float_power(a: float, b: float) -> float:
    try:
        return math.pow(a, b)
    except (ValueError, OverflowError):
        raise Fault(f"{a!r} ** {b!r} has no value") from None


def _on_addresses(symbol: str, a: Value, b: Value, bits: int) -> Value:
    if symbol == "+" and isinstance(b, Pointer):
        a, b = b, a
    if isinstance(a, Pointer) and isinstance(b, int) and symbol in ("+", "-"):
        return Pointer(a.memory, wrap(a.offset + b if symbol == "+" else a.offset - b, bits))
    if isinstance(a, Pointer) and isinstance(b, Pointer) and symbol == "-" and a.memory is b.memory:
        return a.offset - b.offset
    raise _mismatch(symbol, a, b)


def _arithmetic(
    symbol: str, bits: int, on_ints: Callable[[int, int], int], on_floats: Operator | None = None
) -> Operator:
    low, high = -(1 << (bits - 1)), (1 << (bits - 1)) - 1

    def apply(a: Value, b: Value) -> Value:
        if type(a) is int and type(b) is int:
            result = on_ints(a, b)
            return result if low <= result <= high else wrap(result, bits)
        if type(a) is Pointer or type(b) is Pointer:
            return _on_addresses(symbol, a, b, bits)
        if isinstance(a, int) and isinstance(b, int):
            return apply(int(a), int(b))
        if on_floats and isinstance(a, int | float) and isinstance(b, int | float):
            return on_floats(float(a), float(b))
        raise _mismatch(symbol, a, b)

    return apply


def _comparison(symbol: str, holds: Callable[[Any, Any], bool], no: int, yes: int) -> Operator:
    def apply(a: Value, b: Value) -> Value:
        if type(a) is type(b) is int or (isinstance(a, int | float) and isinstance(b, int | float)):
            return yes if holds(a, b) else no
        if isinstance(a, Pointer) and isinstance(b, Pointer) and a.memory is b.memory:
            return yes if holds(a.offset, b.offset) else no
        if symbol in ("==", "!=") and not isinstance(a, Undefined) and not isinstance(b, Undefined):
            return yes if holds(a, b) else no
        raise _mismatch(symbol, a, b)

    return apply


def _conversion(name: str, convert: Callable[[Any], Value]) -> Operator:
    def apply(a: Value) -> Value:
        if not isinstance(a, int | float):
            raise _mismatch(name, a)
        try:
            return convert(a)
        except (ValueError, OverflowError, TypeError, struct.error):
            raise Fault(f"{name} does not apply to {a!r}") from None

    return apply


def _character(code: int) -> Char:
    chr(code).encode()  # refuses what is not a code point, and surrogates
    return Char(code)


def _rounded_to_single(on_doubles: Callable[..., Any]) -> Operator:
    """A double has over twice the digits of a float, so rounding its result gives what float arithmetic would."""
    return lambda a, b: single(on_doubles(a, b))


@cache
def operators(semantics: Semantics) -> Mapping[str, Operator]:
    """Every operator that does not touch memory, by name."""
    bits = semantics.bits
    no, yes = (False, True) if semantics.bril_style else (0, 1)
    table: dict[str, Operator] = {
        "+": _arithmetic("+", bits, operator.add, operator.add),
        "-": _arithmetic("-", bits, operator.sub, operator.sub),
        "*": _arithmetic("*", bits, operator.mul, operator.mul),
        "/": _arithmetic("/", bits, _quotient, _float_quotient),
        "%": _arithmetic("%", bits, lambda a, b: a - b * _quotient(a, b), _float_remainder),
        "**": _arithmetic("**", bits, lambda a, b: _power(a, b, bits), _float_power),
        "&": _arithmetic("&", bits, operator.and_),
        "|": _arithmetic("|", bits, operator.or_),
        "^": _arithmetic("^", bits, operator.xor),
        # As on x86, a shift count is taken modulo the width.
        "<<": _arithmetic("<<", bits, lambda a, b: a << b % bits),
        ">>": _arithmetic(">>", bits, lambda a, b: a >> b % bits),
        "<": _comparison("<", operator.lt, no, yes),
        "<=": _comparison("<=", operator.le, no, yes),
        ">": _comparison(">", operator.gt, no, yes),
        ">=": _comparison(">=", operator.ge, no, yes),
        "==": _comparison("==", operator.eq, no, yes),
        "!=": _comparison("!=", operator.ne, no, yes),
        "&&": lambda a, b: yes if truth(a) & truth(b) else no,
        "||": lambda a, b: yes if truth(a) | truth(b) else no,
        "!": lambda a: no if truth(a) else yes,
        "bool": lambda a: yes if truth(a) else no,
        "neg": _conversion("-", lambda a: -a if isinstance(a, float) else wrap(-a, bits)),
        "~": _conversion("~", lambda a: -1 ^ a),
        "int": _conversion("(int)", lambda a: wrap(int(a), bits)),
        "float": _conversion("(float)", float),
        "float32": _conversion("(float32)", single),
        "int8": _conversion("(char)", lambda a: wrap(a, 8)),
        "unsigned": _conversion("(unsigned)", lambda a: float(a % (1 << bits))),
        "char": _conversion("(char)", _character),
        "float2bits": _conversion("float2bits", lambda a: struct.unpack("<q", struct.pack("<d", a))[0]),
        "bits2float": _conversion("bits2float", lambda a: struct.unpack("<d", struct.pack("<q", a))[0]),
    }
    table["row"] = lambda base, index, width: table["+"](base, table["*"](index, width))
    for name in ("+", "-", "*", "/"):
        table["s" + name] = _rounded_to_single(table[name])
    table["sneg"] = lambda a: Single(-a)
    table["as-unknown"] = lambda a: a
    return Memo(lambda name: table.get(name) or table[plain_operator(name)])


def fold(op: str, operands: list[Const], semantics: Semantics) -> Const | None:
    """The constant result, unless there is a fault or a result that no literal can write."""
    if is_sized(op):
        return fold_sized(op, operands)
    if op == "as-unknown":  # its type, which is not known, decides its value
        return None
    if op in ("int", "as-int") and isinstance(number := operands[0].value, float):
        half = 1 << semantics.bits - 1
        if not -half - 1 < number < half:  # machines disagree on what that gives
            return None
    try:
        value = operators(semantics)[op](*[operand.value for operand in operands])
    except (Fault, KeyError):  # a load has no entry
        return None
    if isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return const(value)
    return None


def evaluate(expr: Expr, known: Mapping[str, Const], semantics: Semantics) -> Const | None:
    """The expression's value, if the known variables settle it."""
    if isinstance(expr, str):
        return known.get(expr)
    if isinstance(expr, Op):
        operands = []
        for arg in expr.args:
            operand = evaluate(arg, known, semantics)
            if operand is None:
                return None
            operands.append(operand)
        return fold(expr.op, operands, semantics)
    return expr if isinstance(expr, Const) else None
