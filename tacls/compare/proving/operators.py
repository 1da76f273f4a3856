"""The opcodes on integers, for z3. A test checks each of them against the interpreter."""

import operator
from collections.abc import Callable
from functools import reduce

import z3

from tacls.compare.proving.guards import Condition, Term, both, either, negated
from tacls.compare.proving.values import Address, Inexpressible, Symbolic, integer, is_number, truth
from tacls.represent.ir.meanings import meaning
from tacls.represent.ir.opcodes import Opcode, Trait
from tacls.represent.ir.operators import ADD, BITS_TO_FLOAT, MUL, POW, ROW, SUB, TEST, TO_CHARACTER, Operator
from tacls.represent.ir.program import Semantics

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
        return _row(op, semantics, *operands), False
    if not any(isinstance(each, z3.ExprRef | Address) for each in operands):
        return meaning(op, semantics)(*operands), False
    if op.is_logical:
        result = _ON_TRUTHS[op.opcode](*map(truth, operands))
        return meaning(TEST, semantics)(result) if isinstance(result, bool) else result, False
    if any(isinstance(each, Address) for each in operands):
        return _on_addresses(op.untyped, operands, semantics), False
    if op.gives.is_float and op is not BITS_TO_FLOAT:
        raise Inexpressible("floats")
    if op.type.is_wide or op.gives.is_wide or op.gives.is_pointer:
        raise Inexpressible("integers that are wider than int")
    terms = [integer(each, semantics.bits) for each in operands]
    if op is POW and isinstance(operands[1], int) and 0 <= operands[1] <= _HIGHEST_POWER:
        return reduce(operator.mul, [terms[0]] * operands[1]) if operands[1] else 1, False
    return _on_terms(op.untyped, *terms), op.divides and negated(truth(operands[1]))


def _row(op: Operator, semantics: Semantics, base: Address, index: Symbolic, width: Symbolic) -> Symbolic:
    base.region.use_as(op.type)
    integer(index, semantics.bits)  # which refuses a wide one
    return computed(ROW, [base, index, width], semantics)[0]


def _on_terms(op: Operator, first: Term, *others: Term) -> Term:
    compute = _ON_TERMS.get(op.opcode, op.opcode.on_integers)
    if compute is None or op.is_strict or op in (POW, TO_CHARACTER):
        raise Inexpressible(f"the operator {op.symbol}")
    if op.opcode is Opcode.CONVERT and op.gives.is_integer and first.size() > op.gives.bits:
        extend = z3.ZeroExt if op.gives.is_unsigned else z3.SignExt
        return extend(first.size() - op.gives.bits, z3.Extract(op.gives.bits - 1, 0, first))
    if Trait.SHIFTS in op.opcode.traits:
        return compute(first, _shift_count(*others))
    return compute(first, *others)


def _on_addresses(op: Operator, operands: list[Symbolic], semantics: Semantics) -> Symbolic:
    first, last = operands[0], operands[-1]
    if op is ADD and is_number(first):
        first, last = last, first
    if op in (ADD, SUB) and isinstance(first, Address) and is_number(last):
        return Address(first.region, computed(op, [first.offset, last], semantics)[0])
    if op.compares and isinstance(first, Address) and isinstance(last, Address) and first.region is last.region:
        return computed(op, [first.offset, last.offset], semantics)[0]
    raise Inexpressible(f"the operator {op.symbol} on an address")
