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

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.integer_variables import stated_type, trusted_type
from tacls.analyse.analyses.value_analysis import UNREACHABLE as UNREACHABLE
from tacls.analyse.analyses.value_analysis import ValueAnalysis, phi_slot
from tacls.analyse.framework.widening import WideningAnalysis
from tacls.analyse.lattices.interval import TRUTH_VALUES, Interval, IntervalLattice, interval_arithmetic
from tacls.analyse.shared.interval_values import Bounds, Condition, IntervalValues, merged
from tacls.analyse.shared.recent_definitions import recent_definitions, unfolded
from tacls.analyse.shared.variables import writes_in
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, exits_of, loops_of
from tacls.represent.ir.expressions import Expr, Op, by_value
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.meanings import evaluate
from tacls.represent.ir.operators import ADD, GE, GT, LE, LT, NOT, SHL, SHR, SUB
from tacls.support.caching import Memo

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
        types = self.flow.function.param_types
        return {
            name: interval for name, type in types.items() if (interval := self._of_type(trusted_type(self.flow, type)))
        }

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


def changed_in(flow: Flow, loop: Loop) -> set[str]:
    return {*flow.get(writes_in, loop), *map(phi_slot, flow.graph.phis.get(loop.header, ()))}


def exit_tests(flow: Flow, loop: Loop) -> list[int]:
    graph = flow.graph
    leaving = sorted(exits_of(flow, loop))
    return [graph.ranges[block][-1] for block in leaving if graph.last(block).kind is Kind.BRANCH]


def opening_run(flow: Flow, loop: Loop) -> list[int]:
    """The instructions that every round of the loop starts with, up to its first branch."""
    graph, blocks = flow.graph, [loop.header]
    while len(following := graph.successors[blocks[-1]]) == 1 and len(graph.predecessors[following[0]]) == 1:
        blocks += following
    return [index for block in blocks for index in graph.ranges[block]]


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
        if not tests or (first and first.op in (LT, LE, GT, GE, SHL, SHR)):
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
