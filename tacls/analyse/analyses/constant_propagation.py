"""Constant propagation, as the textbook has it.

    Direction   forward          Each variable is UNDEF, a constant, or NAC (not a constant).
    Meet        UNDEF ∧ v = v;  c ∧ c = c;  anything else is NAC
    OUT[ENTRY]  inputs are NAC, the rest UNDEF

No rewrite uses this: a name that looks unassigned may be an input.
"""

from functools import reduce

from tacls.analyse.analyses.value_analysis import ValueAnalysis
from tacls.analyse.lattices.flat import NAC, UNDEF, FlatLattice
from tacls.analyse.shared.variables import given_variables
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, by_value, variables
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.meanings import evaluate
from tacls.represent.ir.storage import loads_in

Values = dict[str, Const | None]  # a variable that is UNDEF is left out


class Constants(ValueAnalysis[Values]):
    name = "constants"
    title = "Constants"

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow, FlatLattice())
        self._fixed = dict(flow.function.context.constant_globals)  # not even a call changes these

    def boundary(self) -> Values:
        return dict.fromkeys(given_variables(self.flow), NAC) | self._fixed

    def evaluate(self, expr: Expr, values: Values) -> object:
        names = variables(expr)
        known = {name: constant for name in names if (constant := values.get(name))}
        if loads_in(expr) or any(name in values and name not in known for name in names):
            return NAC
        return evaluate(by_value(expr), known, self.flow.semantics) if known.keys() >= set(names) else UNDEF

    def forget(self, values: Values, names: frozenset[str]) -> None:
        super().forget(values, names)
        values |= self._fixed

    def edge(self, source: int, target: int, value: Values) -> Values:
        """Here a φ-function is the meet of all its operands, whichever edge was taken."""
        return value

    def result_of(self, index: int, values: Values) -> object:
        instr = self.instrs[index]
        if instr.kind is not Kind.PHI:
            return UNDEF if instr.kind in (Kind.DECLARE, Kind.UNDEF) else super().result_of(index, values)
        # A φ-function reads its operands before the φ-functions above it write theirs.
        if any(self.instrs[at].dest in instr.reads for at in self.flow.function.indexes(Kind.PHI)):
            return NAC
        return reduce(self.lattice.meet, (self.evaluate(arg, values) for arg in instr.args), UNDEF)

    def shown(self, value: Const | None) -> str:
        return self.flow.function.show(value) if value else "NAC"
