"""The interference graph: two variables interfere if one is assigned while the other is live.

A copy `a = b` does not make its two sides interfere, since they hold the same value. It is a move.
"""

from typing import NamedTuple

from tacls.analyse.analyses.live_variables import Live, live_at_entry
from tacls.analyse.framework.analysis import members
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import is_shown
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import Kind
from tacls.support import limits
from tacls.support.cancel import checkpoint
from tacls.support.errors import TaclsError

Pair = tuple[str, str]
Neighbours = dict[str, set[str]]


class Conflict(NamedTuple):
    """Why two variables interfere. Where `at` is None, both have a value at the entry."""

    at: int | None
    assigned: str
    live: str


class Interference:
    def __init__(self, flow: Flow) -> None:
        self._flow, self._live, effects = flow, flow.get(Live), flow.get(Effects)
        used = {*flow.function.params, *flow.function.inputs, *flow.function.outputs}
        used.update(
            name for each in flow.instrs if each.kind is not Kind.DECLARE for name in (each.dest, *each.reads) if name
        )
        shown = sorted(name for name in used if is_shown(flow, name))
        self.in_memory = [name for name in shown if name in effects.shared or name in effects.storage.outside]
        self.neighbours: Neighbours = {name: set() for name in sorted({*shown} - {*self.in_memory})}
        self.conflicts: dict[Pair, Conflict] = {}  # the first for each edge, whose ends are in alphabetical order
        self.moves: dict[Pair, int] = {}  # each target and source, with the first instruction that makes the copy
        if len(self.neighbours) > limits.REGISTER_VARIABLES:
            raise self._too_large(f"{limits.REGISTER_VARIABLES:,} variables")
        self._wanted = self._live.set_of(self.neighbours)
        self._joined = {name: self._live.set_of([name]) for name in self.neighbours}  # as bits, to be quick
        self._add_entry()
        for index in range(len(flow.instrs)):
            self._add_instruction(index)

    def _too_large(self, limit: str) -> TaclsError:
        return TaclsError(f"The interference graph of {self._flow.function.name} has more than the limit of {limit}.")

    def _add_entry(self) -> None:
        """What is given, or is read before any assignment, is there all at once."""
        function, present = self._flow.function, live_at_entry(self._flow)
        present |= self._live.set_of((*function.params, *function.inputs))
        for name in self.names_in(present):
            self._join(name, present, None)

    def _add_instruction(self, index: int) -> None:
        flow, instr, liveness = self._flow, self._flow.instrs[index], solution(self._flow, Live)
        if instr.dest is None or instr.dest not in self.neighbours:
            return
        live, sources = liveness.after(index), instr.reads if instr.is_copy else ()
        if instr.kind is Kind.DECLARE and not live & self._live.set_of([instr.dest]):
            return  # it writes nothing
        if instr.kind is Kind.PHI:  # those of a block assign together
            phis = flow.graph.phis[flow.graph.block_of[index]]
            live = liveness.after(phis[-1]) | self._live.set_of(flow.instrs[at].dest or "" for at in phis)
            sources = tuple(arg for arg in instr.args if isinstance(arg, str))
        elif not flow.conventions.book.copies_interfere:
            live &= ~self._live.set_of(sources)
        self._join(instr.dest, live, index)
        for source in sources:
            if source in self.neighbours and source != instr.dest and (source, instr.dest) not in self.moves:
                self.moves.setdefault((instr.dest, source), index)

    def _join(self, name: str, live: int, index: int | None) -> None:
        checkpoint()
        for other in self.names_in(live & ~self._joined[name]):
            for one, two in ((name, other), (other, name)):
                self.neighbours[one].add(two)
                self._joined[one] |= 1 << self._live.position[two]
            self.conflicts[min(name, other), max(name, other)] = Conflict(index, name, other)
        if len(self.conflicts) > limits.INTERFERENCES:
            raise self._too_large(f"{limits.INTERFERENCES:,} edges")

    def names_in(self, live: int) -> list[str]:
        """The members of a set of live variables that need a register."""
        return [self._live.universe[member] for member in members(live & self._wanted)]
