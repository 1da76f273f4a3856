"""Faint variables: on every path from here the variable is dead, or is read only to compute faint variables.

Direction  backward          At `x = y + z`, x becomes faint. Unless x is faint after it, y and z stop being so.
Meet       ∩                 What any other statement reads is not faint.
IN[EXIT]   all but outputs and globals

The others are called strongly live. What a statement kills depends on OUT, so there are no GEN and KILL sets.
"""

from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.analyses.strongly_live_variables import ONLY_COMPUTE
from tacls.analyse.framework.analysis import Analysis, Fact
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import variables
from tacls.represent.ir.instructions import Kind


class Faint(Analysis[int]):
    name = "faint"
    title = "Faint variables"
    forward = False
    meet_symbol = "∩"

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self._live = live = flow.get(Live)
        self._variables = (1 << live.size) - 1
        # A φ-function reads on the edges, so a further bit tells them whether its result is faint.
        phis = flow.function.indexes(Kind.PHI)
        self._phi_bits = {index: 1 << number for number, index in enumerate(phis, live.size)}
        self._all = self._variables | sum(self._phi_bits.values())

    def boundary(self) -> int:
        return self._all & ~self._live.boundary()

    def initial(self) -> int:
        return self._all

    def meet(self, a: int, b: int) -> int:
        return a & b

    def transfer(self, index: int, value: int) -> int:
        reads, assigned = self._live.gen_kill(index)
        if self.instrs[index].kind in ONLY_COMPUTE and value & assigned:
            return value
        return (value | assigned) & ~reads & ~self._phi_bits.get(index, 0)

    def edge(self, source: int, target: int, value: int) -> int:
        for index, operand in self.flow.graph.phi_inputs(source, target):
            if not value & self._phi_bits[index]:
                value &= ~self._live.set_of(variables(operand))
        value |= self._all & ~self._variables
        return value

    def facts(self, value: int) -> list[Fact]:
        return self._live.facts(value & self._variables)

    def all_facts(self) -> list[Fact]:
        return self._live.all_facts()
