"""Stored values: on every path to here, a cell of memory was last given this variable or number, or loaded into it.

Direction   forward          GEN   `cell = value` for a store, and for a load into a variable
Meet        ∩                KILL  the facts about a cell that it may write, or about a variable that it assigns
OUT[ENTRY]  ∅
"""

from tacls.analyse.framework.analysis import BitAnalysis, members
from tacls.analyse.memory.cells import Cell, Cells
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.expression_universe import Killers
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, Op, is_hidden, variables
from tacls.represent.ir.instructions import Kind
from tacls.support.caching import Memo


class StoredValues(BitAnalysis):
    must = True

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self._cells, self._effects = cells, effects = flow.get(Cells), flow.get(Effects)
        self._loaded: dict[str, int] = {}  # the cells in each memory, which is how `Effects` tells what changes
        for index, own in cells.at.items():
            for load in (op for op in flow.instrs[index].operations if op.op.loads):
                memory = effects.memory_of(load)
                self._loaded[memory] = self._loaded.get(memory, 0) | cells.bit[own[load.args]]
        is_loaded = sum(self._loaded.values())
        self.made_at: dict[tuple[Cell, Expr], list[int]] = {}
        for index in cells.at:
            if known := self._made_known(index):
                for position in members(cells.same_as(known[0]) & is_loaded):
                    self.made_at.setdefault((cells.universe[position], known[1]), []).append(index)
        self.universe = list(self.made_at)
        self.size = len(self.universe)
        self.about: dict[Cell, int] = {}
        self._made: dict[int, int] = {}
        for position, ((cell, _), indexes) in enumerate(self.made_at.items()):
            self.about[cell] = self.about.get(cell, 0) | 1 << position
            for index in indexes:
                self._made[index] = self._made.get(index, 0) | 1 << position
        self._killers = Killers(flow, (variables(value) for _, value in self.universe))
        self._facts: Memo[int, int] = Memo(
            lambda bits: sum(self.about.get(cells.universe[position], 0) for position in members(bits))
        )

    def _made_known(self, index: int) -> tuple[Cell, Expr] | None:
        instr, cells = self.instrs[index], self._cells.at[index]
        if instr.kind is Kind.STORE:
            address, value = instr.args[:-1], instr.args[-1]
        elif instr.kind is Kind.ASSIGN and isinstance(load := instr.args[0], Op) and load.op.loads:
            address, value = load.args, instr.dest or ""
        else:
            return None
        is_number = isinstance(value, Const) and not isinstance(value.value, str)
        is_local = isinstance(value, str) and value not in self._effects.shared and not is_hidden(value)
        return (cells[address], value) if is_number or is_local else None

    def gen_kill(self, index: int) -> tuple[int, int]:
        instr, cells = self.instrs[index], self._cells
        written = sum(self._loaded.get(name, 0) for name in self._effects.may_write.get(index, ()))
        if instr.kind is Kind.STORE and index in cells.at:
            written = cells.overlapping(cells.at[index][instr.args[:-1]])
        gen = self._made.get(index, 0)
        return gen, (self._facts[written] | self._killers.killed_by(index)) & ~gen

    def fact(self, member: int) -> tuple[str | int, ...]:
        indexes = self.made_at[self.universe[member]]
        return f"{self.flow.function.show(self.universe[member][1])} in the cell of ", indexes[0]
