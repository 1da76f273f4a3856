"""Available copies: every path to here runs `x = y`, and assigns neither x nor y afterwards.

Direction   forward          GEN   the statement, if it is a copy
Meet        ∩                KILL  the copies that mention what it writes
OUT[ENTRY]  ∅
"""

from collections.abc import Iterable

from tacls.analyse.framework.analysis import grouped, members
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.expression_universe import Availability
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, Op, is_hidden
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.storage import as_is


def copies_a_variable(instr: Instr) -> bool:
    """The copy of a struct does so for each of its members."""
    return instr.kind is Kind.ASSIGN and isinstance(as_is(instr.args[0]), str)


class Copies(Availability[tuple[str, Expr]]):
    name = "copies"
    title = "Available copies"

    def __init__(self, flow: Flow) -> None:
        self._effects = flow.get(Effects)
        made = (
            ((instr.dest, as_is(instr.args[0])), index)
            for index, instr in enumerate(flow.instrs)
            if instr.dest and self.counts(instr) and instr.dest not in instr.reads
        )
        super().__init__(flow, made)
        self.made_into = grouped(dest for dest, _ in self.universe)  # the facts about each target
        self._made_from = grouped(value for _, value in self.universe)

    def counts(self, instr: Instr) -> bool:
        return copies_a_variable(instr) and not is_hidden(instr.dest or "") and not is_hidden(instr.reads[0])

    def mentions(self, fact: tuple[str, Expr]) -> list[str]:
        dest, value = fact
        return [dest, *self._effects.inputs_of(value)]

    def holding(self, value: Expr, facts: int) -> list[str]:
        """The variables that these facts say are equal to the value."""
        return [self.universe[at][0] for at in members(facts & self._made_from.get(value, 0))]

    def origins_of(self, variables: Iterable[str]) -> int:
        return sum(self.made_into.get(name, 0) for name in set(variables))

    def fact(self, member: int) -> str:
        return "{} = {}".format(*self.universe[member])


class Holders(Copies):
    """The same for `x = a + b`: which variable still holds an expression's value."""

    def counts(self, instr: Instr) -> bool:
        local = instr.dest not in self._effects.shared and not is_hidden(instr.dest or "")
        return local and instr.kind is Kind.ASSIGN and isinstance(as_is(instr.args[0]), Op)
