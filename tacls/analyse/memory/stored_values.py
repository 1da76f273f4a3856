"""Stored values: on every path to here, a cell of memory was last given this variable or number, or loaded into it.

Direction   forward          GEN   `cell = value` for a store, and for a load into a variable
Meet        ∩                KILL  the facts about a cell that it may write, or about a variable that it assigns
OUT[ENTRY]  ∅
"""

from tacls.analyse.framework.analysis import grouped, members
from tacls.analyse.memory.cells import Cell, Cells
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.expression_universe import Availability
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, Op, is_hidden, variables
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.storage import Access, as_is, is_read_back_unchanged
from tacls.support.caching import Memo


class StoredValues(Availability[tuple[Cell, Expr]]):
    def __init__(self, flow: Flow) -> None:
        self._cells, self._effects = cells, effects = flow.get(Cells), flow.get(Effects)
        self._loaded: dict[str, int] = {}  # the cells in each memory, which is how `Effects` tells what changes
        for index, own in cells.at.items():
            for load in (op for op in flow.instrs[index].operations if op.op.loads):
                memory = effects.memory_of(load)
                self._loaded[memory] = self._loaded.get(memory, 0) | cells.bit[own[Access.of_load(load)]]
        is_loaded, made = sum(self._loaded.values()), []
        for index in cells.at:
            if known := self._made_known(flow.instrs[index], cells.at[index]):
                for position in members(cells.same_as(known[0]) & is_loaded):
                    made.append(((cells.universe[position], known[1]), index))
        super().__init__(flow, made)
        self.about = grouped(cell for cell, _ in self.universe)
        self._facts: Memo[int, int] = Memo(
            lambda bits: sum(self.about.get(cells.universe[position], 0) for position in members(bits))
        )

    def mentions(self, fact: tuple[Cell, Expr]) -> list[str]:
        return variables(fact[1])

    def _made_known(self, instr: Instr, cells: dict[Access, Cell]) -> tuple[Cell, Expr] | None:
        if instr.kind is Kind.STORE:
            access, value = Access.of_store(instr), as_is(instr.args[-1])
        elif instr.kind is Kind.ASSIGN and isinstance(load := as_is(instr.args[0]), Op) and load.op.loads:
            access, value = Access.of_load(load), instr.dest or ""
        else:
            return None
        is_number = isinstance(value, Const) and not isinstance(value.value, str)
        if isinstance(value, Const) and not is_read_back_unchanged(value, cells[access].type):
            return None
        is_local = isinstance(value, str) and value not in self._effects.shared and not is_hidden(value)
        return (cells[access], value) if is_number or is_local else None

    def gen_kill(self, index: int) -> tuple[int, int]:
        instr, cells = self.instrs[index], self._cells
        if instr.kind is Kind.STORE and index in cells.at:
            written = cells.overlapping[cells.at[index][Access.of_store(instr)]]
        else:
            written = sum(self._loaded.get(name, 0) for name in self._effects.may_write.get(index, ()))
        gen, kill = super().gen_kill(index)
        return gen, kill | self._facts[written] & ~gen
