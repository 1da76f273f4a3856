"""Sign analysis: whether each variable is negative, zero or positive.

Direction   forward          A variable has the set of signs that it may have. Most books keep only the single
Meet        ∪                signs, and take any larger set for "unknown".
OUT[ENTRY]  what is live there is unknown

As in the books, numbers never overflow, so no finding or rewrite uses this.
"""

from functools import reduce
from itertools import product

from tacls.analyse.analyses.value_analysis import ValueAnalysis
from tacls.analyse.lattices.sign import ANY, SignLattice, sign_of, signs_of_operation
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import NULL, Const, Expr, Op, by_value

Values = dict[str, frozenset[str]]  # a variable with no value yet is left out
UNKNOWN = frozenset(ANY)


class Signs(ValueAnalysis[Values]):
    name = "signs"
    title = "Signs"
    legend = "Overflow is ignored."

    def __init__(self, flow: Flow) -> None:
        self._keeps_sets = flow.conventions.book.sign_sets
        super().__init__(flow, SignLattice(self._keeps_sets))
        self.refuse_if_too_large("A sign")

    def evaluate(self, expr: Expr, values: Values) -> frozenset[str]:
        if isinstance(expr, str):
            return values.get(expr, frozenset())
        if not isinstance(expr, Op):
            constant = None if expr == NULL else by_value(expr)
            return frozenset(sign_of(constant.value)) if isinstance(constant, Const) else UNKNOWN
        choices = product(*(self.evaluate(arg, values) for arg in expr.args))
        results = (frozenset(signs_of_operation(expr.op, *signs)) for signs in choices)
        return reduce(self.lattice.meet, results, frozenset())

    def shown(self, value: frozenset[str]) -> str:
        listed = ",".join(sign for sign in ANY if sign in value)
        return f"{{{listed}}}" if self._keeps_sets else listed if len(value) == 1 else "?"
