"""The lattice of intervals of integers that wrap, and arithmetic on them.

A result holds all that the operator can give on the operands.
"""

from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from tacls.analyse.lattices.lattice import Lattice
from tacls.represent.ir.expressions import const
from tacls.represent.ir.meanings import fold, meaning
from tacls.represent.ir.opcodes import Opcode, Trait
from tacls.represent.ir.operators import (
    ADD,
    AND,
    DIV,
    EQ,
    GT,
    INVERT,
    LE,
    LT,
    MUL,
    NE,
    NEG,
    OR,
    POW,
    REM,
    SHL,
    SHR,
    SUB,
    TO_INT,
    TO_INT8,
    XOR,
    Flag,
    Operator,
)
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import I32, PLAIN, Type
from tacls.represent.ir.values import Fault, wrap


class Interval(NamedTuple):
    low: int
    high: int

    @property
    def only_value(self) -> int | None:
        return self.low if self.low == self.high else None

    def covers(self, other: "Interval") -> bool:
        return self.low <= other.low and other.high <= self.high

    def hull(self, other: "Interval") -> "Interval":
        return Interval(min(self.low, other.low), max(self.high, other.high))

    def overlap(self, other: "Interval") -> "Interval | None":
        low, high = max(self.low, other.low), min(self.high, other.high)
        return Interval(low, high) if low <= high else None

    def without(self, value: int | None) -> "Interval | None":
        """An interval has no holes, so only an end can go."""
        low, high = self.low + (self.low == value), self.high - (self.high == value)
        return Interval(low, high) if low <= high else None


ZERO, ONE, TRUTH_VALUES = Interval(0, 0), Interval(1, 1), Interval(0, 1)
_BYTES = Interval(-128, 127)


class IntervalLattice(Lattice[Interval | None]):
    """The top is the empty interval. Below even [-∞, +∞] is None, for what may not be an integer at all."""

    top, bottom = Interval(1, 0), None

    def meet(self, a: Interval | None, b: Interval | None) -> Interval | None:
        if a is None or b is None:
            return None
        return b if a == self.top else a if b == self.top else a.hull(b)


def spanning(values: Iterable[int]) -> Interval:
    ordered = sorted(values)
    return Interval(ordered[0], ordered[-1])


def extended_bits(op: Operator) -> int | None:
    """The width of its operand, if it makes a wider integer of one that has at most 32 bits."""
    extends = Trait.CONVERTS in op.opcode.traits and op.type.is_integer and op.gives.is_integer
    return op.type.bits if extends and op.type.bits < op.gives.bits and op.type.bits <= I32.bits else None


def on_true_values(op: Operator) -> Operator:
    """The plain operator that one on C's wide integers agrees with, as long as nothing wraps."""
    is_wide = op.type.is_wide and not (op.is_strict or op.is_unsigned or op.loads or op.stays_inside)
    return op.untyped if is_wide else op


def converts_to_an_integer(op: Operator) -> bool:
    return op.opcode is Opcode.CONVERT and not op.is_strict and (op.gives.is_integer or op.gives == PLAIN)


class IntervalArithmetic:
    def __init__(self, bits: int) -> None:
        self._bits = bits
        self._semantics = Semantics(bits)
        self.everything = Interval(-(1 << bits - 1), (1 << bits - 1) - 1)
        self.rules: dict[Operator, Callable[..., Interval]] = {
            ADD: lambda a, b: self._wrapped(a.low + b.low, a.high + b.high),
            SUB: lambda a, b: self._wrapped(a.low - b.high, a.high - b.low),
            MUL: self._product,
            DIV: self._quotient,
            REM: self._remainder,
            POW: lambda a, b: self.everything,
            AND: self._and,
            OR: self._or,
            XOR: self._or,
            SHL: lambda a, b: self._product(a, spanning(1 << count for count in self._counts(b))),
            SHR: lambda a, b: spanning(end >> count for end in a for count in self._counts(b)),
            NEG: lambda a: self._wrapped(-a.high, -a.low),
            INVERT: lambda a: Interval(~a.high, ~a.low),
            **dict.fromkeys((TO_INT, TO_INT.implied), lambda a: a),
            **dict.fromkeys((TO_INT8, TO_INT8.implied), lambda a: a if _BYTES.covers(a) else _BYTES),
        }

    def apply(self, op: Operator, operands: list[Interval]) -> Interval:
        first, last = operands[0], operands[-1]
        if first.low != first.high or last.low != last.high:
            return self.rules[op](*operands)
        try:
            value = meaning(op, self._semantics)(*[each.low for each in operands])
        except Fault:  # the run stops, so any answer is right
            return self.everything
        assert isinstance(value, int)
        return Interval(value, value)

    def strict(self, op: Operator, a: Interval, b: Interval) -> Interval:
        """Of a strict operator that agrees with a plain one. Nothing is known where it may wrap, or give poison."""
        if a.only_value is not None and b.only_value is not None:
            exact = fold(op, [const(a.low), const(b.low)], self._semantics)
            return spanning([int(exact.value)]) if exact else self.everything
        plain = op.wrapping
        result = interval_arithmetic(2 * self._bits).apply(plain, [a, b])
        shifts_too_far = plain in (SHL, SHR) and self._counts(b) != b
        may_carry = Flag.NO_UNSIGNED_WRAP in op.flags and min(a.low, b.low, result.low) < 0
        return result if self.everything.covers(result) and not (shifts_too_far or may_carry) else self.everything

    def extended(self, op: Operator, bits: int, operand: Interval | None) -> Interval | None:
        """Of `zext` or `sext`. A truth value is 0 or 1, and any other operand is signed."""
        if bits == 1:
            low, high = operand or TRUTH_VALUES
            return Interval(low, high) if op.is_unsigned else Interval(-high, -low)
        if operand and (not op.is_unsigned or operand.low >= 0):
            return operand
        if bits == self._bits:
            return None
        return Interval(0, (1 << bits) - 1) if op.is_unsigned else interval_arithmetic(bits).everything

    def wide(self, op: Operator, operands: list[Interval]) -> Interval | None:
        """A wide integer has an interval only while its values are among the plain ones, and nothing wraps."""
        plain, fitting = on_true_values(op), self._values_of(op.type)
        inside = [part for each in operands if (part := each.overlap(fitting))]
        if plain not in self.rules or plain in (SHL, SHR) or len(inside) < len(operands):
            return None
        result = interval_arithmetic(2 * self._bits).apply(plain, inside)
        return result if fitting.covers(result) else None

    def converted(self, type: Type, operand: Interval | None) -> Interval | None:
        """To an integer type, or to the plain integers."""
        fitting = self._values_of(type)
        return operand if operand and fitting.covers(operand) else None if type.is_wide else fitting

    def _values_of(self, type: Type) -> Interval:
        """Those that are plain integers too."""
        if not type.is_integer:
            return self.everything
        low = 0 if type.is_unsigned else -(1 << type.bits - 1)
        return Interval(max(low, self.everything.low), min(low + (1 << type.bits) - 1, self.everything.high))

    def shown(self, interval: Interval) -> str:
        """The ends of the integers are written as infinities, as in the books."""
        low, high = interval
        if low == high:
            return f"[{low}, {high}]"
        return f"[{'-∞' if low == self.everything.low else low}, {'+∞' if high == self.everything.high else high}]"

    def says_something(self, interval: Interval) -> bool:
        """It is not worth a mention that `x < y` keeps x from being the greatest integer."""
        return interval.low > self.everything.low + 1 or interval.high < self.everything.high - 1

    def _wrapped(self, low: int, high: int) -> Interval:
        """If only some of the values wrap, they lie at both ends of the integers."""
        start = wrap(low, self._bits)
        return Interval(start, start + high - low) if start + high - low <= self.everything.high else self.everything

    def _product(self, a: Interval, b: Interval) -> Interval:
        return self._wrapped(*spanning([a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high]))

    def _quotient(self, a: Interval, b: Interval) -> Interval:
        divisors = [each for each in (*b, -1, 1) if each and b.low <= each <= b.high]
        quotients = [abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1) for x in a for y in divisors]
        return self._wrapped(*spanning(quotients)) if quotients else self.everything

    def _remainder(self, a: Interval, b: Interval) -> Interval:
        """It has the sign of the dividend, and is nearer to zero than the divisor."""
        most = max(-b.low, b.high, 1) - 1
        return Interval(max(min(a.low, 0), -most), min(max(a.high, 0), most))

    def _and(self, a: Interval, b: Interval) -> Interval:
        masks = [each.high for each in (a, b) if each.low >= 0]
        return Interval(0, min(masks)) if masks else self.everything

    def _or(self, a: Interval, b: Interval) -> Interval:
        return Interval(0, (1 << max(a.high, b.high).bit_length()) - 1) if min(a.low, b.low) >= 0 else self.everything

    def _counts(self, count: Interval) -> Interval:
        """A shift count is taken modulo the width."""
        possible = Interval(0, self._bits - 1)
        return count if possible.covers(count) else possible


@cache
def interval_arithmetic(bits: int) -> IntervalArithmetic:
    return IntervalArithmetic(bits)


def satisfying(relation: Operator, left: Interval, right: Interval) -> Interval | None:
    """The part of `left` that stands in the relation to some value of `right`."""
    if relation is EQ:
        return left.overlap(right)
    if relation is NE:
        return left.without(right.only_value)
    if relation in (LT, LE):
        return left.overlap(Interval(left.low, right.high - (relation is LT)))
    return left.overlap(Interval(right.low + (relation is GT), left.high))
