"""Live variables: some path from here reads the variable before assigning it.

Direction  backward          GEN   the variables that the statement reads
Meet       ∪                 KILL  the variable that it assigns
IN[EXIT]   outputs, globals
"""

from collections.abc import Iterable
from functools import reduce
from operator import or_

from tacls.analyse.framework.analysis import BitAnalysis
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import Mentions, is_shown
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import variables
from tacls.represent.ir.instructions import Kind
from tacls.support.caching import Memo


class Live(BitAnalysis):
    name = "live"
    title = "Live variables"
    forward = False

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self.effects = flow.get(Effects)
        self.universe = sorted({*flow.function.names, *self.effects.shared, *self.effects.live_at_exit})
        self.position = {name: position for position, name in enumerate(self.universe)}
        self.size = len(self.universe)
        self.hidden = self.set_of(name for name in self.universe if not is_shown(flow, name))
        self._constants = self.set_of(name for name in flow.conventions.constants if name in self.position)
        self._sets: Memo[frozenset[str], int] = Memo(self.set_of)

    def boundary(self) -> int:
        return self.set_of(self.effects.live_at_exit) & ~self._constants

    def gen_kill(self, index: int) -> tuple[int, int]:
        instr = self.instrs[index]
        gen = 0 if instr.kind is Kind.PHI else self.set_of(instr.reads)
        if index in self.effects.may_read:
            gen |= self._sets[self.effects.may_read[index]]
        return gen & ~self._constants, 1 << self.position[instr.dest] if instr.dest else 0

    def edge(self, source: int, target: int, value: int) -> int:
        return value | self.set_of(phi_reads(self.flow, source, target)) if self.flow.graph.phis else value

    def table_entry(self, indexes: range) -> tuple[int, int]:
        use, assigned = self.summary(indexes)
        return use, assigned & ~use if self.flow.conventions.book.def_excludes_use else assigned

    def affecting(self, member: int) -> list[int]:
        name, mentions = self.universe[member], self.flow.get(Mentions)
        return sorted({*mentions.reads.get(name, ()), *mentions.assignments.get(name, ()), *self.effects.may_read})

    def fact(self, member: int) -> str:
        return self.universe[member]

    def set_of(self, names: Iterable[str]) -> int:
        bits = 0
        for name in names:
            bits |= 1 << self.position[name]
        return bits


class Kept(Live):
    """Liveness for rewrites, which must also keep the results of an exercise that names none."""

    def boundary(self) -> int:
        return self.set_of(self.effects.kept_at_exit)


def live_at_entry(flow: Flow) -> int:
    ins = solution(flow, Live).ins
    return reduce(or_, (ins[block] for block in flow.graph.successors[flow.graph.entry]))


def phi_reads(flow: Flow, source: int, target: int) -> set[str]:
    """A φ-function reads its operand at the end of the predecessor."""
    if flow.has_unread:  # an unread line may be a jump, and then the predecessors are not the ones that we see
        return {name for index in flow.graph.phis.get(target, ()) for name in flow.instrs[index].reads}
    operands = (operand for _, operand in flow.graph.phi_inputs(source, target))
    return {name for each in operands for name in ((each,) if isinstance(each, str) else variables(each))}
