"""Very busy, or anticipated, expressions: every path from here computes it before assigning an operand.

Direction  backward          GEN   what the statement computes
Meet       ∩                 KILL  the expressions that mention what it writes
IN[EXIT]   ∅
"""

from tacls.analyse.shared.expression_universe import ExpressionAnalysis


class Busy(ExpressionAnalysis):
    name = "busy"
    title = "Very busy expressions"
    forward = False
    must = True

    def gen_kill(self, index: int) -> tuple[int, int]:
        return self.expressions.computed_by(index), self.expressions.killed_by(index)

    def edge(self, source: int, target: int, value: int) -> int:
        """An endless loop has no path to the exit, which would make every expression busy there."""
        graph = self.flow.graph
        endless = target not in graph.reaching_exit and graph.search.retreats(source, target)
        return 0 if endless else value
