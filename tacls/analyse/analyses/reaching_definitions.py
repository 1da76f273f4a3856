"""Reaching definitions: some path leads here from the assignment, and does not assign its variable again.

Direction   forward          GEN   the statement, if it assigns a variable
Meet        ∪                KILL  the other assignments to that variable
OUT[ENTRY]  ∅
"""

from tacls.analyse.framework.analysis import BitAnalysis, Fact
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.instructions import Kind


class Reaching(BitAnalysis):
    name = "reaching"
    title = "Reaching definitions"

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self.universe = [
            index
            for index, instr in enumerate(flow.instrs)
            if instr.dest and instr.kind is not Kind.DECLARE and not is_hidden(instr.dest)
        ]
        self.size = len(self.universe)
        self._position = {index: position for position, index in enumerate(self.universe)}
        self.definitions: dict[str | None, int] = {}  # of each variable
        for position, index in enumerate(self.universe):
            dest = flow.instrs[index].dest
            self.definitions[dest] = self.definitions.get(dest, 0) | 1 << position

    def gen_kill(self, index: int) -> tuple[int, int]:
        gen = 1 << self._position[index] if index in self._position else 0
        return gen, self.definitions.get(self.instrs[index].dest, 0) & ~gen

    def fact(self, member: int) -> Fact:
        return f"{self.instrs[self.universe[member]].dest}@", self.universe[member]
