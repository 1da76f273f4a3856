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
from typing import Self

from tacls.analyse.analyses.symbolic_analysis import AffineValues
from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, exits_of, loops_of
from tacls.represent.ir.edits import Repeat
from tacls.represent.ir.expressions import Named, subexpressions
from tacls.support import limits
from tacls.support.words import plural
from tacls.transform.shared.loop_copies import LoopCopies
from tacls.transform.shared.opportunity import Opportunity, Rewrite

_FACTORS = (4, 3, 2)


class Unroll(Opportunity):
    pass_name = "unroll"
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
        graph, loops = flow.graph, flow.get(loops_of).merged if flow.is_sound else []
        outer = {loop.parent for loop in loops}
        for loop in loops:
            exits = exits_of(flow, loop)
            runs = len(exits) == 1 and loop not in outer and flow.get(AffineValues).body_runs(loop)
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
        elif (copies := LoopCopies(flow, self.loop, self.index)).are_possible(self.is_complete):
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
