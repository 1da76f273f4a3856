"""Code hoisting: compute a very busy expression once, before the branch, instead of in each arm.

Before:
    # inputs: a, b
    if a goto L1
    x = a + b
    return x
    L1: y = a + b
    print y
After:
    # inputs: a, b
    t1 = a + b
    if a goto L1
    x = t1
    return x
    L1: y = t1
    print y
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.available_expressions import Available
from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.lazy_code_motion import SafelyBusy
from tacls.analyse.framework.analysis import members
from tacls.analyse.shared.expression_universe import Expressions
from tacls.analyse.shared.variables import within
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Op
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite, notes
from tacls.transform.shared.placement import Placed, at_end
from tacls.transform.shared.reuse import Sharing

_MOST_BLOCKS = 30  # between the branch and the computations


class Hoist(Opportunity):
    expr: Op

    def __init__(self, flow: Flow, index: int, expr: Op, sites: list[int]) -> None:
        super().__init__(flow, index, expr)
        self.sites = sites

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        graph, expressions = flow.graph, flow.get(Expressions)
        repeated = sum(1 << at for at, found in enumerate(expressions.computations.values()) if len(found) > 1)
        for block in graph.order if flow.can_move_code and repeated else ():
            if len(graph.successors[block]) > 1 and flow.get(Certainties).reached[block]:
                busy = solution(flow, SafelyBusy).outs[block] & repeated
                for position in members(busy and busy & ~solution(flow, Available).outs[block]):
                    expr = expressions.universe[position]
                    sites = _sites(flow, block, expressions.computations[expr])
                    if len(sites) > 1:
                        yield cls(flow, graph.ranges[block][-1], expr, sites)

    def covers(self, index: int) -> bool:
        return index == self.index or index in self.sites

    def reason(self) -> str:
        return f"{self.show()} is very busy here: every path computes it before an operand changes"

    def evidence(self) -> list[Note]:
        return notes(self.sites, f"{self.show()} is computed here")

    def rewrites(self) -> Iterator[Rewrite]:
        flow, block = self.flow, self.flow.graph.block_of[self.index]
        order = flow.get(Expressions).position[self.expr]
        sharing = Sharing(
            flow, self.expr, self.sites, (), lambda new: Placed(at_end(flow, block, [new], order)), [self.index]
        )
        yield from sharing.rewrites(f"Hoist {self.show()} above the branch", (self.expr, block))


def _sites(flow: Flow, top: int, computations: list[int]) -> list[int]:
    """The first computation on each path from the block, if they can be reached in no other way."""
    graph, sites = flow.graph, []
    passed, seen, pending = {top}, {top}, list(graph.successors[top])
    while pending:
        block = pending.pop()
        if block in (top, graph.exit) or len(seen) > _MOST_BLOCKS:
            return []
        if block not in seen:
            seen.add(block)
            if found := within(computations, graph.ranges[block].start, graph.ranges[block].stop):
                sites.append(found[0])
            else:
                passed.add(block)
                pending += graph.successors[block]
    sources = (source for block in seen - {top} for source in graph.predecessors[block])
    return sorted(sites) if all(source in passed or not graph.is_reachable(source) for source in sources) else []
