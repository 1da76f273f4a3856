"""Inlining: put a copy of a function's body in the place of a call. The copied names start with the function's.

Before:
    func square(x)
        y = x * x
        return y
    end
    read a
    b = square(a)
    print b
After:
    func square(x)
        y = x * x
        return y
    end
    read a
    square_x = a
    square_y = square_x * square_x
    b = square_y
    print b
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.webs import Webs
from tacls.analyse.calls.call_graph import CallGraph
from tacls.analyse.calls.whole_file import WholeFile
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.graph import DepthFirst
from tacls.represent.ir.edits import Delete
from tacls.represent.ir.instructions import Kind
from tacls.support import limits
from tacls.support.words import plural
from tacls.transform.shared.arguments import Arguments, arguments_of
from tacls.transform.shared.callees import Callee, is_fully_known, statement_count
from tacls.transform.shared.inlined_body import InlinedBody
from tacls.transform.shared.inlined_source import structured_ways
from tacls.transform.shared.opportunity import Cost, Opportunity, Rewrite
from tacls.transform.shared.placement import BLOCK_LABEL, inserted


class Inline(Opportunity):
    pass_name = "inline"
    copies_code = True

    def __init__(self, flow: Flow, index: int, callee: Callee, arguments: Arguments) -> None:
        super().__init__(flow, index)
        self.callee = callee
        self.arguments = arguments

    @classmethod
    def find(cls, flow: Flow) -> tuple[()]:
        """A function alone does not have the code of those that it calls."""
        return ()

    @classmethod
    def find_in(cls, document: WholeFile, flow: Flow) -> Iterator[Self]:
        if Kind.CALL not in flow.function.kinds or document.program.errors or not is_fully_known(flow):
            return
        units = document.get(CallGraph).units
        for index in flow.function.indexes(Kind.CALL):
            unit = units.get(flow.instrs[index].name)
            if unit and len(unit.function.instrs) <= limits.INLINED_STATEMENTS and flow.get(Certainties).runs(index):
                callee = document.flow(unit).get(Callee)
                arguments = callee.is_ordinary and arguments_of(flow, index, unit.function)
                if arguments and (found := cls(flow, index, callee, arguments))._keeps_its_meaning():
                    yield found

    @property
    def growth(self) -> int:
        return self.callee.flow.get(statement_count)

    @property
    def _result(self) -> str | None:
        """Where the value goes, if anything reads it."""
        flow, dest = self.flow, self.flow.instrs[self.index].dest
        is_dead = dest and flow.get(Webs).is_plain(dest) and not flow.get(Webs).is_live_after(dest, self.index)
        return None if is_dead and flow.notation.jumps else dest

    def _keeps_its_meaning(self) -> bool:
        callee, caller = self.callee, self.flow.function
        if callee.function.statics or (self._result and not callee.always_gives_a_value):
            return False
        # A run that halts in a callee ends without printing the outputs.
        if Kind.HALT in callee.function.kinds and (caller.outputs or caller.open_ended):
            return False
        return not self.flow.notation.jumps or self._can_be_copied()

    def _can_be_copied(self) -> bool:
        callee, flow, call = self.callee, self.flow, self.flow.instrs[self.index]
        storage = flow.get(Effects).storage
        own = {*flow.function.names, *storage.addressed} - flow.function.globals - storage.outside
        if not own.isdisjoint(callee.outer) or not call.can_be_copied or (call.dest and not call.dest_range):
            return False
        if callee.in_memory and _may_run_twice(flow, self.index):  # the second run would find the first one's cells
            return False
        return callee.is_plain_code

    def covers(self, index: int) -> bool:
        return index == self.index or index in self.arguments.pushes

    def reason(self) -> str:
        name = self.callee.function.name
        return f"{name} has {plural(self.growth, 'statement')}, and a copy of them needs no call and no return"

    def rewrites(self) -> Iterator[Rewrite]:
        flow, title = self.flow, f"Inline the call to {self.callee.function.name}"
        if not flow.notation.jumps:
            yield from structured_ways(flow, self.index, self.callee, title)
            return
        for thrifty in (False, True):
            body = InlinedBody(flow, self.index, self.callee, self.arguments, self._result, thrifty)
            edits = [
                *inserted(self.index, body.news, BLOCK_LABEL + 1),
                *map(Delete, (*self.arguments.pushes, self.index)),
            ]
            yield Rewrite(title, edits, Cost.MORE if body.extra_instructions > 0 else Cost.FREE)


def _may_run_twice(flow: Flow, index: int) -> bool:
    graph, block = flow.graph, flow.graph.block_of[index]
    reached = DepthFirst(graph.successors, block).number
    return any(source in reached for source in graph.predecessors[block])
