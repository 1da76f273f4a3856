"""What tables and hovers need from any analysis, however it was solved."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Generic

from tacls.analyse.framework.analysis import Analysis, BitAnalysis, Described, Fact, T
from tacls.represent.control_flow.flow import Flow

Facts = Sequence[Fact]


def gained_and_lost(before: Facts, after: Facts) -> tuple[Facts, Facts]:
    known, kept = set(before), set(after)
    return [fact for fact in after if fact not in known], [fact for fact in before if fact not in kept]


class Result(Described, ABC):
    rests_on: ClassVar[type[BitAnalysis] | None] = None  # the equations whose solution it is read off
    flow: Flow
    bit_analysis: BitAnalysis | None = None  # has the universe, where the facts are sets

    @abstractmethod
    def around(self, indexes: range) -> tuple[Facts, Facts]:
        """IN and OUT of a run of instructions within one block."""

    def gen_kill(self, indexes: range) -> tuple[Facts, Facts]:
        """Where an analysis has no GEN and KILL sets: what the instructions add and remove."""
        return gained_and_lost(*self.around(indexes))


class Chains(Result):
    """Sets that are read off another analysis. A row has them in IN if that is forward, and otherwise in OUT."""

    bit_analysis: BitAnalysis

    @abstractmethod
    def chain_of(self, index: int) -> int: ...

    def around(self, indexes: range) -> tuple[Facts, Facts]:
        found = 0
        for index in indexes:
            found |= self.chain_of(index)
        facts = self.bit_analysis.facts(found)
        return (facts, []) if self.forward else ([], facts)

    def gen_kill(self, indexes: range) -> tuple[Facts, Facts]:
        return [], []


class Solution(Result, Generic[T]):
    """Only the values at the edges of blocks are stored. Those inside are replayed."""

    def __init__(self, analysis: Analysis[T], met: list[T], transferred: list[T]) -> None:
        self.analysis = analysis
        self.flow = analysis.flow
        self.bit_analysis = analysis if isinstance(analysis, BitAnalysis) else None
        self.ins, self.outs = (met, transferred) if analysis.forward else (transferred, met)
        self._points: dict[int, list[T]] = {}

    def points(self, block: int) -> list[T]:
        """The value before each instruction of the block, and after the last."""
        points = self._points.get(block)
        if points is None:
            analysis, indexes = self.analysis, self.flow.graph.ranges[block]
            points = [self.ins[block] if analysis.forward else self.outs[block]]
            for index in indexes if analysis.forward else reversed(indexes):
                points.append(analysis.transfer(index, points[-1]))
            points = self._points[block] = points if analysis.forward else points[::-1]
        return points

    def before(self, index: int) -> T:
        block = self.flow.graph.block_of[index]
        return self.points(block)[index - self.flow.graph.ranges[block].start]

    def after(self, index: int) -> T:
        block = self.flow.graph.block_of[index]
        return self.points(block)[index + 1 - self.flow.graph.ranges[block].start]

    def at(self, index: int, after: bool) -> T:
        return self.after(index) if after else self.before(index)

    def values(self, indexes: range) -> tuple[T, T]:
        block = self.flow.graph.block_of[indexes.start]
        if indexes == self.flow.graph.ranges[block]:
            return self.ins[block], self.outs[block]
        return self.before(indexes.start), self.after(indexes[-1])

    def around(self, indexes: range) -> tuple[Facts, Facts]:
        before, after = self.values(indexes)
        return self.analysis.facts(before), self.analysis.facts(after)

    def gen_kill(self, indexes: range) -> tuple[Facts, Facts]:
        if isinstance(self.analysis, BitAnalysis):
            gen, kill = self.analysis.table_entry(indexes)
            return self.analysis.facts(gen), self.analysis.facts(kill)
        added, removed = super().gen_kill(indexes)
        return (added, removed) if self.analysis.forward else (removed, added)
