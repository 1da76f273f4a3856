"""Affine expressions: a constant plus whole multiples of symbols, in wrapping arithmetic."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from tacls.represent.ir.expressions import Const, Expr, Named, Op
from tacls.represent.ir.operators import ADD, MUL, NEG, SHL, SUB
from tacls.represent.ir.values import wrap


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
        terms = dict(self.terms)
        for symbol, factor in other.terms:
            terms[symbol] = wrap(terms.get(symbol, 0) + times * factor, bits)
        kept = tuple(sorted(term for term in terms.items() if term[1]))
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
    left = affine(expr.args[0], value_of, bits)
    right = left and affine(expr.args[-1], value_of, bits) if len(expr.args) == 2 else left
    if left is None or right is None:
        return None
    if op is NEG:
        return ZERO.plus(left, -1, bits)
    if op in (ADD, SUB):
        return left.plus(right, 1 if op is ADD else -1, bits)
    if not right.terms:
        return ZERO.plus(left, right.constant if op is MUL else 1 << right.constant % bits, bits)
    return ZERO.plus(right, left.constant, bits) if op is MUL and not left.terms else None
