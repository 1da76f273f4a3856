"""Partial dead code elimination: move an assignment into the only arm of a branch that needs it.

Before:
    read a
    x = a * a
    if a goto L1
    return
    L1: print x
After:
    read a
    if a goto L1
    return
    L1: x = a * a
        print x
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.live_variables import phi_reads
from tacls.analyse.queries.webs import Webs
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import AFTER_STATEMENT, Delete
from tacls.represent.ir.instructions import Kind
from tacls.transform.shared.opportunity import Opportunity, Rewrite
from tacls.transform.shared.placement import copy_of, inserted


class Sink(Opportunity):
    def __init__(self, flow: Flow, index: int, arm: int) -> None:
        super().__init__(flow, index)
        self.arm = arm

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        graph, effects = flow.graph, flow.get(Effects)
        for block in graph.order if flow.can_restructure else ():
            arms, written = graph.successors[block], set[str]()
            read = {name for arm in arms for name in phi_reads(flow, block, arm)}
            for index in reversed(graph.ranges[block]) if len(arms) > 1 else ():
                instr, webs = flow.instrs[index], flow.get(Webs)
                name = instr.dest or ""
                movable = instr.kind is Kind.ASSIGN and instr.can_be_copied and webs.is_plain(name)
                if movable and name not in read and written.isdisjoint([name, *effects.inputs_of(instr.args[0])]):
                    needing = [arm for arm in arms if webs.is_live_entering(name, arm)]
                    if len(needing) == 1 and needing[0] != graph.exit and graph.predecessors[needing[0]] == [block]:
                        yield cls(flow, index, needing[0])
                read.update(instr.reads)
                written.update(effects.writes(index))

    def reason(self) -> str:
        return f"{self.flow.instrs[self.index].dest} is live in only one arm of the branch"

    def rewrites(self) -> Iterator[Rewrite]:
        flow = self.flow
        start = flow.graph.body(self.arm).start + len(flow.graph.phis.get(self.arm, ()))
        edits = inserted(start, [copy_of(flow, self.index)], AFTER_STATEMENT, self.index)
        title = f"Move the assignment to {flow.instrs[self.index].dest} into {flow.graph.names[self.arm]}"
        yield Rewrite(title, [*edits, Delete(self.index)])
