"""Copy propagation: after `x = y`, read y instead of x for as long as neither changes.

Before:
    read y
    x = y
    z = x + 1
    print z
After:
    read y
    x = y
    z = y + 1
    print z
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.available_copies import Copies, copies_a_variable
from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.shared.effects import Effects
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete, Substitute
from tacls.represent.ir.instructions import Kind
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite

_LONGEST_CHAIN = 50


class PropagateCopy(Opportunity):
    def __init__(self, flow: Flow, index: int, chain: list[str]) -> None:
        super().__init__(flow, index, chain[0])
        self.chain = chain  # each is a copy of the next

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        if not any(map(copies_a_variable, flow.instrs)):
            return
        copies, effects, certainties = flow.get(Copies), flow.get(Effects), flow.get(Certainties)
        # C does not say whether a call beside a global's name runs before it is read.
        unusable = effects.storage.addressed if flow.notation.jumps else effects.shared
        for index, instr in enumerate(flow.instrs):
            if instr.kind in (Kind.PHI, Kind.OPAQUE) or copies.made_into.keys().isdisjoint(instr.reads):
                continue
            holding = solution(flow, Copies).before(index) if certainties.runs(index) else 0
            for name in instr.reads if holding else ():
                chain = [name]
                while len(chain) < _LONGEST_CHAIN and (bits := holding & copies.made_into.get(chain[-1], 0)):
                    source = str(copies.universe[bits.bit_length() - 1][1])
                    if source in unusable or not flow.function.is_visible(source, index):
                        break
                    chain.append(source)
                if len(chain) > 1 and name not in effects.storage.addressed and instr.place(name):
                    yield cls(flow, index, chain)

    def reason(self) -> str:
        return f"{self.show()} is a copy of {self.show(self.chain[-1])} on every path to here"

    def evidence(self) -> list[Note]:
        made_at = self.flow.get(Copies).made_at[self.chain[0], self.chain[1]]
        return self.nearest(made_at, f"copied from {self.show(self.chain[1])} here")

    def rewrites(self) -> Iterator[Rewrite]:
        instr, source = self.flow.instrs[self.index], self.chain[-1]
        if instr.is_copy and instr.dest in self.chain:
            yield Rewrite(f"Remove the copy: {self.show(instr.dest)} has this value", [Delete(self.index)])
        else:
            edit = Substitute(self.index, self.chain[0], source)
            yield Rewrite(f"Use {self.show(source)} instead of {self.show()}", [edit])
