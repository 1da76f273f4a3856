"""What the outcome of a test says about its variables: after `i < 10` has held, i is at most 9."""

from tacls.analyse.shared.interval_arithmetic import ZERO, Interval, extended_bits
from tacls.analyse.shared.interval_values import Bounds, IntervalValues, merged, satisfying
from tacls.analyse.shared.recent_definitions import Definitions, names_behind, recent_definitions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, Op
from tacls.represent.ir.operators import ADD, BOTH, MIRRORED, NEGATED, NOT, SUB, Operator

_DEEPEST = 10  # operators and copies that are looked through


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
