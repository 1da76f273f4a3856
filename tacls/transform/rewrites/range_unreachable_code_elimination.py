"""Removes a stretch of code that lies behind a test that the ranges of its variables decide.

Before:
    read n
    if n < 10 goto L1
    if n > 0 goto L1
    print n
    L1: print 0
After:
    read n
    if n < 10 goto L1
    goto L1
    L1: print 0
"""

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.queries.ranges import RangeOutcomes
from tacls.represent.control_flow.flow import Flow
from tacls.transform.rewrites.range_branch_folding import RangeBranch, deciding_ranges
from tacls.transform.rewrites.unreachable_code_elimination import Unreachable
from tacls.transform.shared.opportunity import Note


class RangeUnreachable(Unreachable):
    @classmethod
    def _knowledge(cls, flow: Flow) -> RangeOutcomes:
        return flow.get(RangeOutcomes)

    @classmethod
    def _kept(cls, flow: Flow) -> list[bool]:
        """What constants alone cut off is left to `Unreachable`."""
        pairs = zip(flow.get(RangeOutcomes).reached, flow.get(Certainties).reached, strict=True)
        return [by_ranges or not by_constants for by_ranges, by_constants in pairs]

    def _deciding_guard(self) -> RangeBranch | None:
        outcomes = self.flow.get(RangeOutcomes).by_ranges
        return next((RangeBranch(self.flow, at, outcomes[at]) for at in self._guards if at in outcomes), None)

    def reason(self) -> str:
        guard = self._deciding_guard()
        if guard is None:
            return "This code never runs: it is reached only from code that never runs"
        verdict = f"is always {'true' if guard.outcome else 'false'}"
        return f"This code never runs: {deciding_ranges(self.flow, guard.index)}, so the condition before it {verdict}"

    def evidence(self) -> list[Note]:
        guard = self._deciding_guard()
        return super().evidence() + (guard.evidence() if guard else [])
