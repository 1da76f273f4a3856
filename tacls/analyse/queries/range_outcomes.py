"""The branches that intervals decide, and the code that they cut off. No value of a named constant is relied on."""

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.queries.ranges import Ranges, is_small_enough
from tacls.analyse.shared.bounded_variables import branches, worth_following
from tacls.analyse.shared.interval_values import Bounds
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.graph import DepthFirst
from tacls.represent.ir.expressions import may_fault


class RangeOutcomes:
    """`outcomes` and `reached` are those of `Certainties`, with what intervals add."""

    def __init__(self, flow: Flow) -> None:
        certainties, graph = flow.get(Certainties), flow.graph
        self.outcomes, self.reached = certainties.outcomes, certainties.reached
        self.by_ranges: dict[int, bool] = {}  # the outcomes that constants alone do not give
        self.ranges: Ranges | None = None
        tests = [index for index in branches(flow) if index not in self.outcomes] if is_small_enough(flow) else []
        followed = flow.get(worth_following) if tests and not flow.broken else None
        if not followed:
            return
        self.ranges = flow.get(Ranges, followed, False)
        if found := {index: outcome for index in tests if (outcome := self._outcome(flow, index)) is not None}:
            self.outcomes, edges = self.outcomes | found, list(graph.successors)
            for index, outcome in self.outcomes.items():
                block = graph.block_of[index]
                edges[block] = [graph.destination(block, flow.instrs[index].targets[not outcome])]
            visited = DepthFirst(edges, graph.entry).number
            self.reached = [block in visited for block in range(graph.count)]
            self.by_ranges = {index: found[index] for index in found if graph.block_of[index] in visited}

    def _outcome(self, flow: Flow, index: int) -> bool | None:
        assert self.ranges
        bounds = self.ranges.solved.outs[flow.graph.block_of[index]] if self.ranges.solved else None
        if bounds is None:
            return None
        possible = [outcome for outcome in (True, False) if self._can_be(index, outcome, bounds)]
        # A test that may stop the run has to stay.
        return possible[0] if len(possible) == 1 and not may_fault(flow.instrs[index].args[0]) else None

    def _can_be(self, index: int, outcome: bool, bounds: Bounds) -> bool:
        assert self.ranges
        return self.ranges.analysis.conditions[index].assumed(outcome, bounds) is not None
