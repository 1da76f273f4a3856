"""The sets of lazy code motion (Dragon book, figure 9-34), for single statements.

    will be available   forward, ∩    OUT = (anticipated.IN ∪ IN) − e_kill
    earliest                          anticipated.IN − available.IN
    postponable         forward, ∩    OUT = (earliest ∪ IN) − e_use
    latest                            (earliest ∪ postponable.IN) ∩ (e_use ∪ ¬⋂ of the same over the successors)
    used                backward, ∪   IN = (e_use ∪ OUT) − latest

The book puts an empty block on each edge into a join. Here such an edge carries that block's equations.
"""

from abc import abstractmethod
from typing import ClassVar

from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.analyses.variable_types import Integers
from tacls.analyse.analyses.very_busy_expressions import Busy
from tacls.analyse.framework.result import Facts, Result, Solution
from tacls.analyse.shared.expression_universe import ExpressionAnalysis, Expressions
from tacls.analyse.solvers.iterative import solution, solve
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import may_fault, variables
from tacls.represent.ir.instructions import OBSERVABLE, Kind
from tacls.support.caching import lazy


class SafelyBusy(Busy):
    """For rewrites: what can fault is not anticipated across output, nor across a loop that may never end."""

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        maybe_unassigned, integers = flow.get(Initialization).maybe_unassigned, flow.get(Integers)
        self.risky = sum(
            1 << position
            for position, expr in enumerate(self.expressions.universe)
            if may_fault(expr)
            or not maybe_unassigned.isdisjoint(variables(expr))
            or (flow.semantics.mixed and not all(map(integers.holds, expr.args)))
            or Kind.UNDEF in flow.function.kinds
        )

    def gen_kill(self, index: int) -> tuple[int, int]:
        gen, kill = super().gen_kill(index)
        return gen, kill | self.risky if self.instrs[index].kind in OBSERVABLE else kill

    def edge(self, source: int, target: int, value: int) -> int:
        value = super().edge(source, target, value)
        return value & ~self.risky if self.flow.graph.search.retreats(source, target) else value


class Motion:
    """The solutions, each built on the ones before."""

    def __init__(self, flow: Flow, anticipation: type[Busy]) -> None:
        self.flow, self.graph = flow, flow.graph
        self.expressions = flow.get(Expressions)
        self.anticipated = solution(flow, anticipation)

    @lazy
    def available(self) -> Solution[int]:
        return solve(WillBeAvailable(self.flow, self))

    @lazy
    def postponable(self) -> Solution[int]:
        return solve(Postponable(self.flow, self))

    @lazy
    def used(self) -> Solution[int]:
        return solve(Used(self.flow, self))

    def has_block(self, source: int, target: int) -> bool:
        """An edge into a join needs none if its source ends with a statement that can stand in for it."""
        graph = self.graph
        if target >= graph.count or len(graph.predecessors[target]) < 2:
            return False
        return source == graph.entry or graph.last(source).kind not in (Kind.GOTO, Kind.NOP, Kind.LABEL)

    def anticipated_on(self, source: int, target: int) -> int:
        if not self.has_block(source, target):
            return 0
        return self.anticipated.analysis.edge(source, target, self.anticipated.ins[target])

    def earliest(self, index: int) -> int:
        return self.anticipated.before(index) & ~self.available.before(index)

    def earliest_on(self, source: int, target: int) -> int:
        return self.anticipated_on(source, target) & ~self.available.outs[source]

    def _possible(self, index: int | None) -> int:
        return 0 if index is None else self.earliest(index) | self.postponable.before(index)

    def _possible_on(self, source: int, target: int) -> int:
        return self.earliest_on(source, target) | self.postponable.outs[source]

    def latest(self, index: int) -> int:
        block, later = self.graph.block_of[index], -1
        for following in self.graph.after(index):
            target = self.graph.exit if following is None else self.graph.block_of[following]
            on_edge = index == self.graph.ranges[block][-1] and self.has_block(block, target)
            later &= self._possible_on(block, target) if on_edge else self._possible(following)
        return self._possible(index) & (self.expressions.computed_by(index) | ~later)

    def latest_on(self, source: int, target: int) -> int:
        if not self.has_block(source, target):
            return 0
        return self._possible_on(source, target) & ~self._possible(self.graph.ranges[target].start)


class _Step(ExpressionAnalysis):
    def __init__(self, flow: Flow, motion: Motion | None = None) -> None:
        super().__init__(flow)
        self.motion = motion or flow.get(Motion, Busy)


class WillBeAvailable(_Step):
    name = "will-be-available"
    title = "Expressions that will be available"
    must = True

    def gen_kill(self, index: int) -> tuple[int, int]:
        kill = self.expressions.killed_by(index)
        return self.motion.anticipated.before(index) & ~kill, kill

    def edge(self, source: int, target: int, value: int) -> int:
        return value | self.motion.anticipated_on(source, target)


class Postponable(_Step):
    name = "postponable"
    title = "Postponable expressions"
    must = True

    def gen_kill(self, index: int) -> tuple[int, int]:
        use = self.expressions.computed_by(index)
        return self.motion.earliest(index) & ~use, use

    def edge(self, source: int, target: int, value: int) -> int:
        return value | self.motion.earliest_on(source, target)


class Used(_Step):
    name = "used"
    title = "Used expressions"
    forward = False

    def gen_kill(self, index: int) -> tuple[int, int]:
        latest = self.motion.latest(index)
        return self.expressions.computed_by(index) & ~latest, latest

    def edge(self, source: int, target: int, value: int) -> int:
        return value & ~self.motion.latest_on(source, target)


class _Placement(Result):
    """IN is what is placed at the statements, and OUT what is placed on an edge that leaves them."""

    name: ClassVar[str]

    def __init__(self, flow: Flow) -> None:
        self.flow, self.motion = flow, flow.get(Motion, Busy)
        self.bit_analysis = flow.get(Busy)

    @abstractmethod
    def at(self, index: int) -> int: ...

    @abstractmethod
    def on(self, source: int, target: int) -> int: ...

    def around(self, indexes: range) -> tuple[Facts, Facts]:
        graph, inside, leaving = self.flow.graph, 0, 0
        block = graph.block_of[indexes.start]
        first = graph.ranges[block].start if indexes.start == graph.body(block).start else indexes.start
        for index in range(first, indexes.stop):
            inside |= self.at(index)
        if first == 0:
            inside |= self.on(graph.entry, 0)
        for target in graph.successors[block] if indexes.stop == graph.ranges[block].stop else ():
            leaving |= self.on(block, target)
        facts = self.motion.anticipated.analysis.facts
        return facts(inside), facts(leaving)

    def gen_kill(self, indexes: range) -> tuple[Facts, Facts]:
        return self.motion.anticipated.gen_kill(indexes)


class Earliest(_Placement):
    name = "earliest"
    title = "Earliest placements"

    def at(self, index: int) -> int:
        return self.motion.earliest(index)

    def on(self, source: int, target: int) -> int:
        return self.motion.earliest_on(source, target)


class Latest(_Placement):
    name = "latest"
    title = "Latest placements"

    def at(self, index: int) -> int:
        return self.motion.latest(index)

    def on(self, source: int, target: int) -> int:
        return self.motion.latest_on(source, target)
