"""The interval of an expression, and what a test says about its variables: after `i < 10` has held, i is at most 9.

Only an integer has an interval. What may be a float or an address has none, since `x < 1` does not make such an x
at most 0.
"""

from typing import Any, TypeAlias

from tacls.analyse.lattices.interval import (
    ONE,
    TRUTH_VALUES,
    ZERO,
    Interval,
    IntervalLattice,
    extended_bits,
    interval_arithmetic,
)
from tacls.analyse.lattices.map import LiftedMapLattice
from tacls.analyse.shared.recent_definitions import Definitions, names_behind, recent_definitions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, Named, Op, is_hidden
from tacls.represent.ir.operators import (
    ADD,
    AND,
    BOTH,
    EITHER,
    EQ,
    GT,
    INVERT,
    LE,
    LT,
    MIRRORED,
    NE,
    NEGATED,
    NOT,
    OR,
    SHL,
    SHR,
    SUB,
    TO_INT,
    TO_INT8,
    TO_UNKNOWN,
    XOR,
    Operator,
)
from tacls.represent.ir.program import Semantics

Bounds: TypeAlias = dict[str, Interval]  # a variable that is left out may hold anything
_TAKE_ADDRESSES = (ADD, SUB)
_ON_BITS = frozenset({AND, OR, XOR, SHL, SHR, INVERT})
_CONVERSIONS = frozenset({TO_INT, TO_INT.implied, TO_INT8, TO_INT8.implied})
_DEEPEST = 10  # operators and copies that are looked through


merged = LiftedMapLattice[Any](IntervalLattice()).meet  # what holds where two paths join


def satisfying(relation: Operator, left: Interval, right: Interval) -> Interval | None:
    """The part of `left` that stands in the relation to some value of `right`."""
    if relation is EQ:
        return left.overlap(right)
    if relation is NE:
        return left.without(right.only_value)
    if relation in (LT, LE):
        return left.overlap(Interval(left.low, right.high - (relation is LT)))
    return left.overlap(Interval(right.low + (relation is GT), left.high))


def _has_unknown_type(expr: Expr, bounds: Bounds) -> bool:
    """The result of a call waits in a hidden variable. If the function is not declared, it may be a float or a long."""
    if isinstance(expr, Op):
        if expr.op.loads or expr.op in _CONVERSIONS:
            return False
        return expr.op is TO_UNKNOWN or any(_has_unknown_type(arg, bounds) for arg in expr.args)
    return isinstance(expr, str) and is_hidden(expr) and expr not in bounds


class IntervalValues:
    def __init__(self, semantics: Semantics, knows_named_constants: bool) -> None:
        self.arithmetic = interval_arithmetic(semantics.bits)
        self.everything = self.arithmetic.everything
        self._mixed = semantics.mixed
        self._knows_named_constants = knows_named_constants

    def of(self, expr: Expr, bounds: Bounds) -> Interval | None:
        if isinstance(expr, str):
            return bounds.get(expr)
        if isinstance(expr, Op):
            return self._of_operation(expr, bounds)
        constant = expr.constant if isinstance(expr, Named) else expr
        if not isinstance(constant, Const) or not isinstance(constant.value, int):
            return None
        if constant is not expr and not self._knows_named_constants:
            return self.everything
        return Interval(int(constant.value), int(constant.value))

    def _of_operation(self, expr: Op, bounds: Bounds) -> Interval | None:
        op = expr.op
        if op.is_strict:
            return self._of_strict(expr, bounds)
        if op not in self.arithmetic.rules:
            if not op.compares and not op.is_logical:
                return None
            outcome = self._outcome(expr, bounds)
            return TRUTH_VALUES if outcome is None else ONE if outcome else ZERO
        operands = []
        for arg in expr.args:
            operand = self.of(arg, bounds)
            if not operand and not self._gives_an_integer(op, arg, bounds):
                return None
            operands.append(operand or self.everything)
        return self.arithmetic.apply(op, operands)

    def _of_strict(self, expr: Op, bounds: Bounds) -> Interval | None:
        """Its type says that the operands are integers. One that is not a variable or a number may be undefined."""
        if any(isinstance(arg, Op) for arg in expr.args):
            return None
        if bits := extended_bits(expr.op):
            return self.arithmetic.extended(expr.op, bits, self.of(expr.args[0], bounds))
        if expr.op.wrapping is expr.op:
            return None
        left, right = (self.of(arg, bounds) for arg in expr.args)
        if left is None and right is None:
            return None
        return self.arithmetic.strict(expr.op, left or self.everything, right or self.everything)

    def _gives_an_integer(self, op: Operator, operand: Expr, bounds: Bounds) -> bool:
        """Although nothing is known of the operand."""
        if op in _CONVERSIONS or op in _TAKE_ADDRESSES:
            return op in _CONVERSIONS
        return not _has_unknown_type(operand, bounds) and (op in _ON_BITS or not self._mixed)

    def truth(self, expr: Expr, bounds: Bounds) -> bool | None:
        value = self.of(expr, bounds)
        return None if value is None else False if value == ZERO else None if value.covers(ZERO) else True

    def _outcome(self, test: Op, bounds: Bounds) -> bool | None:
        if test.op.is_logical:
            truths, decisive = [self.truth(arg, bounds) for arg in test.args], test.op is EITHER
            outcome = decisive if decisive in truths else None if None in truths else not decisive
            return not outcome if test.op is NOT and outcome is not None else outcome
        sides = self.sides(test, test.op, bounds) if test.op in NEGATED else None
        if sides is None:
            return None
        if not satisfying(test.op, *sides):
            return False
        return None if satisfying(NEGATED[test.op], *sides) else True

    def sides(self, comparison: Op, relation: Operator, bounds: Bounds) -> tuple[Interval, Interval] | None:
        """If both are integers whenever the relation holds. An address is never below an integer, nor equal to one."""
        left, right = self.of(comparison.args[0], bounds), self.of(comparison.args[1], bounds)
        if left and right:
            return left, right
        if not (left or right) or relation is NE or self._mixed:
            return None
        if _has_unknown_type(comparison.args[bool(left)], bounds):
            return None
        return left or self.everything, right or self.everything


class Condition:
    """The test of one branch. Each private method cuts `bounds` down in place, and says whether any run is left."""

    def __init__(self, flow: Flow, index: int, values: IntervalValues) -> None:
        self._test, self._values = flow.instrs[index].args[0], values
        self._definitions: Definitions = flow.get(recent_definitions, index)
        self.names = names_behind(self._test, self._definitions)
        # Source code can test a float as it stands, and so can TAC that has floats.
        self._zero_is_an_integer = flow.notation.jumps and not flow.semantics.mixed

    def assumed(self, outcome: bool, bounds: Bounds) -> Bounds | None:
        """None if the test cannot have that outcome."""
        bounds = bounds.copy()
        return bounds if self._assume(self._test, outcome, bounds, _DEEPEST) else None

    def _assume(self, test: Expr, outcome: bool, bounds: Bounds, depth: int) -> bool:
        if depth and isinstance(test, Op) and test.op in NEGATED:
            return self._compare(test, test.op if outcome else NEGATED[test.op], bounds, depth - 1)
        if depth and isinstance(test, Op) and test.op.is_logical:
            return self._connect(test, outcome, bounds, depth - 1)
        value = self._values.of(test, bounds)
        if value is None:
            return outcome or not self._zero_is_an_integer or self._confine(test, ZERO, bounds, depth)
        return self._confine(test, value.without(0) if outcome else value.overlap(ZERO), bounds, depth)

    def _compare(self, test: Op, relation: Operator, bounds: Bounds, depth: int) -> bool:
        sides = self._values.sides(test, relation, bounds)
        return sides is None or (
            self._confine(test.args[0], satisfying(relation, *sides), bounds, depth)
            and self._confine(test.args[1], satisfying(MIRRORED[relation], *sides[::-1]), bounds, depth)
        )

    def _connect(self, test: Op, outcome: bool, bounds: Bounds, depth: int) -> bool:
        if len(test.args) == 1:
            return self._assume(test.args[0], outcome != (test.op is NOT), bounds, depth)
        if outcome == (test.op is BOTH):
            return all(self._assume(arg, outcome, bounds, depth) for arg in test.args)
        either: Bounds | None = None
        for arg in test.args:
            if self._assume(arg, outcome, attempt := bounds.copy(), depth):
                either = merged(either, attempt)
        bounds.update(either or {})
        return either is not None

    def _confine(self, expr: Expr, allowed: Interval | None, bounds: Bounds, depth: int) -> bool:
        """The expression is an integer in that interval."""
        if allowed is None or not depth:
            return allowed is not None
        if isinstance(expr, str):
            return self._confine_variable(expr, allowed, bounds, depth - 1)
        if not isinstance(expr, Op):
            return True
        if expr.op in NEGATED or expr.op.is_logical:
            return allowed.only_value is None or self._assume(expr, allowed != ZERO, bounds, depth)
        if (bits := extended_bits(expr.op)) and expr.op.is_unsigned == (bits == 1):  # the value stays
            return self._confine(expr.args[0], allowed, bounds, depth - 1)
        return expr.op.wrapping not in (ADD, SUB) or self._confine_sum(expr, allowed, bounds, depth - 1)

    def _confine_variable(self, name: str, allowed: Interval, bounds: Bounds, depth: int) -> bool:
        old = bounds.get(name)
        new = old.overlap(allowed) if old else allowed
        if new is None or new == old:
            return new is not None
        bounds[name] = new
        equals: list[Expr] = [copy for copy, source in self._definitions.items() if source == name]
        equals += [self._definitions[name]] if name in self._definitions else []
        return all(self._confine(each, new, bounds, depth) for each in equals)

    def _confine_sum(self, expr: Op, allowed: Interval, bounds: Bounds, depth: int) -> bool:
        """`i + 1 < 10` bounds i only if the sum cannot wrap."""
        left, right = (self._values.of(arg, bounds) for arg in expr.args)
        if left is None or right is None:
            return True
        added = right if expr.op.wrapping is ADD else Interval(-right.high, -right.low)
        if not self._values.everything.covers(Interval(left.low + added.low, left.high + added.high)):
            return True
        rest = left.overlap(Interval(allowed.low - added.high, allowed.high - added.low))
        return self._confine(expr.args[0], rest, bounds, depth)
