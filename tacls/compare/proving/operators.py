"""The opcodes on integers, for z3. A test checks each of them against the interpreter."""

import operator
from collections.abc import Callable
from functools import reduce

import z3

from tacls.compare.proving.guards import Condition, Term, both, either, negated
from tacls.compare.proving.values import Address, Inexpressible, Symbolic, integer, is_number, resized, truth, width
from tacls.represent.ir.meanings import meaning
from tacls.represent.ir.opcodes import Opcode, Trait
from tacls.represent.ir.operators import (
    ADD,
    BITS_TO_FLOAT,
    EQ,
    MUL,
    NE,
    POINTER_ADD,
    POW,
    ROW,
    SUB,
    TEST,
    TO_CHARACTER,
    TO_INT8,
    Operator,
)
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import I64, Type
from tacls.represent.ir.values import wrap

_HIGHEST_POWER = 16


def _shift_count(count: Term) -> Term:
    bits = count.size()
    return count & bits - 1 if bits.bit_count() == 1 else count % bits


def _quotient(a: Term, b: Term) -> Term:
    """A general division is very hard for z3, so the common cases do without one."""
    divisor = b.as_signed_long() if z3.is_bv_value(b) else 0
    if divisor > 0 and divisor.bit_count() == 1:
        return z3.If(a < 0, a + (divisor - 1), a) >> divisor.bit_length() - 1
    return z3.BitVecVal(1, a.size()) if a.eq(b) else a / b


def _remainder(a: Term, b: Term) -> Term:
    return a - b * _quotient(a, b)


# z3 gives Python's operators their signed meaning on bit vectors, so only these opcodes need a row of their own.
_ON_TERMS: dict[Opcode, Callable[..., Term]] = {
    Opcode.DIV: _quotient,
    Opcode.REM: _remainder,
    Opcode.UDIV: z3.UDiv,
    Opcode.UREM: z3.URem,
    Opcode.USHR: z3.LShR,
    Opcode.ULT: z3.ULT,
    Opcode.ULE: z3.ULE,
    Opcode.UGT: z3.UGT,
    Opcode.UGE: z3.UGE,
}
_WITHOUT_SIGN = {Opcode[name]: Opcode["U" + name] for name in ("DIV", "REM", "SHR", "LT", "LE", "GT", "GE")}
_ON_TRUTHS: dict[Opcode, Callable[..., Condition]] = {
    Opcode.BOTH: both,
    Opcode.EITHER: either,
    Opcode.NOT: negated,
    Opcode.TEST: lambda a: a,
}


def computed(op: Operator, operands: list[Symbolic], semantics: Semantics) -> tuple[Symbolic, Condition]:
    """The result, and when it is a fault instead. On known operands it raises the interpreter's own `Fault`."""
    if op is ROW:
        base, index, width = operands
        return computed(ADD, [base, computed(MUL, [index, width], semantics)[0]], semantics)
    if op.opcode is Opcode.ROW and isinstance(operands[0], Address):
        return _row(op, semantics.bits, *operands)
    if not any(isinstance(each, z3.ExprRef | Address) for each in operands):
        return meaning(op, semantics)(*operands), False
    if op.is_logical:
        result = _ON_TRUTHS[op.opcode](*map(truth, operands))
        return meaning(TEST, semantics)(result) if isinstance(result, bool) else result, False
    if any(isinstance(each, Address) for each in operands):
        return _on_addresses(op, operands, semantics), False
    if op.gives.is_float and op is not BITS_TO_FLOAT:
        raise Inexpressible("floats")
    if op.gives.is_pointer and not op.compares and op is not POINTER_ADD:
        raise Inexpressible("an address that is computed from a number")
    is_zero = op.divides and negated(truth(operands[1]))
    if op.opcode is Opcode.CONVERT and semantics.typed_memory and not op.is_strict:
        return converted(operands[0], op.gives, semantics.bits), False
    if op.type.is_integer and not op.is_strict and op.opcode is not Opcode.REINTERPRET:
        opcode = _WITHOUT_SIGN.get(op.opcode, op.opcode) if op.type.is_unsigned else op.opcode
        result = _on_terms(op, opcode, *(resized(each, op.type.bits) for each in operands))
        return result if z3.is_bool(result) else converted(result, op.type, semantics.bits), is_zero
    terms = [integer(each, semantics.bits) for each in operands]
    if any(term.size() != semantics.bits for term in terms):
        raise Inexpressible("a number that is wider than an integer")
    if op is POW and isinstance(operands[1], int) and 0 <= operands[1] <= _HIGHEST_POWER:
        return reduce(operator.mul, [terms[0]] * operands[1]) if operands[1] else 1, False
    return _on_terms(op.untyped, op.opcode, *terms), is_zero


def converted(value: Symbolic, type: Type, plain_bits: int) -> Term:
    """To an integer of C."""
    low = resized(value, type.bits or plain_bits)
    spare = max(plain_bits - low.size(), type.is_unsigned)
    return (z3.ZeroExt if type.is_unsigned else z3.SignExt)(spare, low) if spare else low


def _row(op: Operator, bits: int, base: Address, index: Symbolic, cells: Symbolic) -> tuple[Address, Condition]:
    """An offset that an integer cannot hold is far outside any object, which C does not allow."""
    base.region.use_as(op.type)
    if all(isinstance(each, int) for each in (base.offset, index, cells)):
        offset = base.offset + index * cells
        return Address(base.region, wrap(offset, bits)), offset != wrap(offset, bits)
    offset = resized(base.offset, bits) + resized(index, bits) * resized(cells, bits)
    exact_bits = max(width(index, bits) + width(cells, 1), bits) + 1
    if base.region.size is None and width(index, bits) == bits:
        return Address(base.region, offset), False
    exact = resized(base.offset, exact_bits) + resized(index, exact_bits) * resized(cells, exact_bits)
    return Address(base.region, offset), exact != resized(offset, exact_bits)


def _on_terms(op: Operator, opcode: Opcode, first: Term, *others: Term) -> Term:
    compute = _ON_TERMS.get(opcode, opcode.on_integers)
    if compute is None or op.is_strict or op in (POW, TO_CHARACTER):
        raise Inexpressible(f"the operator {op.symbol}")
    if op is TO_INT8 and first.size() > 8:
        return converted(first, op.gives, first.size())
    if Trait.SHIFTS in opcode.traits:
        return compute(first, _shift_count(*others))
    return compute(first, *others)


def _are_apart(one: Symbolic, other: Symbolic) -> bool:
    """Whether they lead to different objects of the program, or one of them is null."""
    if isinstance(one, Address) and isinstance(other, Address):
        return one.region is not other.region and one.region.size is not None and other.region.size is not None
    return any(isinstance(each, int) and each == 0 for each in (one, other))


def _on_addresses(op: Operator, operands: list[Symbolic], semantics: Semantics) -> Symbolic:
    if op.opcode is Opcode.DISTANCE and all(isinstance(each, Address) for each in operands[:2]):
        one, other, cells = operands
        if one.region is other.region and cells == 1:
            one.region.use_as(op.type)
            return computed(SUB.on(I64), [one.offset, other.offset], semantics)[0]
    first, last, op = operands[0], operands[-1], op.untyped
    if semantics.typed_memory and op in (EQ, NE) and _are_apart(first, last):
        return int(op is NE)
    if semantics.typed_memory and not op.compares:  # the offsets here count cells, and those of TAC count bytes
        raise Inexpressible("a struct in memory" if op.opcode is Opcode.FIELD else "this use of an address")
    if op is ADD and is_number(first):
        first, last = last, first
    if op in (ADD, SUB) and isinstance(first, Address) and is_number(last):
        return Address(first.region, computed(op, [first.offset, last], semantics)[0])
    if op.compares and isinstance(first, Address) and isinstance(last, Address) and first.region is last.region:
        return computed(op, [first.offset, last.offset], semantics)[0]
    raise Inexpressible(f"the operator {op.symbol} on an address")
