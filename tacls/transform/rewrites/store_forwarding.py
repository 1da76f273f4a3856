"""Store-to-load forwarding: read a value from where it was stored from, instead of loading it.

Before:
    read x
    a[0] = x
    a[4] = 7
    y = a[0]
    print y
After:
    read x
    a[0] = x
    a[4] = 7
    y = x
    print y
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.framework.analysis import members
from tacls.analyse.memory.cells import Cells
from tacls.analyse.memory.stored_values import StoredValues
from tacls.analyse.shared.effects import Effects
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, Op
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.storage import Access, accesses
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite, opportunities
from tacls.transform.shared.reuse import outermost, reuse


class ForwardStore(Opportunity):
    def __init__(self, flow: Flow, index: int, load: Op, fact: int) -> None:
        super().__init__(flow, index, load)
        self._fact = flow.get(StoredValues).universe[fact]

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        if flow.has_unknown_effects or Kind.STORE not in flow.function.kinds:
            return
        stored = flow.get(StoredValues)
        for index, cells in sorted(flow.get(Cells).at.items()) if stored.size else ():
            instr, found = flow.instrs[index], dict[Op, int]()
            for load in (op for op in instr.expressions if op.op.loads and instr.kind is not Kind.PHI):
                holding = solution(flow, StoredValues).before(index) & stored.about.get(cells[Access.of_load(load)], 0)
                for fact in members(holding):
                    if _can_write(flow, index, load, stored.universe[fact][1]):
                        found.setdefault(load, fact)
            yield from (cls(flow, index, load, found[load]) for load in outermost(list(found)))

    def reason(self) -> str:
        return f"On every path to here, {self.show()} holds {self.show(self._fact[1])}"

    def evidence(self) -> list[Note]:
        made_at = sorted(self.flow.get(StoredValues).made_at[self._fact])
        return self.nearest(made_at, f"{self.show()} holds {self.show(self._fact[1])} from here")

    def rewrites(self) -> Iterator[Rewrite]:
        yield reuse(self, self._fact[1])


def forwarded_through_pointers(flow: Flow) -> list[ForwardStore]:
    """Those of a `*p` or a `p->x` in C. Most functions have no such store, and need no analysis."""
    stores = flow.function.indexes(Kind.STORE) if flow.get(Effects).storage.has_pointer_types else ()
    if not any(len(flow.instrs[index].args) == 2 for index in stores):
        return []
    return [
        each for each in opportunities(flow, ForwardStore) if isinstance(each.expr, Op) and len(each.expr.args) == 1
    ]


def _can_write(flow: Flow, index: int, load: Op, value: Expr) -> bool:
    if isinstance(value, str):
        return flow.function.is_visible(value, index)
    return all(address[0] != load for address in accesses(flow.instrs[index]))
