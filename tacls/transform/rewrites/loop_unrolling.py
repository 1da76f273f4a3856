"""Loop unrolling: write the body of a loop several times, without the tests whose outcome is known.

A short loop goes altogether. A longer one keeps one test for every few iterations.

Before:
    i = 0
    L1: print i
    i = i + 1
    if i < 2 goto L1
    print i
After:
    i = 0
    L1: print i
    i = i + 1
    print i
    i = i + 1
    print i
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Self

from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, exits_of, loops_of
from tacls.represent.ir.edits import AFTER_STATEMENT, Edit, Insert, New, Repeat, Retarget, fresh
from tacls.represent.ir.expressions import Named, subexpressions
from tacls.represent.ir.instructions import JUMPS, Kind
from tacls.support import limits
from tacls.support.words import plural
from tacls.transform.shared.inductions import trips_of
from tacls.transform.shared.opportunity import Opportunity, Rewrite
from tacls.transform.shared.placement import (
    can_copy,
    copy_of,
    copy_of_block,
    goto,
    inserted,
    label,
    label_of,
    replacing_with,
)

_FACTORS = (4, 3, 2)
Place = tuple[int, int]  # a copy, and a block in it. What lies outside the loop counts as copy 0


class Unroll(Opportunity):
    copies_code = True

    def __init__(self, flow: Flow, test: int, loop: Loop, runs: int) -> None:
        super().__init__(flow, test)
        self.loop = loop
        self.runs = runs  # of its body
        self._size = sum(flow.instrs[at].is_statement for block in loop.blocks for at in flow.graph.ranges[block])
        self.is_complete = runs * self._size <= limits.UNROLLED_STATEMENTS
        fitting = (each for each in _FACTORS if each * self._size <= limits.PARTLY_UNROLLED_STATEMENTS)
        self.times = runs if self.is_complete else next((each for each in fitting if runs % each == 0), 0)

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        graph, loops = flow.graph, flow.get(loops_of).merged if flow.can_move_code else []
        outer = {loop.parent for loop in loops}
        for loop in loops:
            exits = exits_of(flow, loop)
            trips = len(exits) == 1 and loop not in outer and trips_of(flow, loop)
            runs = trips and trips - (exits[0] not in loop.latches)  # a test at the top runs once more than the body
            if runs and (test := graph.ranges[exits[0]][-1]) not in flow.get(_resting_on_named_constants):
                found = cls(flow, test, loop, runs)
                yield from [found] if found.times else ()

    @property
    def growth(self) -> int:
        return (self.times - 1) * self._size

    def covers(self, index: int) -> bool:
        return index == self.index or index == self.flow.graph.ranges[self.loop.header].start

    def reason(self) -> str:
        return f"The body of this loop always runs {plural(self.runs, 'time')}"

    def rewrites(self) -> Iterator[Rewrite]:
        flow = self.flow
        title = "Unroll the loop " + ("completely" if self.is_complete else f"{self.times} times")
        if not flow.notation.jumps:
            yield Rewrite(title, [Repeat(self.index, self.times, not self.is_complete)])
        elif (copies := _LoopCopies(flow, self.loop, self.index)).are_possible(self.is_complete):
            yield Rewrite(title, copies.unrolled(self.times, self.is_complete))


def _resting_on_named_constants(flow: Flow) -> set[int]:
    """The instructions whose operands may come from one. A fix must still be right when it is given another value."""
    instrs, readers = flow.instrs, dict(flow.get(Mentions).reads)
    found = [
        index
        for index, instr in enumerate(instrs)
        if any(isinstance(part, Named) for arg in instr.args for part in subexpressions(arg))
    ]
    for index in found:
        found += readers.pop(instrs[index].dest or "", ())
    return set(found)


class _LoopCopies:
    """Copies of a loop's code, one after another, in a language with jumps. The loop's own text is the first."""

    def __init__(self, flow: Flow, loop: Loop, test: int) -> None:
        self._flow, self._graph, self._loop = flow, flow.graph, loop
        self._blocks = sorted(loop.blocks)
        self._test = flow.graph.block_of[test]  # the only block that leaves the loop
        ends = flow.graph.successors[self._test]
        self._stay, self._leave = sorted(ends, key=lambda block: block not in loop.blocks)
        self._edits: list[Edit] = []
        self._count = 0

    def are_possible(self, is_complete: bool) -> bool:
        """The loop must lie in one piece, from its header on, so that falling through means the same in a copy."""
        first, last = self._blocks[0], self._blocks[-1]
        is_whole = first == self._loop.header and last - first + 1 == len(self._blocks)
        # A test that stays in the first copy must not fall out of it, into the second.
        falls_out = self._test == last and self._graph.last(last).falls_through and last not in self._loop.latches
        statements = (at for block in self._blocks for at in self._graph.body(block))
        return is_whole and (is_complete or not falls_out) and can_copy(self._flow, statements)

    def unrolled(self, times: int, is_complete: bool) -> list[Edit]:
        """The loop ends in one copy. In the others, its test is known to stay."""
        tests_last = self._test in self._loop.latches
        self._count = times + (is_complete and not tests_last)
        final = self._count - 1 if is_complete or tests_last else 0
        places = [(copy, block) for copy in range(self._count) for block in self._blocks]
        if is_complete:
            last = self._before_the_test()
            places = [(copy, block) for copy, block in places if copy < final or block in last]
        news: list[New] = []
        for place, following in pairwise([*places, (0, self._graph.destination(self._blocks[-1], None))]):
            copy, block = place
            has_jump = self._graph.ends_in_jump(block)
            if block == self._test and (copy != final or is_complete):
                ending = self._going_to(self._target(copy, self._leave if copy == final else self._stay), following)
            else:
                ending = self._ending(place, following)
            if copy:
                body = copy_of_block(self._flow, block)
                news += [label(self._label(place)), *body[: len(body) - has_jump], *ending]
            elif has_jump:
                self._replace_jump(self._graph.ranges[block][-1], ending)
        added = (edit.new for edit in self._edits if isinstance(edit, Insert))
        named = {to for new in (*news, *added) for to in new.targets}
        named.update(to for edit in self._edits if isinstance(edit, Retarget) for to in edit.targets)
        news = [new for new in news if new.kind is not Kind.LABEL or new.name in named]
        stop = self._graph.ranges[self._blocks[-1]].stop
        return list(dict.fromkeys(self._edits + inserted(stop, news, AFTER_STATEMENT, -1)))

    def _before_the_test(self) -> set[int]:
        """The blocks that the last iteration may run."""
        found = [self._loop.header]
        for block in found:
            found += [each for each in self._graph.successors[block] if block != self._test and each not in found]
        return set(found)

    def _target(self, copy: int, block: int) -> Place:
        if block == self._loop.header:
            return (copy + 1) % self._count, block
        return (copy if block in self._loop.blocks else 0), block

    def _label(self, place: Place) -> str:
        return fresh(("unrolled", *place)) if place[0] else label_of(self._flow, place[1], self._edits)

    def _going_to(self, target: Place, following: Place) -> list[New]:
        return [] if target == following else [goto(self._label(target))]

    def _ending(self, place: Place, following: Place) -> list[New]:
        """A block's own jump, with its targets in the right copies."""
        (copy, block), graph = place, self._graph
        last = graph.last(block)
        if last.kind is Kind.GOTO:
            return self._going_to(self._target(copy, graph.successors[block][0]), following)
        if last.kind not in JUMPS:
            return []
        targets = tuple(to and self._label(self._target(copy, graph.destination(block, to))) for to in last.targets)
        return [copy_of(self._flow, graph.ranges[block][-1], targets)]

    def _replace_jump(self, index: int, ending: list[New]) -> None:
        if ending and ending[0].kind is self._flow.instrs[index].kind:
            self._edits.append(Retarget(index, ending[0].targets))
        else:
            self._edits += replacing_with(index, ending)
