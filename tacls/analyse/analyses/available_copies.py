"""Available copies: every path to here runs `x = y`, and assigns neither x nor y afterwards.

Direction   forward          GEN   the statement, if it is a copy
Meet        ∩                KILL  the copies that mention what it writes
OUT[ENTRY]  ∅
"""

from collections.abc import Iterable

from tacls.analyse.framework.analysis import BitAnalysis
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.expression_universe import Killers
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, Op, is_hidden
from tacls.represent.ir.instructions import Instr, Kind


class Copies(BitAnalysis):
    name = "copies"
    title = "Available copies"
    must = True

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        effects = flow.get(Effects)
        self.made_at: dict[tuple[str, Expr], list[int]] = {}
        for index, instr in enumerate(flow.instrs):
            if instr.dest and self.counts(instr) and instr.dest not in instr.reads:
                self.made_at.setdefault((instr.dest, instr.args[0]), []).append(index)
        self.universe = list(self.made_at)
        self.size = len(self.universe)
        self.made_into: dict[str, int] = {}  # the facts about each target
        self._made_from: dict[Expr, list[int]] = {}
        for position, (dest, value) in enumerate(self.universe):
            self.made_into[dest] = self.made_into.get(dest, 0) | 1 << position
            self._made_from.setdefault(value, []).append(position)
        self._position = {index: at for at, indexes in enumerate(self.made_at.values()) for index in indexes}
        self._killers = Killers(flow, ([dest, *effects.inputs_of(value)] for dest, value in self.universe))

    def counts(self, instr: Instr) -> bool:
        return instr.is_copy and not is_hidden(instr.dest or "") and not is_hidden(instr.reads[0])

    def gen_kill(self, index: int) -> tuple[int, int]:
        gen = 1 << self._position[index] if index in self._position else 0
        return gen, self._killers.killed_by(index) & ~gen

    def holding(self, value: Expr, facts: int) -> list[str]:
        """The variables that these facts say are equal to the value."""
        return [self.universe[at][0] for at in self._made_from.get(value, ()) if facts >> at & 1]

    def origins_of(self, variables: Iterable[str]) -> int:
        return sum(self.made_into.get(name, 0) for name in set(variables))

    def fact(self, member: int) -> str:
        return "{} = {}".format(*self.universe[member])


class Holders(Copies):
    """The same for `x = a + b`: which variable still holds an expression's value."""

    def counts(self, instr: Instr) -> bool:
        local = instr.dest not in self.flow.get(Effects).shared and not is_hidden(instr.dest or "")
        return local and instr.kind is Kind.ASSIGN and isinstance(instr.args[0], Op)
