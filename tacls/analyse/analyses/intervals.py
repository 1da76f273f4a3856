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

from collections.abc import Iterable

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.framework.widening import WideningAnalysis
from tacls.analyse.shared.branch_edges import outcome_on
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.interval_arithmetic import TRUTH_VALUES, Interval, interval_arithmetic
from tacls.analyse.shared.interval_values import Bounds, Condition, IntervalValues, merged
from tacls.analyse.shared.recent_definitions import recent_definitions, unfolded
from tacls.analyse.shared.variables import is_shown, writes_in
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, exits_of, loops_of
from tacls.represent.ir.expressions import Expr, Op, by_value
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.meanings import evaluate
from tacls.represent.ir.operators import ADD, GE, GT, LE, LT, NOT, SHL, SHR, SUB
from tacls.support import limits
from tacls.support.caching import Memo
from tacls.support.errors import TaclsError

UNREACHABLE = "unreachable"
_READ_AN_INTEGER = ("getint", "getch", "getchar", "_ReadInteger")
PHI_SLOT = " phi"
_MOST_TESTS = 3  # that give thresholds, each of which may cost a pass


class Intervals(WideningAnalysis[Bounds | None]):
    name = "intervals"
    title = "Intervals"
    meet_symbol = "⊔"
    legend = "-∞ and +∞ are the least and the greatest integer. A variable that is left out may hold anything."

    def __init__(self, flow: Flow, knows_named_constants: bool = True) -> None:
        super().__init__(flow)
        self.refuse_if_too_large()
        self.values = values = IntervalValues(flow.semantics, knows_named_constants)
        self.conditions: Memo[int, Condition] = Memo(lambda index: Condition(flow, index, values))
        self._may_write = flow.get(Effects).may_write

    def refuse_if_too_large(self) -> None:
        function = self.flow.function
        if self.flow.graph.count * len(function.names) > limits.TABLE_FACTS:
            limit = f"the limit of {limits.TABLE_FACTS:,} facts"
            raise TaclsError(f"An interval for each variable in each block of {function.name} is more than {limit}.")

    def boundary(self) -> Bounds:
        types = self.flow.function.param_types
        return {name: interval for name, type in types.items() if (interval := self._of_type(type))}

    def initial(self) -> None:
        return None

    def meet(self, a: Bounds | None, b: Bounds | None) -> Bounds | None:
        return merged(a, b)

    def widen(self, head: int, old: Bounds | None, new: Bounds | None) -> Bounds | None:
        return merged(old, new) if old is None or new is None else self.flow.get(LoopHead, head).widened(old, new)

    def narrow(self, head: int, old: Bounds | None, new: Bounds | None) -> Bounds | None:
        return None if old is None or new is None else self.flow.get(LoopHead, head).narrowed(old, new)

    def edge(self, source: int, target: int, value: Bounds | None) -> Bounds | None:
        graph = self.flow.graph
        if value is not None and (outcome := outcome_on(graph, source, target)) is not None:
            value = self.conditions[graph.ranges[source].stop - 1].assumed(outcome, value)
        if value is None or target not in graph.phis:
            return value
        taken = ((index, self.values.of(operand, value)) for index, operand in graph.phi_inputs(source, target))
        return value | {phi_slot(index): interval for index, interval in taken if interval}

    def transfer(self, index: int, value: Bounds | None) -> Bounds | None:
        return None if value is None else self.stepped([index], value)

    def transfer_all(self, indexes: range, value: Bounds | None) -> Bounds | None:
        return None if value is None else self.stepped(indexes, value)

    def stepped(self, indexes: Iterable[int], before: Bounds) -> Bounds:
        bounds = before.copy()
        for index in indexes:
            dest = self.instrs[index].dest
            result = self.result_of(index, bounds) if dest else None
            if index in self._may_write:
                for name in self._may_write[index].intersection(bounds):
                    del bounds[name]
            if dest and result:
                bounds[dest] = result
            elif dest in bounds:
                del bounds[dest]
        return bounds

    def result_of(self, index: int, bounds: Bounds) -> Interval | None:
        instr, semantics = self.instrs[index], self.flow.semantics
        if instr.kind is Kind.ASSIGN:
            return self.values.of(instr.args[0], bounds) or self._of_type(instr.type)
        if instr.kind is Kind.PHI:
            return bounds.pop(phi_slot(index), None)
        if instr.kind is Kind.READ:
            is_integer = instr.type == "int" or not (instr.type or semantics.mixed or semantics.typed_values)
            return self.values.everything if is_integer else None
        if instr.kind is not Kind.CALL:
            return None
        return self._of_type("int" if instr.name in _READ_AN_INTEGER else instr.type)

    def _of_type(self, type: str | None) -> Interval | None:
        """Where operators are untyped, nothing keeps a float out of what is declared to be an integer."""
        if type is None or self.flow.semantics.mixed:
            return None
        is_truth_value = type == "bool" and self.flow.semantics.typed_values
        return TRUTH_VALUES if is_truth_value else self.values.everything if type == "int" else None

    def facts(self, value: Bounds | None) -> list[str]:
        if value is None:
            return [UNREACHABLE]
        shown = self.values.arithmetic.shown
        return [f"{name}={shown(value[name])}" for name in sorted(value) if is_shown(self.flow, name)]


def phi_slot(index: int) -> str:
    """Holds a φ-function's operand from the edge, where it is taken, to the function itself."""
    return f"{PHI_SLOT}{index}"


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
        both = old.overlap(new) or old
        if both == old or (self._changed is not None and name not in self._changed):
            return both
        return Interval(*(now if was in self._stops else was for was, now in zip(old, both, strict=True)))
