"""Affine expressions: a constant plus whole multiples of symbols, in wrapping arithmetic."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from tacls.represent.ir.expressions import Const, Expr, Named, Op
from tacls.represent.ir.operators import ADD, MUL, NEG, SHL, SUB, Operator
from tacls.represent.ir.values import wrap

T = TypeVar("T")


def like_terms_collected(sums: Iterable[tuple[Iterable[tuple[T, int]], int]]) -> dict[T, int]:
    """Each sum is its terms with their factors, and how many times it counts."""
    factors: dict[T, int] = {}
    for terms, times in sums:
        for term, factor in terms:
            factors[term] = factors.get(term, 0) + times * factor
    return factors


class Symbol(NamedTuple):
    """`count`: a loop's iteration, from 1. The rest are reference variables: what `name` held at some place."""

    kind: str  # count or header (of a loop), entry, join (a block's start), exit (its end), result (an instruction's)
    place: int
    name: str = ""


class Affine(NamedTuple):
    constant: int
    terms: tuple[tuple[Symbol, int], ...] = ()  # sorted, with no zero among the factors

    @staticmethod
    def of(symbol: Symbol) -> "Affine":
        return Affine(0, ((symbol, 1),))

    def plus(self, other: "Affine", times: int, bits: int) -> "Affine":
        """self + times × other"""
        factors = like_terms_collected([(self.terms, 1), (other.terms, times)])
        kept = tuple(sorted((symbol, factor) for symbol in factors if (factor := wrap(factors[symbol], bits))))
        return Affine(wrap(self.constant + times * other.constant, bits), kept)

    def substituted(self, values: Mapping[Symbol, "Affine"], bits: int) -> "Affine":
        if not any(symbol in values for symbol, _ in self.terms):
            return self
        result = Affine(self.constant, tuple(term for term in self.terms if term[0] not in values))
        for symbol, factor in self.terms:
            if symbol in values:
                result = result.plus(values[symbol], factor, bits)
        return result


ZERO = Affine(0)
MOST_TERMS = 12


def affine(expr: Expr, value_of: Callable[[str], Affine], bits: int) -> Affine | None:
    """None is the book's NAA: not an affine expression."""
    if isinstance(expr, str):
        return value_of(expr)
    if isinstance(expr, Named):
        expr = expr.constant
    if isinstance(expr, Const):
        return Affine(expr.value) if type(expr.value) is int else None
    if not isinstance(expr, Op) or (op := expr.op.wrapping) not in (ADD, SUB, MUL, NEG, SHL):
        return None
    operands = [operand for arg in expr.args if (operand := affine(arg, value_of, bits))]
    return affine_result(op, operands, bits) if len(operands) == len(expr.args) else None


def affine_result(op: Operator, operands: Sequence[Affine], bits: int) -> Affine | None:
    """Of `+`, `-`, `*`, `<<` or a negation."""
    left, right = operands[0], operands[-1]
    if op is NEG:
        return ZERO.plus(left, -1, bits)
    if op in (ADD, SUB):
        return left.plus(right, 1 if op is ADD else -1, bits)
    if not right.terms:
        return ZERO.plus(left, right.constant if op is MUL else 1 << right.constant % bits, bits)
    return ZERO.plus(right, left.constant, bits) if op is MUL and not left.terms else None
