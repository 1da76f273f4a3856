"""Constant propagation, as the textbook has it.

    Direction   forward          Each variable is UNDEF, a constant, or NAC (not a constant).
    Meet        UNDEF ∧ v = v;  c ∧ c = c;  anything else is NAC
    OUT[ENTRY]  inputs are NAC, the rest UNDEF

No rewrite uses this: a name that looks unassigned may be an input.
"""

from tacls.analyse.framework.analysis import Analysis
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import is_shown
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, by_value, variables
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.meanings import evaluate
from tacls.represent.ir.storage import loads_in

NAC = None
Values = dict[str, Const | None]  # a variable that is UNDEF is left out


class Constants(Analysis[Values]):
    name = "constants"
    title = "Constants"

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self._fixed: Values = dict(flow.function.context.constant_globals)  # not even a call changes these

    def boundary(self) -> Values:
        function = self.flow.function
        given = (*function.params, *function.inputs, *function.globals, *self.flow.conventions.constants)
        return dict.fromkeys(given, NAC) | self._fixed

    def initial(self) -> Values:
        return {}

    def meet(self, a: Values, b: Values) -> Values:
        return a | {name: value if a.get(name, value) == value else NAC for name, value in b.items()}

    def transfer(self, index: int, value: Values) -> Values:
        return self.transfer_all(range(index, index + 1), value)

    def transfer_all(self, indexes: range, value: Values) -> Values:
        values, may_write = value.copy(), self.flow.get(Effects).may_write
        for index in indexes:
            instr = self.instrs[index]
            result = self._result(instr, values) if instr.dest else []
            if index in may_write:
                values |= dict.fromkeys(may_write[index], NAC) | self._fixed
            if instr.dest:
                values.pop(instr.dest, None)
                if result:
                    values[instr.dest] = result[0] if len(set(result)) == 1 else NAC
        return values

    def _result(self, instr: Instr, values: Values) -> list[Const | None]:
        """The values that the instruction may assign; none if that is UNDEF."""
        if instr.kind in (Kind.DECLARE, Kind.UNDEF):
            return []
        if instr.kind not in (Kind.ASSIGN, Kind.PHI):
            return [NAC]
        # A φ-function reads its operands before the φ-functions above it write theirs.
        if instr.kind is Kind.PHI and any(
            self.instrs[at].dest in instr.reads for at in self.flow.function.indexes(Kind.PHI)
        ):
            return [NAC]
        return [value for arg in instr.args for value in self._evaluate(arg, values)]

    def _evaluate(self, expr: Expr, values: Values) -> list[Const | None]:
        names = variables(expr)
        known = {name: constant for name in names if (constant := values.get(name))}
        if loads_in(expr) or any(name in values and name not in known for name in names):
            return [NAC]
        return [evaluate(by_value(expr), known, self.flow.semantics)] if known.keys() >= set(names) else []

    def facts(self, value: Values) -> list[str]:
        show = self.flow.function.show
        shown = sorted(name for name in value if is_shown(self.flow, name))
        return [f"{name}={show(constant) if (constant := value[name]) else 'NAC'}" for name in shown]
