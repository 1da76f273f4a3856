"""Next uses: for each live variable, the statement of this block that reads it next.

Each block is scanned from its end, where the live variables are marked as used later. At `x = y + z`, x is first
marked as dead, and then y and z as used here.
"""

from typing import ClassVar

from tacls.analyse.analyses.live_variables import phi_reads
from tacls.analyse.framework.analysis import Analysis, Fact, Use
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import is_shown
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import is_temporary
from tacls.represent.ir.instructions import Kind

LATER = -1  # in another block, or after the exit
Uses = dict[str, int]  # a dead variable is left out


class NextUses(Analysis[Uses]):
    name = "next-use"
    title = "Next uses"
    forward = False
    columns: ClassVar[dict[str, str]] = {"own": "Its own variables", "in": "IN", "out": "OUT"}
    legend = "x@4 is read next on line 4, and x@later after this block. A variable that is left out is dead."

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self._effects = flow.get(Effects)
        outlive = flow.conventions.book.names_outlive_blocks
        self.taken_as_live = {name for name in flow.function.names if outlive and not is_temporary(name)}

    def boundary(self) -> Uses:
        return dict.fromkeys(self._effects.live_at_exit, LATER)

    def initial(self) -> Uses:
        return {}

    def meet(self, a: Uses, b: Uses) -> Uses:
        return a | b

    def edge(self, source: int, target: int, value: Uses) -> Uses:
        return dict.fromkeys((*value, *phi_reads(self.flow, source, target), *self.taken_as_live), LATER)

    def transfer(self, index: int, value: Uses) -> Uses:
        return self.transfer_all(range(index, index + 1), value)

    def transfer_all(self, indexes: range, value: Uses) -> Uses:
        uses = value.copy()
        for index in reversed(indexes):
            instr = self.instrs[index]
            uses.pop(instr.dest or "", None)
            if instr.kind is not Kind.PHI:
                uses |= dict.fromkeys((*instr.reads, *self._effects.may_read.get(index, ())), index)
        return uses

    def facts(self, value: Uses) -> list[Fact]:
        return [_fact(name, value) for name in sorted(value) if is_shown(self.flow, name)]

    def own_facts(self, indexes: range, after: Uses) -> list[Fact]:
        """What the book attaches to a statement: how its target and its operands are used after it."""
        names = (name for index in indexes for name in (self.instrs[index].dest, *self.instrs[index].reads))
        return [_fact(name, after) for name in dict.fromkeys(names) if name and is_shown(self.flow, name)]


def _fact(name: str, uses: Uses) -> Fact:
    if name not in uses:
        return f"{name}@never"
    return f"{name}@later" if uses[name] == LATER else Use(name, uses[name])
