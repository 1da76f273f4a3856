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
from tacls.represent.ir.edits import Edit
from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.instructions import JUMPS, Kind
from tacls.represent.ir.meanings import evaluate
from tacls.transform.shared.jumps import past_labels
from tacls.transform.shared.opportunity import Opportunity, Rewrite
from tacls.transform.shared.placement import at_end, goto, label_of, redirected


class ThreadJump(Opportunity):
    def __init__(self, flow: Flow, source: int, via: int, end: int) -> None:
        super().__init__(flow, flow.graph.ranges[source][-1])
        self.source, self.via, self.end = source, via, end

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        graph = flow.graph
        for source in graph.order if flow.can_restructure else ():
            last = graph.last(source)
            for target in last.targets if last.kind in JUMPS else (None,) if last.falls_through else ():
                via = graph.destination(source, target)
                if (target is None and last.kind in JUMPS) or is_hidden(target or ""):
                    continue
                end = flow.get(_forwarded).get(via) if target else None
                end = _decided(flow, source, via) if end is None else end
                if end is not None and end != via:
                    yield cls(flow, source, via, end)
                    break

    def reason(self) -> str:
        names = self.flow.graph.names
        return f"From here, {names[self.via]} always leads straight on to {names[self.end]}"

    def rewrites(self) -> Iterator[Rewrite]:
        edits: list[Edit] = []
        name = label_of(self.flow, self.end, edits)
        if self.flow.instrs[self.index].kind in JUMPS:
            edits.append(redirected(self.flow, self.source, {self.via: name}))
        else:
            edits += at_end(self.flow, self.source, [goto(name)])
        yield Rewrite(f"Jump straight to {self.flow.graph.names[self.end]}", edits)


def _only(flow: Flow, block: int, kind: Kind) -> bool:
    graph = flow.graph
    return block < graph.count and graph.last(block).kind is kind and len(graph.body(block)) == 1


def _forwarded(flow: Flow) -> dict[int, int | None]:
    """Where each block that only jumps ends up. None if that is an endless chain of jumps."""
    found: dict[int, int | None] = {}
    for first in range(flow.graph.count):
        chain, block = [], first
        while block not in found and _only(flow, code := past_labels(flow, block), Kind.GOTO):
            chain.append(block)
            found[block], block = None, flow.graph.successors[code][0]
        found |= dict.fromkeys(chain, found.get(block, block))
    return found


def _decided(flow: Flow, source: int, via: int) -> int | None:
    """Where a block that only branches goes, if what is known on this edge settles its test."""
    graph, code = flow.graph, past_labels(flow, via)
    if not _only(flow, code, Kind.BRANCH) or graph.last(source).kind is Kind.LABEL:
        return None
    branch = graph.last(code)
    test = evaluate(branch.args[0], flow.get(Certainties).at_end(source), flow.semantics)
    if test is None or any(is_hidden(target or "") for target in branch.targets):
        return None
    # Jumping past a loop's test would give the loop a second entry.
    if not flow.get(loops_of).back_edges.keys().isdisjoint(range(via, code + 1)) or not flow.get(loops_of).reducible:
        return None
    return graph.destination(code, branch.targets[test.value == 0])
