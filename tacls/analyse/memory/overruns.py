"""The accesses that are sure to lie outside their array.

Either no value of the index fits, or a loop is sure to get to a round in which none does and the access runs.
Only warnings rest on this, so it may use the values of named constants.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from tacls.analyse.analyses.interval_widening import opening_run
from tacls.analyse.memory.array_accesses import Access, array_accesses
from tacls.analyse.memory.loop_rounds import Rounds
from tacls.analyse.queries.induction_variables import integer_at
from tacls.analyse.queries.ranges import Ranges, TooMuchWork
from tacls.analyse.shared.bounded_variables import worth_following
from tacls.analyse.shared.interval_arithmetic import Interval
from tacls.analyse.shared.interval_values import Bounds, merged
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, loops_of
from tacls.represent.ir.expressions import variables

_MOST_LOOPS = 3  # around an access, whose rounds are tried together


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
