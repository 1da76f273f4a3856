"""Overwritten cells: no path from here reads the cell before it is written again, freed, or lost with its function.

Direction  backward          GEN   the cell that the statement writes, or those that it frees
Meet       ∩                 KILL  the cells that it may read
IN[EXIT]   the cells that only this function can reach
"""

from tacls.analyse.framework.analysis import BitAnalysis, members
from tacls.analyse.memory.cells import Cells
from tacls.analyse.shared.call_summary import Effect, Returns
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.reachability import reachable
from tacls.analyse.shared.variables import scalar_reads
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Expr, Op, is_temporary
from tacls.represent.ir.instructions import CALLS, Kind
from tacls.represent.ir.storage import Access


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
            found |= cells.overlapping[cells.loaded_by(index, load)] if load.op.loads else 0
        for name in scalar_reads(instr, self.flow.get(Effects).storage):
            found |= cells.within[frozenset({f"&{name}"})]
        return found | self._read_by_call(index) if instr.kind in CALLS else found

    def _read_by_call(self, index: int) -> int:
        effects, reachable = self.flow.get(Effects), (1 << self.size) - 1 & ~self._private
        call = effects.known_calls.get(index) if self.flow.semantics.typed_memory else None
        if call is None or Effect.STOPS in call.summary.effects or call.summary.returns is not Returns.SURELY:
            return reachable
        variables, memory = effects.read_by_call(index)
        memory |= {f"&{name}" for name in variables}
        return reachable & self._cells.within[memory] if memory else 0

    def boundary(self) -> int:
        return self._private

    def gen_kill(self, index: int) -> tuple[int, int]:
        instr, cells, gen = self.instrs[index], self._cells, 0
        if instr.kind is Kind.STORE and index in cells.at:
            gen = cells.covered_by(cells.at[index][Access.of_store(instr)])
        elif instr.kind is Kind.FREE and index in cells.at:
            gen = cells.beside(index, instr.args)
        elif instr.dest and self.flow.semantics.typed_memory:
            gen = cells.in_variable(instr.dest)
        return gen & ~self._reads[index], self._reads[index]

    def edge(self, source: int, target: int, value: int) -> int:
        """In the next iteration, the same address may be another cell."""
        graph = self.flow.graph
        return value & self._never_read if target != graph.exit and graph.search.retreats(source, target) else value


def private_memory(flow: Flow) -> frozenset[str]:
    """The memory that only this function can reach, because its address never leaves the function's own variables.

    It is named as `Aliases` names it: `&a` for a variable's own cells, and an instruction's index for an allocation.
    """
    function, effects = flow.function, flow.get(Effects)
    results = set(effects.live_at_exit)
    if function.open_ended or function.guesses.kept:  # an exercise that names no result may mean any of its arrays
        results |= {name for name in function.names if not is_temporary(name)} | effects.storage.addressed
    sources: dict[str, list[str]] = {}  # where each variable may get an address from
    escaping = [*results, *effects.shared, *(f"&{name}" for name in results)]
    for index, instr in enumerate(flow.instrs):
        values = instr.args[-1:] if instr.kind is Kind.STORE else instr.args
        names = [name for value in values for name in _addresses_in(value)]
        if instr.kind in (Kind.ASSIGN, Kind.PHI, Kind.ALLOC):
            sources.setdefault(instr.dest or "", []).extend([str(index)] if instr.kind is Kind.ALLOC else names)
        elif instr.kind not in (Kind.BRANCH, Kind.FREE):
            escaping += names
    escaped = set(reachable(escaping, sources.get))
    allocations = map(str, function.indexes(Kind.ALLOC))
    return frozenset({*allocations, *(f"&{name}" for name in effects.storage.addressed)} - escaped)


def _addresses_in(expr: Expr) -> list[str]:
    """Where its value may come from, if that is an address."""
    if not isinstance(expr, Op):
        return [f"&{expr.name}"] if isinstance(expr, Address) else [expr] if isinstance(expr, str) else []
    return [] if expr.op.loads else [name for arg in expr.args for name in _addresses_in(arg)]
