"""Removes a store to memory that no load can see.

Before:
    a[0] = 1
    a[4] = 2
    a[0] = 3
    print a[0]
After:
    a[4] = 2
    a[0] = 3
    print a[0]
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.memory.cells import Cells
from tacls.analyse.memory.overwritten_cells import Overwritten
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.storage import Access
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite


class DeadMemoryStore(Opportunity):
    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        function = flow.function
        if flow.has_unknown_effects or function.open_exits or Kind.STORE not in function.kinds:
            return
        cells = flow.get(Cells)
        for index in function.indexes(Kind.STORE):
            store = Access.of_store(flow.instrs[index])
            if index in cells.at and solution(flow, Overwritten).after(index) & cells.bit[cells.at[index][store]]:
                yield cls(flow, index)

    def reason(self) -> str:
        return "No path from here reads this cell before it is written again, freed, or lost when the function ends"

    def evidence(self) -> list[Note]:
        flow, cells = self.flow, self.flow.get(Cells)
        cell = cells.at[self.index][Access.of_store(flow.instrs[self.index])]
        events = flow.get(Overwritten).events(cells.universe.index(cell))
        return self.nearest(events, "its value is lost here", forward=True)

    def rewrites(self) -> Iterator[Rewrite]:
        yield Rewrite("Remove the dead store to memory", [Delete(self.index)])
