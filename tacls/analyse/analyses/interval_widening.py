"""How intervals are widened and narrowed at the head of a loop.

    [a, b] ∇ [c, d] = [-∞ if c < a else a,  +∞ if d > b else b]
    [a, b] Δ [c, d] = [c if a = -∞ else a,  d if b = +∞ else b]

Adding 1 to +∞ wraps, which loses the lower bound too. Two rules keep that from happening needlessly. Only what the
loop assigns is widened. And unless the loop starts with a test such as `i < n`, a bound first stops at thresholds.
"""

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.shared.interval_arithmetic import Interval, interval_arithmetic
from tacls.analyse.shared.interval_values import Bounds
from tacls.analyse.shared.recent_definitions import recent_definitions, unfolded
from tacls.analyse.shared.variables import writes_in
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, exits_of, loops_of
from tacls.represent.ir.expressions import Expr, Op, by_value
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.meanings import evaluate
from tacls.represent.ir.operators import ADD, GE, GT, LE, LT, NOT, SHL, SHR, SUB

PHI_SLOT = " phi"
_MOST_TESTS = 3  # that give thresholds, each of which may cost a pass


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
