"""Simplifies a branch that the ranges of its variables decide.

Before:
    read n
    if n < 10 goto L1
    if n < 0 goto L1
    print n
    L1: print 0
After:
    read n
    if n < 10 goto L1
    print n
    L1: print 0
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.queries.ranges import RangeOutcomes
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Op, source_name
from tacls.represent.ir.operators import NEGATED
from tacls.support.words import listed, shortened
from tacls.transform.rewrites.branch_folding import ConstantBranch
from tacls.transform.shared.evidence import is_in, range_evidence, ranges_at
from tacls.transform.shared.opportunity import Note


class RangeBranch(ConstantBranch):
    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        for index, outcome in flow.get(RangeOutcomes).by_ranges.items():
            if flow.instrs[index].range:
                yield cls(flow, index, outcome)

    def reason(self) -> str:
        return f"{super().reason()}: {deciding_ranges(self.flow, self.index)}"

    def evidence(self) -> list[Note]:
        ranges = self.flow.get(RangeOutcomes).ranges
        assert ranges
        return range_evidence(ranges, self.index, self.expr or "") or [
            (self.index, deciding_ranges(self.flow, self.index))
        ]


def deciding_ranges(flow: Flow, index: int) -> str:
    """Such as "i is in [0, 9]". An operation such as `x % 2` has a range although its variable has none."""
    ranges, instr = flow.get(RangeOutcomes).ranges, flow.instrs[index]
    assert ranges and ranges.solved
    test, values, bounds = instr.args[0], ranges.analysis.values, ranges.solved.before(index) or {}
    named = {source_name(name): interval for name, interval in ranges_at(ranges, index, test).items()}
    for side in test.args if isinstance(test, Op) else ():
        interval = values.of(side, bounds)
        if isinstance(side, Op) and instr.place(side) and interval and interval != values.everything:
            named[shortened(flow.function.show(side, index))] = interval
    if not named:
        parts = {"the value tested": test}
        if isinstance(test, Op) and test.op in NEGATED:
            parts = {"the left side": test.args[0], "the right side": test.args[1]}
        named = {words: values.of(part, bounds) or values.everything for words, part in parts.items()}
    return listed([f"{name} {is_in(flow, interval)}" for name, interval in named.items()])
