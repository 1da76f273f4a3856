"""Use-definition chains: for each variable that a statement reads, the definitions that reach it."""

from typing import ClassVar

from tacls.analyse.analyses.reaching_definitions import Reaching
from tacls.analyse.framework.result import Chains
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import variables
from tacls.represent.ir.instructions import Kind


class UseDefinitionChains(Chains):
    name = "ud"
    title = "Use-definition chains"
    columns: ClassVar[dict[str, str]] = {"in": "Definitions that reach its reads"}
    rests_on = Reaching

    def __init__(self, flow: Flow) -> None:
        self.flow = flow
        self.bit_analysis = self._reaching = flow.get(Reaching)
        self._solution = solution(flow, Reaching)

    def chain_of(self, index: int) -> int:
        graph, instr, definitions = self.flow.graph, self.flow.instrs[index], self._reaching.definitions
        if instr.kind is not Kind.PHI:
            return self._solution.before(index) & sum(definitions.get(name, 0) for name in instr.reads)
        found = 0
        for source in graph.predecessors[graph.block_of[index]]:  # it reads each operand at the end of one
            position = graph.phi_operand(index, source)
            for name in variables(instr.args[position]) if position is not None else ():
                found |= self._solution.outs[source] & definitions.get(name, 0)
        return found
