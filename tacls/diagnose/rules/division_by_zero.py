from collections.abc import Iterator

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.variable_types import Integers
from tacls.analyse.queries.induction_variables import integer_at
from tacls.diagnose.rule import Finding, Rule
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Op
from tacls.transform.shared.evidence import constant_evidence
from tacls.transform.shared.opportunity import Note


class _ZeroDivisor(Finding):
    def __init__(self, flow: Flow, index: int, division: Op) -> None:
        super().__init__(flow, index, flow.instrs[index].place(division))
        self._divisor = division.args[1]

    def describe(self) -> str:
        if isinstance(self._divisor, Const) or not self.flow.instrs[self.index].place(self._divisor):
            return "Division by zero"
        return f"Division by zero: {self.flow.function.show(self._divisor, self.index)} is always 0 here"

    def evidence(self) -> list[Note]:
        return constant_evidence(self.flow, self.index, self._divisor) or [(self.index, "the divisor is 0")]


class DivisionByZero(Rule):
    """The divisor of an integer division or remainder is always zero.

    ```tac
    read a
    n = 0
    x = a / n
    print x
    ```

    A run stops at this statement. The optimiser never replaces such a division with a constant.
    """

    code = "division-by-zero"
    severity = "warning"

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Finding]:
        divisions = [(at, op) for at, instr in enumerate(flow.instrs) for op in instr.operations if op.op.divides]
        for index, op in dict.fromkeys(divisions):
            by_zero = integer_at(flow, op.args[1], index) == 0
            if by_zero and flow.get(Certainties).runs(index) and not flow.get(Integers).is_float(op.args[0]):
                yield _ZeroDivisor(flow, index, op)
