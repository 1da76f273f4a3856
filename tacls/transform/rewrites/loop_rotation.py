"""Loop rotation: repeat the test at the bottom, so that no iteration jumps back to it.

Before:
    read i
    L1: if i >= 9 goto L2
        i = i + 1
        goto L1
    L2: print i
After:
    read i
    L1: if i >= 9 goto L2
    L3:
        i = i + 1
        if i < 9 goto L3
    L2: print i
"""

from collections.abc import Iterator
from typing import NamedTuple, Self

from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, loops_of
from tacls.represent.ir.edits import BLOCK_LABEL, Delete, Edit
from tacls.represent.ir.instructions import Kind
from tacls.transform.shared.opportunity import Opportunity, Rewrite
from tacls.transform.shared.placement import can_copy, copy_of, copy_of_block, goto, inserted, label_of

_LONGEST_TEST = 40


class Rotation(NamedTuple):
    test: int  # the block that is copied
    body: int  # the loop's header afterwards
    latches: list[int]
    edits: list[Edit]


def rotation_of(flow: Flow, loop: Loop) -> Rotation | None:
    graph, test = flow.graph, flow.graph.past_labels(loop.header)
    latches = [latch for latch in loop.latches if graph.last(latch).kind is Kind.GOTO]
    if not flow.can_restructure or not latches or graph.last(test).kind is not Kind.BRANCH:
        return None
    ends = [graph.destination(test, target) for target in graph.last(test).targets]
    copied = graph.body(test)
    if (ends[0] in loop.blocks) == (ends[1] in loop.blocks) or len(copied) > _LONGEST_TEST:
        return None
    if test != loop.header and test in flow.get(loops_of).back_edges:
        return None
    if not can_copy(flow, copied):
        return None
    body, out = ends if ends[0] in loop.blocks else ends[::-1]
    edits: list[Edit] = []
    for latch in latches:
        news, targets = copy_of_block(flow, test)[:-1], graph.last(test).targets
        one_way = None in targets
        if one_way:
            targets = tuple(label_of(flow, body, edits) if end == body else None for end in ends)
        news.append(copy_of(flow, copied[-1], targets))
        if one_way and graph.past_labels(graph.destination(latch, None)) != graph.past_labels(out):
            news.append(goto(label_of(flow, out, edits)))
        jump = graph.ranges[latch][-1]
        edits += [Delete(jump), *inserted(jump, news, BLOCK_LABEL + 2)]
    return Rotation(test, body, latches, list(dict.fromkeys(edits)))


class RotateLoop(Opportunity):
    def __init__(self, flow: Flow, rotation: Rotation) -> None:
        super().__init__(flow, flow.graph.ranges[rotation.test][-1])
        self.rotation = rotation

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        for loop in flow.get(loops_of).merged if flow.can_restructure else ():
            if rotation := flow.get(rotation_of, loop):
                yield cls(flow, rotation)

    def covers(self, index: int) -> bool:
        graph = self.flow.graph
        jumps = [graph.ranges[latch][-1] for latch in self.rotation.latches]
        return index in graph.ranges[self.rotation.test] or index in jumps

    def reason(self) -> str:
        return "Every iteration jumps back to the test at the top"

    def rewrites(self) -> Iterator[Rewrite]:
        yield Rewrite("Rotate the loop: test at the bottom", self.rotation.edits)
