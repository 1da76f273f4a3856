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
from tacls.analyse.queries.ranges import is_small_enough
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import Mentions
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import first_events
from tacls.represent.ir.edits import Delete
from tacls.represent.ir.expressions import variables
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.storage import Access, typed_accesses
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite, opportunities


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
        if _is_written_with_a_pointer(self.flow, self.index):
            return "The value stored here is never used"
        return "No path from here reads this cell before it is written again, freed, or lost when the function ends"

    def evidence(self) -> list[Note]:
        flow, cells = self.flow, self.flow.get(Cells)
        cell = cells.at[self.index][Access.of_store(flow.instrs[self.index])]
        events = flow.get(Overwritten).events(cells.universe.index(cell))
        return self.nearest(events, "its value is lost here", forward=True)

    def rewrites(self) -> Iterator[Rewrite]:
        yield Rewrite("Remove the dead store to memory", [Delete(self.index)])


def overwritten_through_pointers(flow: Flow) -> list[DeadMemoryStore]:
    """The dead stores to a `*p` or a `p->x` in C that look like slips: the next such access is a store too.

    This runs after every edit, so the text is looked at before anything costly is.
    """
    stores = [at for at in flow.function.indexes(Kind.STORE) if _is_written_with_a_pointer(flow, at)]
    if len(stores) < 2 or not is_small_enough(flow):
        return []
    alike: dict[Access, list[int]] = {}
    for index, instr in enumerate(flow.instrs):
        for access in dict.fromkeys(typed_accesses(instr)) if instr.touches_memory else ():
            alike.setdefault(access, []).append(index)
    slips = {at for access, indexes in alike.items() if len(indexes) > 1 for at in _stored_again(flow, access, indexes)}
    slips.intersection_update(stores)
    return [each for each in opportunities(flow, DeadMemoryStore) if each.index in slips] if slips else []


def _is_written_with_a_pointer(flow: Flow, index: int) -> bool:
    """An initialiser stores too, but does not name the place."""
    store = flow.instrs[index]
    is_possible = flow.get(Effects).storage.has_pointer_types and len(store.args) == 2
    return is_possible and any(map(store.place, variables(store.args[0])))


def _stored_again(flow: Flow, access: Access, alike: list[int]) -> Iterator[int]:
    """Among the instructions with this access, the stores after which every path comes to another first."""
    assignments = flow.get(Mentions).assignments
    events = sorted({*alike, *(at for name in variables(access.address[0]) for at in assignments[name])})
    only_storing = {
        at for at in alike if typed_accesses(flow.instrs[at]).count(access) == 1 and _stores(flow, at, access)
    }
    for index in (at for at in alike if only_storing and _stores(flow, at, access)):
        if all(hit.event in only_storing for hit in first_events(flow.graph, index, events, forward=True)):
            yield index


def _stores(flow: Flow, index: int, access: Access) -> bool:
    return flow.instrs[index].kind is Kind.STORE and Access.of_store(flow.instrs[index]) == access
