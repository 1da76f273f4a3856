"""Definition-use chains: for each assignment, the reads that its value can reach.

They are read off the reachable uses: some path leads from here to the read, and does not assign its variable.

Direction  backward          GEN   the statement's own reads
Meet       ∪                 KILL  every read of the variable that it assigns
IN[EXIT]   ∅
"""

from typing import ClassVar

from tacls.analyse.framework.analysis import BitAnalysis, Use, grouped
from tacls.analyse.framework.result import Chains
from tacls.analyse.shared.variables import is_shown
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import variables
from tacls.represent.ir.instructions import Kind


class ReachableUses(BitAnalysis):
    name = "reachable-uses"
    title = "Reachable uses"
    forward = False

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self.universe: list[Use] = []
        self._bits: dict[tuple[str, int], int] = {}  # by variable and line: two reads on one line are one fact
        for index, instr in enumerate(flow.instrs):
            for name in instr.reads:
                if is_shown(flow, name) and not self._bit(name, index):
                    self._bits[name, flow.function.span(index).line] = 1 << len(self.universe)
                    self.universe.append(Use(name, index))
        self.uses: dict[str | None, int] = grouped(use.variable for use in self.universe)  # of each variable
        self.size = len(self.universe)

    def _bit(self, name: str, index: int) -> int:
        return self._bits.get((name, self.flow.function.span(index).line), 0)

    def gen_kill(self, index: int) -> tuple[int, int]:
        instr = self.instrs[index]
        gen = 0 if instr.kind is Kind.PHI else sum(self._bit(name, index) for name in instr.reads)
        return gen, self.uses.get(instr.dest, 0)

    def edge(self, source: int, target: int, value: int) -> int:
        for index, operand in self.flow.graph.phi_inputs(source, target):
            for name in variables(operand):
                value |= self._bit(name, index)
        return value

    def fact(self, member: int) -> Use:
        return self.universe[member]


class DefinitionUseChains(Chains):
    name = "du"
    title = "Definition-use chains"
    forward = False
    columns: ClassVar[dict[str, str]] = {"out": "Reads that its value reaches"}
    legend = "x@6 is the read of x on line 6."
    rests_on = ReachableUses

    def __init__(self, flow: Flow) -> None:
        self.flow = flow
        self.bit_analysis = self._reachable = flow.get(ReachableUses)
        self._solution = solution(flow, ReachableUses)

    def chain_of(self, index: int) -> int:
        instr = self.flow.instrs[index]
        if instr.kind is Kind.DECLARE:  # it gives no value
            return 0
        return self._solution.after(index) & self._reachable.uses.get(instr.dest, 0)
