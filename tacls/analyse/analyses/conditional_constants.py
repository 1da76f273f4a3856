"""Conditional constant propagation: a branch on a constant passes nothing to the side that it does not take.

Direction   forward          A value is the variables that are surely constant, or None if no run gets here.
Meet        the constants that both sides agree on
OUT[ENTRY]  none is constant
"""

from collections.abc import Sequence

from tacls.analyse.analyses.sure_targets import ByName
from tacls.analyse.analyses.value_analysis import ValueAnalysis
from tacls.analyse.lattices.flat import FlatLattice
from tacls.analyse.shared.variables import crossing_variables, shown_variables
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.meanings import evaluate

Known = dict[str, Const]
_NOTHING: Known = {}


class ConditionalConstants(ValueAnalysis[Known | None]):
    name = "conditional-constants"
    title = "Conditional constants"
    follows_branches = True

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow, FlatLattice())
        # With no constant known, only these can give one.
        self.sources = {index for index, instr in enumerate(self.instrs) if instr.dest and not instr.reads}
        # These do more than give their target the value of an expression.
        self._unusual = {*self._may_write, *(index for phis in flow.graph.phis.values() for index in phis)}

    def evaluate(self, expr: Expr, values: Known) -> Const | None:
        return evaluate(expr, values, self.flow.semantics)

    def assumed(self, branch: int, outcome: bool, values: Known) -> Known | None:
        return values if self.outcome(self.instrs[branch], values) in (outcome, None) else None

    def outcome(self, branch: Instr, known: Known) -> bool | None:
        if branch.reads and branch.reads[0] not in known:
            return None
        test = self.evaluate(branch.args[0], known)
        return None if test is None else test.value != 0

    def stepped(self, indexes: Sequence[int], before: Known) -> Known:
        known = before.copy()
        for index in indexes if known or not self.sources.isdisjoint(indexes) else ():
            if known or index in self.sources:
                self.step(index, known)
        return known

    def step(self, index: int, values: Known) -> None:
        """This runs on every edit, and most assignments read a variable that is not constant."""
        instr = self.instrs[index]
        if instr.reads and instr.reads[0] not in values and index not in self._unusual:
            values.pop(instr.dest or "", None)
        else:
            super().step(index, values)

    def facts(self, value: Known | None) -> list[str]:
        if value is None:
            return []
        names = shown_variables(self.flow)
        return [f"{name}={self.flow.function.show(value[name]) if name in value else 'NAC'}" for name in names]


class ConstantsAcrossBlocks(ConditionalConstants):
    """Forgets a block's own temporaries at its end, so that they are not carried through the whole function."""

    def transfer_all(self, indexes: range, value: Known | None) -> Known | None:
        known = super().transfer_all(indexes, value)
        if known and not known.keys() <= (crossing := self.flow.get(crossing_variables)):
            for name in known.keys() - crossing - set(self.instrs[indexes[-1]].reads):
                del known[name]
        return known


class Certainties:
    """What holds on every run: which code can be reached, and which operands are constant."""

    def __init__(self, flow: Flow) -> None:
        self._flow, self._by_name = flow, flow.get(ByName)
        analysis = flow.get(ConstantsAcrossBlocks)
        self._solution = solution(flow, ConstantsAcrossBlocks)
        self.reached = [known is not None for known in self._solution.ins[: flow.graph.count]]
        self.operands: dict[int, Known] = {}  # for the instructions that have a constant among their variables
        self.outcomes: dict[int, bool] = {}  # for the branches that always go one way
        for indexes, start in zip(flow.graph.ranges, self._solution.ins, strict=False):
            if start is not None:
                known = start.copy()
                for index in indexes if known or not analysis.sources.isdisjoint(indexes) else indexes[-1:]:
                    instr = analysis.instrs[index]
                    if known and not known.keys().isdisjoint(instr.reads) and instr.kind is not Kind.PHI:
                        self.operands[index] = {name: known[name] for name in instr.reads if name in known}
                    if known or index in analysis.sources:
                        analysis.step(index, known)
                if instr.kind is Kind.BRANCH and (outcome := analysis.outcome(instr, known)) is not None:
                    self.outcomes[index] = outcome

    def runs(self, index: int) -> bool:
        return self.reached[self._flow.graph.block_of[index]]

    def value(self, expr: Expr, index: int) -> Const | None:
        """Of an expression that the instruction has."""
        return evaluate(self._by_name.expression(expr, index), self.operands.get(index, _NOTHING), self._flow.semantics)

    def at_start(self, block: int) -> Known | None:
        return self._solution.ins[block]

    def at_end(self, block: int) -> Known:
        return self._solution.outs[block] or _NOTHING

    def is_taken(self, source: int, target: int) -> bool:
        graph = self._flow.graph
        if source >= graph.count or not self.reached[source]:
            return source == graph.entry
        outcome = self.outcomes.get(graph.ranges[source].stop - 1)
        return outcome is None or graph.destination(source, graph.last(source).targets[not outcome]) == target
