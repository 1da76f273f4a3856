"""Overwritten cells: no path from here reads the cell before it is written again, freed, or lost with its function.

Direction  backward          GEN   the cell that the statement writes, or those that it frees
Meet       ∩                 KILL  the cells that it may read
IN[EXIT]   the cells that only this function can reach
"""

from tacls.analyse.framework.analysis import BitAnalysis, members
from tacls.analyse.memory.cells import Cells
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.private_memory import private_memory, scalar_reads
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import CALLS, Kind


class Overwritten(BitAnalysis):
    forward = False
    must = True

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self._cells = cells = flow.get(Cells)
        self.size = len(cells.universe)
        private = flow.get(private_memory)
        self._private = sum(bit for cell, bit in cells.bit.items() if cell.origins <= private)
        self._reads = {index: self._read_by(index) for index in range(len(self.instrs))}
        # In another iteration, a load may mean any cell of its allocation.
        read = 0
        for bits in set(self._reads.values()):
            read |= bits
        self._never_read = self._private
        for origins in {cells.universe[position].origins for position in members(read)}:
            self._never_read &= ~cells.within[origins]

    def _read_by(self, index: int) -> int:
        instr, cells, found = self.instrs[index], self._cells, 0
        for load in instr.operations if index in cells.at else ():
            found |= cells.overlapping(cells.at[index][load.args]) if load.op.loads else 0
        for name in scalar_reads(instr, self.flow.get(Effects).storage):
            found |= cells.within[frozenset({f"&{name}"})]
        return found | ((1 << self.size) - 1 & ~self._private if instr.kind in CALLS else 0)

    def boundary(self) -> int:
        return self._private

    def gen_kill(self, index: int) -> tuple[int, int]:
        instr, cells, gen = self.instrs[index], self._cells, 0
        if instr.kind is Kind.STORE and index in cells.at:
            gen = cells.same_as(cells.at[index][instr.args[:-1]])
        elif instr.kind is Kind.FREE and index in cells.at:
            gen = cells.beside(index, instr.args)
        return gen & ~self._reads[index], self._reads[index]

    def edge(self, source: int, target: int, value: int) -> int:
        """In the next iteration, the same address may be another cell."""
        graph = self.flow.graph
        return value & self._never_read if target != graph.exit and graph.search.retreats(source, target) else value

    def fact(self, member: int) -> str:
        return str(self._cells.universe[member].address)
