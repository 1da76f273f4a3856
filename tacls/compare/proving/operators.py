"""The operators on integers, for z3. A test checks each of them against the interpreter's."""

import operator
from collections.abc import Callable
from functools import reduce

import z3

from tacls.compare.proving.guards import Condition, Term, both, either, negated
from tacls.compare.proving.values import Address, Inexpressible, Symbolic, integer, is_number, truth
from tacls.represent.ir.expressions import NEGATED, plain_operator
from tacls.represent.ir.operators import operators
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


# For z3's bit vectors, `/`, `>>` and the comparisons are the signed ones.
_ON_INTEGERS: dict[str, Callable[..., Term]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _quotient,
    "%": _remainder,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": lambda a, b: a << _shift_count(b),
    ">>": lambda a, b: a >> _shift_count(b),
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "neg": operator.neg,
    "~": operator.invert,
    "int": lambda a: a,
    "int8": lambda a: z3.SignExt(a.size() - 8, z3.Extract(7, 0, a)) if a.size() > 8 else a,
}
_ON_TRUTHS: dict[str, Callable[..., Condition]] = {"&&": both, "||": either, "!": negated, "bool": lambda a: a}


def computed(op: str, operands: list[Symbolic], semantics: Semantics) -> tuple[Symbolic, Condition]:
    """The result, and when it is a fault instead. On known operands it raises the interpreter's own `Fault`."""
    if op == "row":
        base, index, width = operands
        return computed("+", [base, computed("*", [index, width], semantics)[0]], semantics)
    if not any(isinstance(each, z3.ExprRef | Address) for each in operands):
        return operators(semantics)[op](*operands), False
    name = plain_operator(op)
    if name in _ON_TRUTHS:
        result = _ON_TRUTHS[name](*map(truth, operands))
        return operators(semantics)["bool"](result) if isinstance(result, bool) else result, False
    if any(isinstance(each, Address) for each in operands):
        return _on_addresses(name, operands, semantics), False
    if (op[0] in "fs" and name != op) or name in ("float", "float32", "unsigned"):
        raise Inexpressible("floats")
    terms = [integer(each, semantics.bits) for each in operands]
    if name == "**" and isinstance(operands[1], int) and 0 <= operands[1] <= _HIGHEST_POWER:
        return reduce(operator.mul, [terms[0]] * operands[1]) if operands[1] else 1, False
    if name not in _ON_INTEGERS:
        raise Inexpressible(f"the operator {name}")
    return _ON_INTEGERS[name](*terms), name in ("/", "%") and negated(truth(operands[1]))


def _on_addresses(name: str, operands: list[Symbolic], semantics: Semantics) -> Symbolic:
    first, last = operands[0], operands[-1]
    if name == "+" and is_number(first):
        first, last = last, first
    if name in ("+", "-") and isinstance(first, Address) and is_number(last):
        return Address(first.region, computed(name, [first.offset, last], semantics)[0])
    if name in NEGATED and isinstance(first, Address) and isinstance(last, Address) and first.region is last.region:
        return computed(name, [first.offset, last.offset], semantics)[0]
    raise Inexpressible(f"the operator {name} on an address")
