"""Interval analysis: the least and the greatest value that each integer variable can have.

Direction   forward          A value gives some variables an interval, or is None if no run gets here.
Meet        the smallest interval that holds both
OUT[ENTRY]  nothing is known

Each edge out of a branch keeps only the values that take it. An interval can grow for billions of rounds, so the
heads of loops widen, and then narrow.

    [a, b] ∇ [c, d] = [-∞ if c < a else a,  +∞ if d > b else b]
    [a, b] Δ [c, d] = [c if a = -∞ else a,  d if b = +∞ else b]

Adding 1 to +∞ wraps, which loses the lower bound too. Two rules keep that from happening needlessly. Only what the
loop assigns is widened. And unless the loop starts with a test such as `i < n`, a bound first stops at thresholds.
"""

from typing import Any, TypeAlias

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.value_analysis import ValueAnalysis, phi_slot
from tacls.analyse.analyses.variable_types import gives_an_integer, has_unknown_type, stated_type, trusted_type
from tacls.analyse.framework.widening import WideningAnalysis
from tacls.analyse.lattices.interval import (
    ONE,
    TRUTH_VALUES,
    ZERO,
    Interval,
    IntervalLattice,
    converts_to_an_integer,
    extended_bits,
    interval_arithmetic,
    on_true_values,
    satisfying,
)
from tacls.analyse.lattices.map import LiftedMapLattice
from tacls.analyse.shared.loop_parts import exit_tests, opening_run, writes_in
from tacls.analyse.shared.recent_definitions import Definitions, recent_definitions, unfolded
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, loops_of
from tacls.represent.ir.expressions import NULL, Const, Expr, Named, Op, by_value
from tacls.represent.ir.library import STREAMS
from tacls.represent.ir.meanings import evaluate
from tacls.represent.ir.operators import (
    ADD,
    BOTH,
    EITHER,
    GE,
    GT,
    LE,
    LT,
    MIRRORED,
    NE,
    NEGATED,
    NOT,
    SHL,
    SHR,
    SUB,
    Operator,
)
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.storage import as_is
from tacls.represent.ir.values import Wide
from tacls.support.caching import Memo

Bounds: TypeAlias = dict[str, Interval]  # a variable that is left out may hold anything
merged = LiftedMapLattice[Any](IntervalLattice()).meet  # what holds where two paths join
_DEEPEST = 10  # operators and copies that a test is looked through
_MOST_TESTS = 3  # that give thresholds, each of which may cost a pass


class Intervals(ValueAnalysis[Bounds | None], WideningAnalysis[Bounds | None]):
    name = "intervals"
    title = "Intervals"
    meet_symbol = "⊔"
    legend = "-∞ and +∞ are the least and the greatest integer. A variable that is left out may hold anything."
    follows_branches = True

    def __init__(self, flow: Flow, knows_named_constants: bool = True) -> None:
        super().__init__(flow, IntervalLattice())
        self.refuse_if_too_large("An interval")
        self.values = values = IntervalValues(flow.semantics, knows_named_constants)
        self._conditions: Memo[int, Condition] = Memo(lambda index: Condition(flow, index, values))

    def boundary(self) -> Bounds:
        types = {name: trusted_type(self.flow, type) for name, type in self.flow.function.param_types.items()}
        return {name: interval for name, type in types.items() if (interval := self._of_type(type))}

    def evaluate(self, expr: Expr, values: Bounds) -> Interval | None:
        return self.values.of(expr, values)

    def assumed(self, branch: int, outcome: bool, values: Bounds) -> Bounds | None:
        return self._conditions[branch].assumed(outcome, values)

    def widen(self, head: int, old: Bounds | None, new: Bounds | None) -> Bounds | None:
        return merged(old, new) if old is None or new is None else self.flow.get(LoopHead, head).widened(old, new)

    def narrow(self, head: int, old: Bounds | None, new: Bounds | None) -> Bounds | None:
        return None if old is None or new is None else self.flow.get(LoopHead, head).narrowed(old, new)

    def shown(self, value: Interval) -> str:
        return self.values.arithmetic.shown(value)

    def result_of(self, index: int, values: Bounds) -> Interval | None:
        """Where no value is computed, a type may still bound it."""
        return super().result_of(index, values) or self._of_type(stated_type(self.flow, self.instrs[index]))

    def _of_type(self, type: str | None) -> Interval | None:
        return TRUTH_VALUES if type == "bool" else self.values.everything if type == "int" else None


class IntervalValues:
    """The interval of an expression, given those of its variables.

    Only an integer has one. What may be a float or an address has none: `x < 1` does not make such an x at most 0.
    """

    def __init__(self, semantics: Semantics, knows_named_constants: bool) -> None:
        self.arithmetic = interval_arithmetic(semantics.bits)
        self.everything = self.arithmetic.everything
        self._mixed = semantics.mixed
        self._knows_named_constants = knows_named_constants

    def of(self, expr: Expr, bounds: Bounds) -> Interval | None:
        if isinstance(expr := as_is(expr), str):
            return bounds.get(expr)
        if isinstance(expr, Op):
            return self._of_operation(expr, bounds)
        constant = expr.constant if isinstance(expr, Named) else expr
        if not isinstance(constant, Const) or not isinstance(constant.value, int):
            return None
        if isinstance(expr, Named) and (expr == NULL or expr.name in STREAMS):
            return None
        is_wide, value = isinstance(constant.value, Wide), Interval(int(constant.value), int(constant.value))
        if constant is not expr and not self._knows_named_constants:
            return None if is_wide else self.everything
        return None if is_wide and not self.everything.covers(value) else value

    def _of_operation(self, expr: Op, bounds: Bounds) -> Interval | None:
        op = expr.op
        if op.is_strict:
            return self._of_strict(expr, bounds)
        if op not in self.arithmetic.rules:
            if not op.compares and not op.is_logical:
                return self._of_typed(expr, bounds)
            outcome = self._outcome(expr, bounds)
            return TRUTH_VALUES if outcome is None else ONE if outcome else ZERO
        operands = []
        for arg in expr.args:
            operand = self.of(arg, bounds)
            if not operand and not gives_an_integer(op, arg, bounds, self._mixed):
                return None
            operands.append(operand or self.everything)
        return self.arithmetic.apply(op, operands)

    def _of_typed(self, expr: Op, bounds: Bounds) -> Interval | None:
        if converts_to_an_integer(expr.op):
            return self.arithmetic.converted(expr.op.gives, self.of(expr.args[0], bounds))
        if on_true_values(expr.op) is expr.op:
            return None
        operands = [operand for arg in expr.args if (operand := self.of(arg, bounds))]
        return self.arithmetic.wide(expr.op, operands) if len(operands) == len(expr.args) else None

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

    def truth(self, expr: Expr, bounds: Bounds) -> bool | None:
        value = self.of(expr, bounds)
        return None if value is None else False if value == ZERO else None if value.covers(ZERO) else True

    def _outcome(self, test: Op, bounds: Bounds) -> bool | None:
        if test.op.is_logical:
            truths, decisive = [self.truth(arg, bounds) for arg in test.args], test.op is EITHER
            outcome = decisive if decisive in truths else None if None in truths else not decisive
            return not outcome if test.op is NOT and outcome is not None else outcome
        relation = on_true_values(test.op)
        sides = self.sides(test, relation, bounds) if relation in NEGATED else None
        if sides is None:
            return None
        if not satisfying(relation, *sides):
            return False
        return None if satisfying(NEGATED[relation], *sides) else True

    def sides(self, comparison: Op, relation: Operator, bounds: Bounds) -> tuple[Interval, Interval] | None:
        """If both are integers whenever the relation holds. An address is never below an integer, nor equal to one."""
        left, right = self.of(comparison.args[0], bounds), self.of(comparison.args[1], bounds)
        if left and right:
            return left, right
        if not (left or right) or relation is NE or self._mixed or comparison.op.type.is_wide:
            return None
        if has_unknown_type(comparison.args[bool(left)], bounds):
            return None
        return left or self.everything, right or self.everything


class Condition:
    """What the test of one branch says about its variables: after `i < 10` has held, i is at most 9.

    Each private method cuts `bounds` down in place, and says whether any run is left.
    """

    def __init__(self, flow: Flow, index: int, values: IntervalValues) -> None:
        self._test, self._values = flow.instrs[index].args[0], values
        self._definitions: Definitions = flow.get(recent_definitions, index)
        # Source code can test a float as it stands, and so can TAC that has floats.
        self._zero_is_an_integer = flow.notation.jumps and not flow.semantics.mixed

    def assumed(self, outcome: bool, bounds: Bounds) -> Bounds | None:
        """None if the test cannot have that outcome."""
        bounds = bounds.copy()
        return bounds if self._assume(self._test, outcome, bounds, _DEEPEST) else None

    def _assume(self, test: Expr, outcome: bool, bounds: Bounds, depth: int) -> bool:
        if depth and isinstance(test, Op) and (relation := on_true_values(test.op)) in NEGATED:
            return self._compare(test, relation if outcome else NEGATED[relation], bounds, depth - 1)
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
        if converts_to_an_integer(expr.op) and expr.op.gives.is_wide and self._values.of(expr, bounds):  # so it stays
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


def changed_in(flow: Flow, loop: Loop) -> set[str]:
    return {*flow.get(writes_in, loop), *map(phi_slot, flow.graph.phis.get(loop.header, ()))}


class LoopHead:
    def __init__(self, flow: Flow, head: int) -> None:
        self._flow, self._everything = flow, interval_arithmetic(flow.semantics.bits).everything
        loops = flow.get(loops_of)
        loop = loops.innermost.get(head) if loops.reducible else None
        self._changed = flow.get(changed_in, loop) if loop else None  # None if it may be anything
        self._stops = sorted({*self._everything, *(self._thresholds(loop) if loop else ())})

    def _comparison(self, index: int) -> Op | None:
        definitions = self._flow.get(recent_definitions, index)
        test: Expr = unfolded(self._flow.instrs[index].args[0], definitions)
        while isinstance(test, Op) and test.op is NOT:
            test = unfolded(test.args[0], definitions)
        return Op(test.op, tuple(unfolded(arg, definitions) for arg in test.args)) if isinstance(test, Op) else None

    def _thresholds(self, loop: Loop) -> list[int]:
        """Next to the constants that the loop's exits test for, and next to the ends of the integers."""
        flow, tests, opening = self._flow, exit_tests(self._flow, loop), opening_run(self._flow, loop)
        counts_first = any(
            op.op.wrapping in (ADD, SUB) for index in opening[:-1] for op in flow.instrs[index].operations
        )
        first = self._comparison(opening[-1]) if opening[-1] in tests and not counts_first else None
        if not tests or (first and on_true_values(first.op) in (LT, LE, GT, GE, SHL, SHR)):
            return []
        constants = [0]  # `while (n)` tests for it
        for index in tests[:_MOST_TESTS]:
            known = flow.get(Certainties).at_end(flow.graph.block_of[index])
            for side in test.args if (test := self._comparison(index)) else ():
                value = evaluate(by_value(side), known, flow.semantics)
                constants += [value.value] if value and type(value.value) is int else []
        low, high = self._everything
        near = (constant + step for constant in constants[1:] or constants for step in (-1, 0, 1))
        return [each for each in (*near, low + 1, high - 1) if low < each < high]

    def widened(self, old: Bounds, new: Bounds) -> Bounds:
        return {name: self._widened(name, was, now) for name, was in old.items() if (now := new.get(name))}

    def _widened(self, name: str, old: Interval, new: Interval) -> Interval:
        if old.covers(new):
            return old
        if self._changed is not None and name not in self._changed:
            return old.hull(new)
        low = old.low if new.low >= old.low else max((at for at in self._stops if at <= new.low), default=new.low)
        high = old.high if new.high <= old.high else min((at for at in self._stops if at >= new.high), default=new.high)
        return Interval(low, high)

    def narrowed(self, old: Bounds, new: Bounds) -> Bounds:
        return new | {name: self._narrowed(name, was, new.get(name, was)) for name, was in old.items()}

    def _narrowed(self, name: str, old: Interval, new: Interval) -> Interval:
        both = old if old == new else old.overlap(new) or old
        if both == old or (self._changed is not None and name not in self._changed):
            return both
        return Interval(*(now if was in self._stops else was for was, now in zip(old, both, strict=True)))
