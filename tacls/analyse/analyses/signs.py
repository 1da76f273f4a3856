"""Sign analysis: whether each variable is negative, zero or positive.

Direction   forward          A variable has the set of signs that it may have. Most books keep only the single
Meet        ∪                signs, and take any larger set for "unknown".
OUT[ENTRY]  what is live there is unknown

As in the books, numbers never overflow, so no finding or rewrite uses this.
"""

from itertools import product

from tacls.analyse.analyses.live_variables import Live, live_at_entry
from tacls.analyse.framework.analysis import Analysis, members
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.sign_arithmetic import ANY, sign_of, signs_of_operation
from tacls.analyse.shared.variables import is_shown
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, Op, by_value
from tacls.represent.ir.instructions import Kind
from tacls.support import limits
from tacls.support.errors import TaclsError

Values = dict[str, frozenset[str]]  # a variable with no value yet is left out
UNKNOWN = frozenset(ANY)


class Signs(Analysis[Values]):
    name = "signs"
    title = "Signs"
    legend = "Overflow is ignored."

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        if flow.graph.count * len(flow.function.names) > limits.TABLE_FACTS:
            limit = f"the limit of {limits.TABLE_FACTS:,} facts"
            raise TaclsError(f"A sign for each variable in each block of {flow.function.name} is more than {limit}.")
        self._keeps_sets = flow.conventions.book.sign_sets
        self._may_write = flow.get(Effects).may_write

    def boundary(self) -> Values:
        function, live = self.flow.function, self.flow.get(Live)
        at_entry = live_at_entry(self.flow)
        given = (*function.params, *function.inputs, *function.globals, *self.flow.conventions.constants)
        return dict.fromkeys((*given, *(live.universe[member] for member in members(at_entry))), UNKNOWN)

    def initial(self) -> Values:
        return {}

    def meet(self, a: Values, b: Values) -> Values:
        return a | {name: self._rounded(signs | a.get(name, signs)) for name, signs in b.items()}

    def edge(self, source: int, target: int, value: Values) -> Values:
        """The φ-functions take their operands here, all at once."""
        taken = {
            f" phi{index}": self._of(operand, value) for index, operand in self.flow.graph.phi_inputs(source, target)
        }
        return value | {name: signs for name, signs in taken.items() if signs} if taken else value

    def transfer(self, index: int, value: Values) -> Values:
        return self.transfer_all(range(index, index + 1), value)

    def transfer_all(self, indexes: range, value: Values) -> Values:
        values = value.copy()
        for index in indexes:
            instr, result = self.instrs[index], UNKNOWN
            if instr.kind is Kind.ASSIGN:
                result = self._of(instr.args[0], values)
            elif instr.kind is Kind.PHI:
                result = values.pop(f" phi{index}", frozenset())
            values |= dict.fromkeys(self._may_write.get(index, ()), UNKNOWN)
            if instr.dest and result:
                values[instr.dest] = result
            elif instr.dest:
                values.pop(instr.dest, None)
        return values

    def _of(self, expr: Expr, values: Values) -> frozenset[str]:
        if isinstance(expr, str):
            return values.get(expr, frozenset())
        if not isinstance(expr, Op):
            constant = by_value(expr)
            return frozenset(sign_of(constant.value)) if isinstance(constant, Const) else UNKNOWN
        choices = product(*(self._of(arg, values) for arg in expr.args))
        return self._rounded(frozenset().union(*(signs_of_operation(expr.op, *signs) for signs in choices)))

    def _rounded(self, signs: frozenset[str]) -> frozenset[str]:
        return signs if self._keeps_sets or len(signs) < 2 else UNKNOWN

    def facts(self, value: Values) -> list[str]:
        return [f"{name}={self._shown(value[name])}" for name in sorted(value) if is_shown(self.flow, name)]

    def _shown(self, signs: frozenset[str]) -> str:
        listed = ",".join(sign for sign in ANY if sign in signs)
        return f"{{{listed}}}" if self._keeps_sets else listed if len(signs) == 1 else "?"
