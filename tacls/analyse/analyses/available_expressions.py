"""Available expressions: every path to here computes it, and does not assign an operand afterwards.

Direction   forward          GEN   what the statement computes, less KILL
Meet        ∩                KILL  the expressions that mention what it writes
OUT[ENTRY]  ∅
"""

from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.expression_universe import ExpressionAnalysis
from tacls.analyse.shared.variables import Mentions
from tacls.represent.ir.expressions import variables


class Available(ExpressionAnalysis):
    name = "available"
    title = "Available expressions"
    must = True

    def gen_kill(self, index: int) -> tuple[int, int]:
        kill = self.expressions.killed_by(index)
        return self.expressions.computed_by(index) & ~kill, kill

    def affecting(self, member: int) -> list[int]:
        expr, assignments = self.expressions.universe[member], self.flow.get(Mentions).assignments
        writers = (index for name in variables(expr) for index in assignments[name])
        return sorted({*self.expressions.computations[expr], *writers, *self.flow.get(Effects).may_write})

    def table_entry(self, indexes: range) -> tuple[int, int]:
        gen, kill = self.summary(indexes)
        return gen, kill & ~gen  # a block does not kill what it computes again
