"""Partial redundancy elimination by lazy code motion.

Before:
    # inputs: b, c
    if ? goto L1
    a = b + c
    print a
    goto L2
    L1: print b
    L2: d = b + c
    print d
After:
    # inputs: b, c
    if ? goto L1
    t1 = b + c
    a = t1
    print a
    goto L2
    L1: print b
        t1 = b + c
    L2: d = t1
    print d
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.available_expressions import Available
from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.lazy_code_motion import Motion, SafelyBusy
from tacls.analyse.framework.analysis import members
from tacls.analyse.shared.expression_universe import Expressions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import first_events
from tacls.represent.ir.edits import Edit, New
from tacls.represent.ir.expressions import Op
from tacls.represent.ir.instructions import Kind
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite, notes
from tacls.transform.shared.placement import Edge, Placed, at_end, on_edges
from tacls.transform.shared.reuse import Sharing


class PartialRedundancy(Opportunity):
    expr: Op

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        if not flow.can_restructure:
            return
        expressions, motion = flow.get(Expressions), flow.get(Motion, SafelyBusy)
        for index, exprs in enumerate(expressions.at):
            if exprs and flow.get(Certainties).runs(index):
                latest = motion.latest(index)
                yield from (cls(flow, index, op) for op in exprs if not latest >> expressions.position[op] & 1)

    def reason(self) -> str:
        return f"{self.show()} is already computed on some paths to here"

    def evidence(self) -> list[Note]:
        flow, available = self.flow, self.flow.get(Available)
        position = available.expressions.position[self.expr]
        events = available.events(position)
        hits = (hit.event for hit in first_events(flow.graph, self.index, events, forward=False))
        computing = (at for at in hits if at is not None and available.gen_kill(at)[0] >> position & 1)
        return notes(computing, f"{self.show()} is computed here")

    def rewrites(self) -> Iterator[Rewrite]:
        return iter(self.flow.get(_rewrites, self.expr))


class _Insertions:
    """Step 8 of algorithm 9.36: compute an expression where it is both latest and used afterwards."""

    def __init__(self, flow: Flow) -> None:
        motion, graph = flow.get(Motion, SafelyBusy), flow.graph
        self.statements: dict[int, list[int]] = {}  # by the expression's position
        self.edges: dict[int, list[Edge]] = {}
        for block in (graph.entry, *graph.order):
            for index in graph.ranges[block] if block < graph.count else ():
                for position in members(motion.latest(index) & motion.used.after(index)):
                    self.statements.setdefault(position, []).append(index)
            for target in graph.successors[block]:
                for position in members(motion.latest_on(block, target) & motion.used.ins[target]):
                    self.edges.setdefault(position, []).append((block, target))


def _rewrites(flow: Flow, expr: Op) -> list[Rewrite]:
    expressions, motion, graph = flow.get(Expressions), flow.get(Motion, SafelyBusy), flow.graph
    position, insertions = expressions.position[expr], flow.get(_Insertions)
    computations = [at for at in expressions.computations[expr] if graph.is_reachable(graph.block_of[at])]
    statements, edges = insertions.statements.get(position, []), insertions.edges.get(position, [])
    origins = [at for at in statements if at in computations]
    # The others are empty statements that stand in for the edge out of their block.
    ends = [graph.block_of[at] for at in statements if at not in computations]
    if any(graph.last(block).kind not in (Kind.GOTO, Kind.NOP, Kind.LABEL) for block in ends):
        return []
    sites = [at for at in computations if at in origins or not motion.latest(at) >> position & 1]

    def place(new: New) -> Placed | None:
        placed = on_edges(flow, edges, [new], position)
        edits: list[Edit] = [edit for block in ends for edit in at_end(flow, block, [new], position)]
        return placed and Placed(placed.edits + edits, placed.adds_jump)

    targets = [target for _, target in edges] + [graph.successors[block][0] for block in ends]
    landings = [flow.graph.start_of(target) for target in targets]
    sharing = Sharing(flow, expr, sites, origins, place if landings else None, landings)
    return list(sharing.rewrites(f"Compute {flow.function.show(expr, sites[0])} once on each path", expr))
