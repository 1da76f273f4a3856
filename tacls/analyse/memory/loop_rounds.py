"""The rounds of a loop that are sure to run, and what holds in one of them.

An interval says which values a variable may have. This says which it really gets: a counter that starts at 0 and
grows by 1 gets to 10 if nothing can leave the loop while the counter is in [0, 9].
"""

from tacls.analyse.analyses.interval_widening import changed_in
from tacls.analyse.queries.ranges import Ranges
from tacls.analyse.shared.call_summary import Effect, Returns
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.interval_arithmetic import Interval, spanning
from tacls.analyse.shared.interval_values import Bounds, merged
from tacls.analyse.shared.recent_definitions import recent_definitions, unfolded
from tacls.analyse.shared.variables import writes_in
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, loops_of
from tacls.represent.ir.expressions import Op
from tacls.represent.ir.instructions import DECAF_RUNTIME, NOT_UNDERSTOOD, Kind
from tacls.represent.ir.library import LIBRARY, NEVER_RETURN
from tacls.represent.ir.operators import ADD, SUB
from tacls.support.caching import Memo, lazy

_MOST_ROUNDS = 1 << 24
_RETURNING = frozenset({*LIBRARY, *DECAF_RUNTIME}) - NEVER_RETURN - {"assert"}


def may_end_the_run(flow: Flow, index: int) -> bool:
    """A function that is called may be what checks the index, and exits."""
    instr, call = flow.instrs[index], flow.get(Effects).known_calls.get(index)
    if call and instr.name not in _RETURNING:
        return Effect.STOPS in call.summary.effects or call.summary.returns is not Returns.SURELY
    return instr.kind in NOT_UNDERSTOOD or (instr.kind is Kind.CALL and instr.name not in _RETURNING)


def _first_stops(flow: Flow) -> dict[int, int]:
    """By block, the first instruction that may end the run."""
    indexes = reversed(range(len(flow.instrs)))
    return {flow.graph.block_of[index]: index for index in indexes if may_end_the_run(flow, index)}


def _in_order(flow: Flow, loop: Loop) -> list[int]:
    return sorted(loop.blocks, key=flow.graph.search.number.__getitem__)


def _at_head(ranges: Ranges, loop: Loop, entering: Bounds) -> Bounds:
    """What holds in every round: what the loop does not change is as it was on entering."""
    assert ranges.solved
    changed, always = ranges.analysis.flow.get(changed_in, loop), ranges.solved.ins[loop.header] or {}
    return always | {name: interval for name, interval in entering.items() if name not in changed}


class Round:
    """One pass through the body of a loop. A loop inside it is taken to end."""

    def __init__(self, ranges: Ranges, loop: Loop, start: Bounds) -> None:
        self._analysis, self._loop = ranges.analysis, loop
        self._flow = flow = ranges.analysis.flow
        graph, loops = flow.graph, flow.get(loops_of)
        self.entering: dict[int, Bounds] = {loop.header: start}  # by block; for a loop inside, before its first round
        self._following: dict[int, list[int]] = {}  # along the edges that can be taken
        for block in (block for block in flow.get(_in_order, loop) if block in self.entering):
            bounds = self.entering[block]
            if block != loop.header and block in loops.back_edges:
                bounds = _at_head(ranges, loops.innermost[block], bounds)
            end = self._analysis.transfer_all(graph.ranges[block], bounds)
            edges = {target: self._analysis.edge(block, target, end) for target in graph.successors[block]}
            self._following[block] = [target for target in edges if edges[target] is not None]
            for target in self._following[block]:
                if target in loop.blocks and not graph.search.retreats(block, target):
                    self.entering[target] = merged(self.entering.get(target), edges[target]) or {}

    def before(self, index: int) -> Bounds | None:
        graph = self._flow.graph
        block = graph.block_of[index]
        return self._analysis.transfer_all(range(graph.ranges[block].start, index), self.entering.get(block))

    def comes_round(self) -> bool:
        """Whether every path leads to the next round."""
        stays = all(map(self._loop.blocks.issuperset, self._following.values()))
        return stays and self._flow.get(_first_stops).keys().isdisjoint(self._following)

    def must_reach(self, index: int, passed_test: int | None) -> bool:
        """Whether every path leads to the instruction. The block `passed_test` is taken not to leave the loop."""
        loop, goal, stops = self._loop, self._flow.graph.block_of[index], self._flow.get(_first_stops)
        seen, pending = {loop.header}, [loop.header]
        while pending:
            block = pending.pop()
            if block == goal:
                continue
            targets = [at for at in self._following[block] if block != passed_test or at in loop.blocks]
            if block in stops or loop.header in targets or not loop.blocks.issuperset(targets):
                return False
            pending += [target for target in targets if target not in seen]
            seen.update(targets)
        return goal in seen and stops.get(goal, index) >= index


class Rounds:
    """Of a loop that is entered with these intervals. They count from 0."""

    def __init__(self, ranges: Ranges, loop: Loop, entering: Bounds) -> None:
        self._ranges, self._loop, self._entering = ranges, loop, entering
        self._flow = ranges.analysis.flow
        self.numbered: Memo[int, Round] = Memo(lambda number: self._any_of(number, number))
        starts = {name: each.low for name, each in entering.items() if each.only_value is not None}
        # The variables that start with one value and change by one amount in every round.
        self.counters = {name: (start, step) for name, start in starts.items() if (step := self._step(name))}

    def _step(self, name: str) -> int | None:
        flow, loop, solved = self._flow, self._loop, self._ranges.solved
        writes = flow.get(writes_in, loop).get(name, ())
        if len(writes) != 1 or flow.instrs[writes[0]].kind is not Kind.ASSIGN or flow.instrs[writes[0]].dest != name:
            return None
        block, dominates = flow.graph.block_of[writes[0]], flow.get(dominator_tree).dominates
        if flow.get(loops_of).innermost[block] is not loop or not all(dominates(block, at) for at in loop.latches):
            return None
        definitions = {other: expr for other, expr in flow.get(recent_definitions, writes[0]).items() if other != name}
        value = unfolded(flow.instrs[writes[0]].args[0], definitions)
        bounds = solved.before(writes[0]) if solved else None
        if not isinstance(value, Op) or (op := value.op.wrapping) not in (ADD, SUB) or bounds is None:
            return None
        for counter, added in (value.args, value.args[::-1])[: 1 + (op is ADD)]:
            amount = self._ranges.analysis.values.of(added, bounds)
            if unfolded(counter, definitions) == name and amount and amount.only_value:
                return amount.low if op is ADD else -amount.low
        return None

    def _counted(self, first: int, last: int) -> dict[str, Interval]:
        counters = self.counters.items()
        return {name: spanning([start + first * step, start + last * step]) for name, (start, step) in counters}

    def _any_of(self, first: int, last: int) -> Round:
        start = _at_head(self._ranges, self._loop, self._entering) | self._counted(first, last)
        return Round(self._ranges, self._loop, start if last else self._entering)

    def _is_sure_to_start(self, number: int) -> bool:
        fits = all(map(self._ranges.analysis.values.everything.covers, self._counted(0, number).values()))
        return fits and self._any_of(0, number - 1).comes_round()

    @lazy
    def last_sure(self) -> int:
        """The last round that is known to start, found by doubling and then halving."""
        sure, unsure = 0, 1
        while self.counters and unsure <= _MOST_ROUNDS and self._is_sure_to_start(unsure):
            sure, unsure = unsure, 2 * unsure
        while sure < _MOST_ROUNDS and unsure - sure > 1:
            middle = (sure + unsure) // 2
            sure, unsure = (middle, unsure) if self._is_sure_to_start(middle) else (sure, middle)
        return sure
