"""Node splitting: copy part of a cycle that has several entries, so that it becomes a natural loop.

Before:
    if ? goto L2
    L1: print 1
    L2: print 2
    if ? goto L1
    return
After:
    if ? goto L4
    L1: print 1
    L2: print 2
    if ? goto L1
    L3:
    return
    L4:
    print 2
    if ? goto L1
    goto L3
"""

from collections.abc import Iterator
from typing import Self

from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import loops_of
from tacls.represent.control_flow.node_splitting import Split, next_split
from tacls.represent.ir.edits import AFTER_JUMP, FALLING_THROUGH, Edit, Insert, New, fresh
from tacls.support import limits
from tacls.transform.shared.opportunity import Cost, Note, Opportunity, Rewrite, notes
from tacls.transform.shared.placement import can_copy, copy_of_block, goto, inserted, label, label_of, redirected


class SplitNodes(Opportunity):
    def __init__(self, flow: Flow, split: Split) -> None:
        super().__init__(flow, flow.graph.ranges[split.side_edges[0][1]].start)
        self.split = split

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        if flow.can_restructure:
            split = next_split(flow.graph.successors, flow.get(dominator_tree), flow.get(loops_of))
            yield from [cls(flow, split)] if split else ()

    def reason(self) -> str:
        names = self.flow.graph.names
        entries = f"{names[self.split.side_edges[0][1]]} and {names[self.split.header]}"
        return f"This cycle can be entered at both {entries}, so it is not a natural loop"

    def evidence(self) -> list[Note]:
        graph = self.flow.graph
        sources = (graph.ranges[source][-1] for source, _ in self.split.side_edges if source < graph.count)
        other = (graph.ranges[self.split.header].start, "the cycle is entered here")
        return [other, *notes(sources, "and at the side from here")]

    def rewrites(self) -> Iterator[Rewrite]:
        flow, graph, edits = self.flow, self.flow.graph, list[Edit]()
        if not all(can_copy(flow, graph.body(block)) for block in self.split.copied):
            return
        if sum(map(len, graph.successors)) + self.split.edges(graph.successors) > limits.SPLIT_EDGES:
            return
        names = {block: fresh(("copy", block)) for block in self.split.copied}
        for source in dict.fromkeys(source for source, _ in self.split.side_edges):
            if graph.ends_in_jump(source):
                edits.append(redirected(flow, source, names))
        for source, target in self.split.side_edges:
            if graph.falls_to(source, target):
                edits.append(Insert(graph.start_of(target), goto(names[target]), (FALLING_THROUGH,)))
        news = [new for block in self.split.copied for new in self._copy(block, names, edits)]
        gaps = [block for block in range(graph.count) if not graph.last(block).falls_through]
        if not gaps:
            news.insert(0, goto(label_of(flow, graph.exit, edits)))
        edits += inserted(graph.ranges[gaps[-1]].stop if gaps else len(flow.instrs), news, AFTER_JUMP)
        shown = ", ".join(graph.names[block] for block in self.split.copied[:4])
        title = f"Copy {shown}{', …' if len(names) > 4 else ''} to give the loop one entry"
        yield Rewrite(title, list(dict.fromkeys(edits)), Cost.MORE)

    def _copy(self, block: int, names: dict[int, str], edits: list[Edit]) -> list[New]:
        flow, graph = self.flow, self.flow.graph
        news = [label(names[block]), *copy_of_block(flow, block)]
        if graph.ends_in_jump(block):
            news[-1] = news[-1]._replace(targets=redirected(flow, block, names).targets)
        following = graph.destination(block, None)
        if graph.last(block).falls_through and following not in names:
            news.append(goto(label_of(flow, following, edits)))
        return news
