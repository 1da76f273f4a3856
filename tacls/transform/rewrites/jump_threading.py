"""Jump threading: go straight to where a jump would end up.

Before:
    read x
    if x goto L1
    print 1
    return
    L1: goto L2
    print 2
    L2: print 3
After:
    read x
    if x goto L2
    print 1
    return
    L1: goto L2
    print 2
    L2: print 3
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import loops_of
from tacls.represent.control_flow.mending import marks
from tacls.represent.ir.edits import Edit
from tacls.represent.ir.expressions import is_hidden, substituted
from tacls.represent.ir.instructions import JUMPS, Kind
from tacls.represent.ir.meanings import evaluate
from tacls.transform.shared.opportunity import Opportunity, Rewrite
from tacls.transform.shared.placement import Edge, at_end, copy_of, goto, label_of, redirected


class ThreadJump(Opportunity):
    def __init__(self, flow: Flow, source: int, via: int, edge: Edge) -> None:
        """`edge` is the last of those that the jump would go on along."""
        super().__init__(flow, flow.graph.ranges[source][-1])
        self.source, self.via, (self.skipped, self.end) = source, via, edge

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        graph = flow.graph
        for source in graph.order if flow.can_restructure else ():
            last = graph.last(source)
            for target in last.targets if last.kind in JUMPS else (None,) if last.falls_through else ():
                via = graph.destination(source, target)
                if (target is None and last.kind in JUMPS) or is_hidden(target or ""):
                    continue
                edge = (flow.get(_forwarded).get(via) if target else None) or _decided(flow, source, via)
                if edge is None or edge[1] == via:
                    continue
                if edge[1] in graph.phis and edge[1] in graph.successors[source]:
                    continue  # its φ-functions tell the two ways apart
                yield cls(flow, source, via, edge)
                break

    def reason(self) -> str:
        names = self.flow.graph.names
        return f"From here, {names[self.via]} always leads straight on to {names[self.end]}"

    def rewrites(self) -> Iterator[Rewrite]:
        flow, edits = self.flow, list[Edit]()
        name = label_of(flow, self.end, edits)
        news = [copy_of(flow, index) for index in flow.graph.phis.get(self.skipped, ())]
        news += [mark for mark in marks(flow, self.skipped) if mark.edge == (self.skipped, self.end)]
        if flow.graph.ends_in_jump(self.source):
            edits.append(redirected(flow, self.source, {self.via: name}))
        else:
            news.append(goto(name))
        edits += at_end(flow, self.source, news)
        yield Rewrite(f"Jump straight to {self.flow.graph.names[self.end]}", edits)


def _only_jumps(flow: Flow, block: int) -> bool:
    graph = flow.graph
    return block < graph.count and graph.last(block).kind is Kind.GOTO and len(graph.body(block)) == 1


def _forwarded(flow: Flow) -> dict[int, Edge | None]:
    """The last edge of the chain of jumps that starts at a block. None if the chain is endless."""
    found: dict[int, Edge | None] = {}
    for first in range(flow.graph.count):
        chain, block, edge = [], first, None
        while block not in found and _only_jumps(flow, code := flow.graph.past_labels(block)):
            chain.append(block)
            found[block], block = None, flow.graph.successors[code][0]
            edge = code, block
        found |= dict.fromkeys(chain, found.get(block, edge))
    return found


def _decided(flow: Flow, source: int, via: int) -> Edge | None:
    """The way out of a block that only branches, if what is known on this edge settles its test."""
    graph, code = flow.graph, flow.graph.past_labels(via)
    if code == graph.exit or graph.last(code).kind is not Kind.BRANCH or graph.last(source).kind is Kind.LABEL:
        return None
    branch, phis = graph.last(code), graph.phis.get(code, [])
    if len(graph.body(code)) > len(phis) + 1:
        return None
    if phis and len(graph.successors[source]) > 1:  # copies of them would run on the other edge too
        return None
    operands = {flow.instrs[phi].dest or "": operand for phi, operand in graph.phi_inputs(source, code)}
    test = evaluate(substituted(branch.args[0], operands), flow.get(Certainties).at_end(source), flow.semantics)
    if test is None or any(is_hidden(target or "") for target in branch.targets):
        return None
    # Jumping past a loop's test would give the loop a second entry.
    if not flow.get(loops_of).back_edges.keys().isdisjoint(range(via, code + 1)) or not flow.get(loops_of).reducible:
        return None
    return code, graph.destination(code, branch.targets[test.value == 0])
