"""The accesses that are sure to lie outside their array.

Either no value of the index fits, or a loop is sure to get to a round in which none does and the access runs.
An interval says only which values a variable may have. `Rounds` says which it really gets: a counter that starts at 0
and grows by 1 gets to 10 if nothing can leave the loop while the counter is in [0, 9].

Only warnings rest on this, so it may use the values of named constants.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from tacls.analyse.analyses.intervals import Bounds, changed_in, merged
from tacls.analyse.lattices.interval import Interval, on_true_values, spanning
from tacls.analyse.memory.array_accesses import array_accesses
from tacls.analyse.memory.subscripts import Access
from tacls.analyse.queries.induction_variables import integer_at
from tacls.analyse.queries.ranges import Ranges, TooMuchWork, worth_following
from tacls.analyse.shared.call_summary import Effect, Returns
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.loop_parts import opening_run, runs_once_a_round, writes_in
from tacls.analyse.shared.recent_definitions import recent_definitions, unfolded
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, loops_of
from tacls.represent.ir.expressions import Op, variables
from tacls.represent.ir.instructions import DECAF_RUNTIME, NOT_UNDERSTOOD, Kind
from tacls.represent.ir.library import CALL_BACK, LIBRARY, NEVER_RETURN
from tacls.represent.ir.operators import ADD, SUB
from tacls.support.caching import Memo, lazy

_MOST_LOOPS = 3  # around an access, whose rounds are tried together
_MOST_ROUNDS = 1 << 24
_RETURNING = frozenset({*LIBRARY, *DECAF_RUNTIME}) - NEVER_RETURN - CALL_BACK - {"assert"}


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
        if not runs_once_a_round(flow, loop, flow.graph.block_of[writes[0]]):
            return None
        definitions = {other: expr for other, expr in flow.get(recent_definitions, writes[0]).items() if other != name}
        value = unfolded(flow.instrs[writes[0]].args[0], definitions)
        bounds = solved.before(writes[0]) if solved else None
        if not isinstance(value, Op) or (op := on_true_values(value.op.wrapping)) not in (ADD, SUB) or bounds is None:
            return None
        for counter, added in (value.args, value.args[::-1])[: 1 + (op is ADD)]:
            amount = self._ranges.analysis.values.of(added, bounds)
            if unfolded(counter, definitions) == name and amount and amount.only_value:
                step = amount.low if op is ADD else -amount.low
                return None if step < 0 and value.op.type.is_unsigned else step  # it wraps at 0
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
        sure, too_far = 0, 1
        while self.counters and too_far <= _MOST_ROUNDS and self._is_sure_to_start(too_far):
            sure, too_far = too_far, 2 * too_far
        while sure < _MOST_ROUNDS and too_far - sure > 1:
            middle = (sure + too_far) // 2
            sure, too_far = (middle, too_far) if self._is_sure_to_start(middle) else (sure, middle)
        return sure


class Turn(NamedTuple):
    """A round of a loop, with the value that each of its counters starts that round with."""

    loop: Loop
    number: int
    counters: dict[str, int]


class Overrun(NamedTuple):
    access: Access
    interval: Interval  # of the index
    ranges: Ranges
    turns: tuple[Turn, ...] = ()  # outermost first; none if the access is wrong whenever it runs


def overruns(flow: Flow) -> list[Overrun]:
    def is_constant_and_fits(access: Access) -> bool:
        value = integer_at(flow, access.subscript, access.at)
        return value is not None and 0 <= value < access.array.size

    accesses = [access for access in flow.get(array_accesses) if not is_constant_and_fits(access)]
    found: list[Overrun] = []
    if accesses:
        followed = worth_following(flow, (name for access in accesses for name in variables(access.subscript)))
        with suppress(TooMuchWork):  # what has been found by then still holds
            for overrun in _Search(flow, flow.get(Ranges, followed, True)).among(accesses):
                found.append(overrun)
    return found


def _fitting(access: Access) -> Interval:
    return Interval(0, access.array.size - 1)


class _Search:
    def __init__(self, flow: Flow, ranges: Ranges) -> None:
        self._flow, self._ranges = flow, ranges
        self._rounds: dict[tuple[Loop, frozenset[tuple[str, Interval]]], Rounds] = {}

    def among(self, accesses: list[Access]) -> Iterator[Overrun]:
        solved, in_doubt = self._ranges.solved, []
        for access in accesses if solved else ():
            index = self._index(access, solved.before(access.at) if solved else None)
            if index and not index.overlap(_fitting(access)):
                yield Overrun(access, index, self._ranges)
            elif index and not _fitting(access).covers(index):
                in_doubt.append(access)
        yield from filter(None, map(self._in_some_round, in_doubt))

    def _index(self, access: Access, bounds: Bounds | None) -> Interval | None:
        return None if bounds is None else self._ranges.analysis.values.of(access.subscript, bounds)

    def _in_some_round(self, access: Access) -> Overrun | None:
        loops = self._flow.get(loops_of)
        innermost = loops.innermost.get(self._flow.graph.block_of[access.at]) if loops.reducible else None
        around = innermost.outward()[:_MOST_LOOPS] if innermost else []
        for count, outermost in enumerate(around, 1):
            entering = self._entering(outermost)
            if entering is not None and (found := self._in_nest(access, around[:count], entering, True)):
                return found
        return None

    def _entering(self, loop: Loop) -> Bounds | None:
        solved, bounds = self._ranges.solved, None
        assert solved
        for source in self._flow.graph.predecessors[loop.header]:
            if source not in loop.blocks:
                bounds = merged(bounds, solved.analysis.edge(source, loop.header, solved.outs[source]))
        return bounds

    def _in_nest(self, access: Access, nest: list[Loop], entering: Bounds, is_outermost: bool) -> Overrun | None:
        """An index that moves one way is at its worst in the first round or the last. That may only make the test."""
        key = nest[-1], frozenset(entering.items())
        rounds = self._rounds.get(key) or self._rounds.setdefault(key, Rounds(self._ranges, nest[-1], entering))
        # A mistake in the first round shows whenever the body runs at all.
        first_test = self._flow.graph.block_of[opening_run(self._flow, nest[-1])[-1]] if is_outermost else None
        if found := self._in_round(access, nest, rounds, 0, first_test):
            return found
        for number in (rounds.last_sure - 1, rounds.last_sure):
            if number > 0 and (found := self._in_round(access, nest, rounds, number)):
                return self._earliest(found, nest, rounds) if len(nest) == 1 else found
        return None

    def _earliest(self, found: Overrun, nest: list[Loop], rounds: Rounds) -> Overrun:
        """A run stops at its first bad index, so that is the one to tell of."""
        good = 0
        while (bad := found.turns[0].number) - good > 1:
            earlier = self._in_round(found.access, nest, rounds, middle := (good + bad) // 2)
            good, found = (good, earlier) if earlier else (middle, found)
        return found

    def _in_round(
        self, access: Access, nest: list[Loop], rounds: Rounds, number: int, passed_test: int | None = None
    ) -> Overrun | None:
        (*inner, loop), round = nest, rounds.numbered[number]
        if not round.must_reach(self._flow.graph.ranges[inner[-1].header].start if inner else access.at, passed_test):
            return None
        if inner:
            found = self._in_nest(access, inner, round.entering[inner[-1].header], False)
        else:
            index = self._index(access, round.before(access.at))
            found = Overrun(access, index, self._ranges) if index and not index.overlap(_fitting(access)) else None
        counters = {name: start + number * step for name, (start, step) in rounds.counters.items()}
        return found and found._replace(turns=(Turn(loop, number, counters), *found.turns))
