"""What an operator computes: its opcode's meaning, fitted to its type and flags. Runs and folding both use it."""

import math
import struct
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from typing import Any, TypeAlias

from tacls.represent.ir.expressions import Const, Expr, Op, const, typed_const
from tacls.represent.ir.floats import nearest_single, single
from tacls.represent.ir.opcodes import Opcode, Trait
from tacls.represent.ir.operators import ADD, MUL, Flag, Operator
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import CHARACTER, F32, F64, I8, PLAIN, TRUTH, Sort, Type
from tacls.represent.ir.values import Char, Fault, Pointer, Undefined, Value, Wide, describe, truth, wrap

Meaning: TypeAlias = Callable[..., Any]


def meaning(op: Operator, semantics: Semantics) -> Meaning:
    """A function of the operands' values, which raises `Fault` where there is no result."""
    return partial(_strictly, op) if op.is_strict else _meaning(op, semantics)


@lru_cache(maxsize=4096)
def _meaning(op: Operator, semantics: Semantics) -> Meaning:
    opcode, compute = op.opcode, op.opcode.on_integers
    bits = op.type.bits if op.type.is_integer else semantics.bits
    integers = Type(Sort.INTEGER, bits, op.type.is_unsigned)
    no, yes = (False, True) if semantics.typed_values else (0, 1)
    if opcode in (Opcode.KEEP, Opcode.AS_IS, Opcode.RETYPE):
        return lambda a: a
    if opcode is Opcode.FIELD:
        return _moved
    if opcode is Opcode.DISTANCE:
        return lambda a, b, width: _distance(a, b) // (width * op.type.size)
    if opcode is Opcode.ROW and op.type != PLAIN:
        return partial(_row, op.type.size)
    if opcode is Opcode.ROW:
        add, multiply = _meaning(ADD, semantics), _meaning(MUL, semantics)
        return lambda base, index, width: add(base, multiply(index, width))
    if Trait.CONVERTS in opcode.traits:
        cast = "(char)" if op.gives == I8 else f"({op.symbol})"
        return _of_one_number(op.symbol if opcode is Opcode.REINTERPRET else cast, _conversion(op, semantics.bits))
    if compute is None:
        return partial(_not_computed, op)
    if op.is_unsigned:
        compute = partial(_without_sign, compute, bits)
    if opcode in (Opcode.NOT, Opcode.TEST):
        return lambda a: yes if compute(truth(a)) else no
    if op.is_logical:
        return lambda a, b: yes if compute(truth(a), truth(b)) else no
    if op.compares:
        return _comparison(opcode, compute, no, yes)
    if op.type == F32:  # a double has over twice its digits, so rounding that result gives what a float would
        on_doubles = _meaning(op.on(F64), semantics)
        return lambda *operands: single(on_doubles(*operands))
    if opcode is Opcode.NEG:
        return _of_one_number("-", lambda a: compute(a) if isinstance(a, float) else integers.fitted(compute(a)))
    if opcode is Opcode.INVERT:
        return _of_one_number("~", lambda a: integers.fitted(compute(+a)))  # + makes a number of a truth value
    if Trait.SHIFTS in opcode.traits:  # as on x86, the count is taken modulo the width
        return _arithmetic(opcode, lambda a, b: compute(a, b % bits), integers)
    return _arithmetic(opcode, compute, integers)


def _moved(address: Value, bytes: int) -> Value:
    """A null pointer is the integer 0."""
    if isinstance(address, Pointer):
        return Pointer(address.memory, wrap(address.offset + bytes, 64))
    if not isinstance(address, int):
        raise Fault(f"bad address: {describe(address)} is not an address")
    return (address + bytes) % 2**64


def _row(size: int, address: Value, index: Value, width: int) -> Value:
    if not isinstance(index, int):
        raise Fault(f"bad address: the index is {describe(index)}")
    if type(address) is Pointer and -(2**31) < index < 2**31:  # the usual case, without the calls
        return tuple.__new__(Pointer, (address[0], address[1] + index * width * size))
    return _moved(address, index * width * size)


def _distance(a: Value, b: Value) -> int:
    if isinstance(a, Pointer) and isinstance(b, Pointer):
        if a.memory is not b.memory:
            raise Fault(f"a pointer into {b.memory.name} is subtracted from one into {a.memory.name}")
        return a.offset - b.offset
    if isinstance(a, int) and isinstance(b, int):
        return wrap(a - b, 64)
    raise _mismatch("-", a, b)


def _without_sign(compute: Meaning, bits: int, a: int, b: int) -> Any:
    return compute(a % (1 << bits), b % (1 << bits))


def _not_computed(op: Operator, *operands: Value) -> Value:
    raise Fault(f"tacls cannot compute {op.symbol}")


def _mismatch(symbol: str, *operands: Value) -> Fault:
    return Fault(f"{symbol} does not apply to {' and '.join(map(describe, operands))}")


def _arithmetic(opcode: Opcode, on_integers: Meaning, integers: Type) -> Meaning:
    bits, on_floats = integers.bits, opcode.on_floats
    low = 0 if integers.is_unsigned else -(1 << bits - 1)
    high = low + (1 << bits) - 1

    def apply(a: Value, b: Value) -> Any:
        if type(a) is int and type(b) is int:
            result = on_integers(a, b)
            return result if low <= result <= high else integers.fitted(result)
        if type(a) is Pointer or type(b) is Pointer:
            return _on_addresses(opcode, a, b, bits)
        if isinstance(a, int) and isinstance(b, int):
            return apply(int(a), int(b))
        if on_floats and isinstance(a, int | float) and isinstance(b, int | float):
            return on_floats(float(a), float(b))
        raise _mismatch(opcode.symbol, a, b)

    return apply


def _on_addresses(opcode: Opcode, a: Value, b: Value, bits: int) -> Value:
    adds, subtracts = opcode is Opcode.ADD, opcode is Opcode.SUB
    if adds and isinstance(b, Pointer):
        a, b = b, a
    if isinstance(a, Pointer) and isinstance(b, int) and (adds or subtracts):
        return Pointer(a.memory, wrap(a.offset + b if adds else a.offset - b, bits))
    if isinstance(a, Pointer) and isinstance(b, Pointer) and subtracts and a.memory is b.memory:
        return a.offset - b.offset
    raise _mismatch(opcode.symbol, a, b)


def _comparison(opcode: Opcode, holds: Meaning, no: int, yes: int) -> Meaning:
    def apply(a: Value, b: Value) -> Value:
        if type(a) is type(b) is int or (isinstance(a, int | float) and isinstance(b, int | float)):
            return yes if holds(a, b) else no
        if isinstance(a, Pointer) and isinstance(b, Pointer) and a.memory is b.memory:
            return yes if holds(a.offset, b.offset) else no
        if opcode in (Opcode.EQ, Opcode.NE) and not isinstance(a, Undefined) and not isinstance(b, Undefined):
            return yes if holds(a, b) else no
        raise _mismatch(opcode.symbol, a, b)

    return apply


def _of_one_number(name: str, compute: Meaning) -> Meaning:
    def apply(a: Value) -> Any:
        if not isinstance(a, int | float):
            raise _mismatch(name, a)
        try:
            return compute(a)
        except (ValueError, OverflowError, TypeError, struct.error):
            raise Fault(f"{name} does not apply to {a!r}") from None

    return apply


def _conversion(op: Operator, bits: int) -> Meaning:
    if op.opcode is Opcode.REINTERPRET:
        old, new = ("<d", "<q") if op.type.is_float else ("<q", "<d")
        return lambda a: struct.unpack(new, struct.pack(old, a))[0]
    if op.gives.is_float:
        return partial(_as_float, is_single=op.gives == F32)
    if op.gives == CHARACTER:
        return _character
    integers = _converted_to(op, bits)
    return lambda a: integers.fitted(int(a))


def _converted_to(op: Operator, bits: int) -> Type:
    return op.gives if op.gives.is_integer else Type(Sort.INTEGER, op.gives.bits or bits, op.gives.is_pointer)


def _character(code: int) -> Char:
    chr(code).encode()  # refuses what is not a code point, and surrogates
    return Char(code)


def _strictly(op: Operator, *operands: Any) -> Any:
    """A truth value is a `bool`, and any other integer is held with its sign."""
    opcode = op.opcode
    if Flag.OTHER_PROMISE in op.flags:
        return _not_computed(op)
    if opcode is Opcode.SELECT:
        test, if_true, if_false = operands
        return if_true if truth(test) else if_false
    if op.type.is_integer and opcode.on_integers and all(isinstance(each, int) for each in operands):
        result = _strictly_on_integers(op, opcode.on_integers, operands)
    elif op.type.is_float and opcode.on_floats and all(isinstance(each, float) for each in operands):
        result = _strictly_on_floats(op, opcode.on_floats, operands)
    else:
        return _not_computed(op)
    if Trait.COMPARES in opcode.traits:
        return result
    if op.gives.is_float:
        return _as_float(result, op.gives == F32)
    if not op.gives.is_integer:
        return _not_computed(op)
    return bool(result & 1) if op.gives == TRUTH else wrap(result, op.gives.bits)


def _as_float(number: int | float, is_single: bool) -> float:
    if isinstance(number, float):
        return single(number) if is_single else float(number)
    try:
        return nearest_single(number) if is_single else float(number)
    except OverflowError:
        return -math.inf if number < 0 else math.inf


def _strictly_on_integers(op: Operator, compute: Meaning, operands: tuple[int, ...]) -> int:
    bits, flags, shifts = op.type.bits, op.flags, Trait.SHIFTS in op.opcode.traits
    signed, unsigned = [wrap(each, bits) for each in operands], [each % (1 << bits) for each in operands]
    if shifts and unsigned[1] >= bits:
        raise Fault(f"{op.symbol} shifts by the whole width, or more")
    if op.divides and not op.is_unsigned and signed == [-(1 << bits - 1), -1]:
        raise Fault(f"{op.symbol} overflows")
    read = unsigned if op.is_unsigned else signed
    result: int = compute(*read)
    is_broken = (
        (Flag.NO_SIGNED_WRAP in flags and not _fits(compute(*signed), op.gives.bits, is_unsigned=False))
        or (Flag.NO_UNSIGNED_WRAP in flags and not _fits(compute(*unsigned), op.gives.bits, is_unsigned=True))
        or (Flag.EXACT in flags and read[0] != (result << read[-1] if shifts else result * read[-1]))
        or (Flag.DISJOINT in flags and unsigned[0] & unsigned[-1])
        or (Flag.NOT_NEGATIVE in flags and signed[0] < 0)
        or (Flag.SAME_SIGN in flags and (signed[0] < 0) != (signed[-1] < 0))
    )
    if is_broken:
        raise Fault(f"{op.symbol} breaks its promise, and gives poison")
    return result


def _strictly_on_floats(op: Operator, compute: Meaning, operands: tuple[float, ...]) -> Any:
    if Trait.COMPARES in op.opcode.traits and any(map(math.isnan, operands)):
        return Flag.UNORDERED in op.flags
    result = compute(*operands)
    if not op.gives.is_integer:
        return result
    if not math.isfinite(result) or not _fits(int(result), op.gives.bits, op.is_unsigned):
        raise Fault(f"{op.symbol} is given a number that does not fit")
    return int(result)


def _fits(number: int, bits: int, is_unsigned: bool) -> bool:
    return not number >> bits if is_unsigned or not bits else number == wrap(number, bits)


def fold(op: Operator, operands: list[Const], semantics: Semantics) -> Const | None:
    """The constant result, unless there is a fault or a result that no literal can write."""
    if op.opcode in (Opcode.KEEP, Opcode.OTHER):  # what is not known decides the value
        return None
    if op.gives.is_pointer and not op.is_strict:
        return None
    first = operands[0].value
    if op.opcode is Opcode.AS_IS:
        return operands[0]
    is_truncated = op.opcode is Opcode.CONVERT and isinstance(first, float) and not op.gives.is_float
    if is_truncated and not op.is_strict and not _is_in_range(float(first), _converted_to(op, semantics.bits)):
        return None  # machines disagree on what that gives
    try:
        if op.opcode is Opcode.SELECT:  # it passes a constant on as it is
            return meaning(op, semantics)(first, *operands[1:]) if isinstance(first, bool) else None
        value = meaning(op, semantics)(*[operand.value for operand in operands])
    except Fault:
        return None
    if op.is_strict:
        return typed_const(value, TRUTH if isinstance(value, bool) else op.gives)
    if op.gives.is_wide and not op.compares and op.opcode is not Opcode.REINTERPRET:
        return const(Wide(value, op.gives))
    if isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return const(value)
    return None


def _is_in_range(number: float, type: Type) -> bool:
    return math.isfinite(number) and type.fitted(int(number)) == int(number)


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
