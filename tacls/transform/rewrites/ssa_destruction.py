"""Out-of-SSA conversion: each φ-function becomes a copy at the end of each predecessor, and one in its own place.

The value passes through a new variable. Without it, φ-functions that read each other's results would go wrong
(the swap problem), as would a result that is needed after its next value is made (the lost copy).
Bril's `set` and `get` are such copies already, and only need that variable to have a name.

Before:
    read c
    if c goto L1
    L0: x1 = 1
    goto L2
    L1: x2 = 2
    L2: x3 = phi(L0: x1, L1: x2)
    print x3
After:
    read c
    if c goto L1
    L0: x1 = 1
    t1 = x1
    goto L2
    L1: x2 = 2
        t1 = x2
    L2: x3 = t1
    print x3
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.uninitialized_variables import Unassigned
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import AFTER_STATEMENT, Edit, New, fresh
from tacls.represent.ir.expressions import Expr, is_hidden
from tacls.represent.ir.instructions import Instr, Kind
from tacls.transform.shared.opportunity import Cost, Opportunity, Rewrite
from tacls.transform.shared.placement import at_end, inserted, replacing_with


def _is_set_or_get(instr: Instr) -> bool:
    return instr.is_copy and bool(instr.dest_range) and is_hidden(instr.dest or "") != is_hidden(instr.reads[0])


class LeaveSsa(Opportunity):
    keeps_ssa_form = False

    def __init__(self, flow: Flow, joins: list[int]) -> None:
        super().__init__(flow, joins[0])
        self._joins = joins

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        if not flow.is_sound or not flow.notation.jumps:
            return
        joins = [index for phis in flow.graph.phis.values() for index in phis]
        if not joins and not flow.notation.immediates:
            joins = [index for index, instr in enumerate(flow.instrs) if _is_set_or_get(instr)]
        # An assignment converts a value to its variable's declared type, and a φ-function does not.
        declared = {instr.name for instr in flow.instrs if instr.kind is Kind.DECLARE} if joins else set()
        if joins and not (flow.semantics.mixed and any(flow.instrs[index].dest in declared for index in joins)):
            yield cls(flow, joins)

    @property
    def names(self) -> set[str]:
        """The versions that it joins. A compiler made them up."""
        instrs = (self.flow.instrs[index] for index in self._joins)
        return {name for instr in instrs for name in (instr.dest or "", *instr.reads)}

    def covers(self, index: int) -> bool:
        return index in self._joins

    def reason(self) -> str:
        return "A φ-function takes its value from the way by which control came, and so can a copy on each way"

    def rewrites(self) -> Iterator[Rewrite]:
        has_phis = Kind.PHI in self.flow.function.kinds
        edits = [edit for index in self._joins for edit in (self._phi(index) if has_phis else self._set_or_get(index))]
        title = "Leave SSA form: replace " + ("the φ-functions" if has_phis else "set and get") + " with copies"
        yield Rewrite(title, list(dict.fromkeys(edits)), Cost.SETUP if has_phis else Cost.FREE)

    def _set_or_get(self, index: int) -> list[Edit]:
        instr = self.flow.instrs[index]
        dest, source = (fresh(name) if is_hidden(name) else name for name in (instr.dest or "", instr.reads[0]))
        return replacing_with(index, [New(Kind.ASSIGN, dest, (source,), type=instr.type)])

    def _phi(self, index: int) -> list[Edit]:
        graph, phi, carrier = self.flow.graph, self.flow.instrs[index], fresh(index)
        edits = replacing_with(index, [New(Kind.ASSIGN, phi.dest, (carrier,), type=phi.type)])
        for source in graph.predecessors[graph.block_of[index]]:
            position = graph.phi_operand(index, source)
            new = New(Kind.UNDEF, carrier, type=phi.type)
            if position is not None:
                new = new._replace(kind=Kind.ASSIGN, args=(phi.args[position],))
                edits += self._given_a_value(phi.args[position], source, phi.type)
            is_entry = source == graph.entry
            edits += inserted(0, [new], AFTER_STATEMENT, index) if is_entry else at_end(self.flow, source, [new], index)
        return edits

    def _given_a_value(self, operand: Expr, source: int, type: str | None) -> list[Edit]:
        """A φ-function may pass on a variable that has no value, but a copy would stop the run."""
        flow = self.flow
        unassigned = solution(flow, Unassigned).outs[source] & flow.get(Unassigned).slots.bit.get(str(operand), 0)
        if not unassigned or not isinstance(operand, str) or flow.semantics.starts_at_zero:
            return []
        return inserted(0, [New(Kind.UNDEF, operand, type=type)], AFTER_STATEMENT, -1)
