"""Conditional constant propagation: a branch on a constant passes nothing to the side that it does not take.

Direction   forward          A value is the variables that are surely constant, or None if no run gets here.
Meet        the constants that both sides agree on
OUT[ENTRY]  none is constant
"""

from tacls.analyse.framework.analysis import Analysis
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import crossing_variables, shown_variables
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.meanings import evaluate

Known = dict[str, Const]
_NOTHING: Known = {}


class ConditionalConstants(Analysis[Known | None]):
    name = "conditional-constants"
    title = "Conditional constants"

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self._may_write = flow.get(Effects).may_write
        # With no constant known, only these can give one.
        self.sources = {index for index, instr in enumerate(self.instrs) if instr.dest and not instr.reads}

    def boundary(self) -> Known:
        return {}

    def initial(self) -> None:
        return None

    def meet(self, a: Known | None, b: Known | None) -> Known | None:
        if a is None or b is None:
            return b if a is None else a
        return a if a == b else {name: value for name, value in a.items() if b.get(name) == value}

    def transfer(self, index: int, value: Known | None) -> Known | None:
        return ConditionalConstants.transfer_all(self, range(index, index + 1), value)

    def transfer_all(self, indexes: range, value: Known | None) -> Known | None:
        if value is None:
            return None
        known = value.copy()
        for index in indexes if known or not self.sources.isdisjoint(indexes) else ():
            if known or index in self.sources:
                self.step(index, known)
        return known

    def value_of(self, expr: Expr, known: Known) -> Const | None:
        return evaluate(expr, known, self.flow.semantics)

    def step(self, index: int, known: Known) -> None:
        instr, result = self.instrs[index], None
        if instr.kind is Kind.ASSIGN:
            if not instr.reads or instr.reads[0] in known:
                result = self.value_of(instr.args[0], known)
        elif instr.kind is Kind.PHI:
            result = known.pop(f" phi{index}", None)
        if index in self._may_write:
            for name in self._may_write[index].intersection(known):
                del known[name]
        if result is not None and instr.dest:
            known[instr.dest] = result
        elif instr.dest in known:
            del known[instr.dest]

    def outcome(self, branch: Instr, known: Known) -> bool | None:
        if branch.reads and branch.reads[0] not in known:
            return None
        test = self.value_of(branch.args[0], known)
        return None if test is None else test.value != 0

    def edge(self, source: int, target: int, value: Known | None) -> Known | None:
        graph = self.flow.graph
        if value is not None and source < graph.count and (last := graph.last(source)).kind is Kind.BRANCH:
            outcome = self.outcome(last, value)
            if outcome is not None and graph.destination(source, last.targets[not outcome]) != target:
                return None
        if value is not None and target in graph.phis:
            value = value.copy()
            for index, operand in graph.phi_inputs(source, target):
                if result := evaluate(operand, value, self.flow.semantics):
                    value[f" phi{index}"] = result
        return value

    def facts(self, value: Known | None) -> list[str]:
        if value is None:
            return []
        names = shown_variables(self.flow)
        return [f"{name}={self.flow.function.show(value[name]) if name in value else 'NAC'}" for name in names]


class _AcrossBlocks(ConditionalConstants):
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
        self._flow = flow
        self._analysis = analysis = flow.get(_AcrossBlocks)
        self._solution = solution(flow, _AcrossBlocks)
        self.reached = [known is not None for known in self._solution.ins[: flow.graph.count]]
        self.operands: dict[int, Known] = {}  # for the instructions that have a constant among their variables
        self.outcomes: dict[int, bool] = {}  # for the branches that always go one way
        for indexes, start in zip(flow.graph.ranges, self._solution.ins, strict=False):
            if start is not None:
                known = start.copy()
                for index in indexes if known or not analysis.sources.isdisjoint(indexes) else indexes[-1:]:
                    instr = flow.instrs[index]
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
        return evaluate(expr, self.operands.get(index, _NOTHING), self._flow.semantics)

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
