"""Interval analysis: the least and the greatest value that each integer variable can have.

Direction   forward          A value gives some variables an interval, or is None if no run gets here.
Meet        the smallest interval that holds both
OUT[ENTRY]  nothing is known

Each edge out of a branch keeps only the values that take it. An interval can grow for billions of rounds, so the
heads of loops widen, and then narrow.
"""

from collections.abc import Iterable

from tacls.analyse.analyses.interval_widening import LoopHead, phi_slot
from tacls.analyse.framework.widening import WideningAnalysis
from tacls.analyse.shared.branch_edges import outcome_on
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.interval_arithmetic import TRUTH_VALUES, Interval
from tacls.analyse.shared.interval_conditions import Condition
from tacls.analyse.shared.interval_values import Bounds, IntervalValues, merged
from tacls.analyse.shared.variables import is_shown
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import Kind
from tacls.support import limits
from tacls.support.caching import Memo
from tacls.support.errors import TaclsError

UNREACHABLE = "unreachable"
_READ_AN_INTEGER = ("getint", "getch", "getchar", "_ReadInteger")


class Intervals(WideningAnalysis[Bounds | None]):
    name = "intervals"
    title = "Intervals"
    meet_symbol = "⊔"
    legend = "-∞ and +∞ are the least and the greatest integer. A variable that is left out may hold anything."

    def __init__(self, flow: Flow, knows_named_constants: bool = True) -> None:
        super().__init__(flow)
        self.refuse_if_too_large()
        self.values = values = IntervalValues(flow.semantics, knows_named_constants)
        self.conditions: Memo[int, Condition] = Memo(lambda index: Condition(flow, index, values))
        self._may_write = flow.get(Effects).may_write

    def refuse_if_too_large(self) -> None:
        function = self.flow.function
        if self.flow.graph.count * len(function.names) > limits.TABLE_FACTS:
            limit = f"the limit of {limits.TABLE_FACTS:,} facts"
            raise TaclsError(f"An interval for each variable in each block of {function.name} is more than {limit}.")

    def boundary(self) -> Bounds:
        types = self.flow.function.param_types
        return {name: interval for name, type in types.items() if (interval := self._of_type(type))}

    def initial(self) -> None:
        return None

    def meet(self, a: Bounds | None, b: Bounds | None) -> Bounds | None:
        return merged(a, b)

    def widen(self, head: int, old: Bounds | None, new: Bounds | None) -> Bounds | None:
        return merged(old, new) if old is None or new is None else self.flow.get(LoopHead, head).widened(old, new)

    def narrow(self, head: int, old: Bounds | None, new: Bounds | None) -> Bounds | None:
        return None if old is None or new is None else self.flow.get(LoopHead, head).narrowed(old, new)

    def edge(self, source: int, target: int, value: Bounds | None) -> Bounds | None:
        graph = self.flow.graph
        if value is not None and (outcome := outcome_on(graph, source, target)) is not None:
            value = self.conditions[graph.ranges[source].stop - 1].assumed(outcome, value)
        if value is None or target not in graph.phis:
            return value
        taken = ((index, self.values.of(operand, value)) for index, operand in graph.phi_inputs(source, target))
        return value | {phi_slot(index): interval for index, interval in taken if interval}

    def transfer(self, index: int, value: Bounds | None) -> Bounds | None:
        return None if value is None else self.stepped([index], value)

    def transfer_all(self, indexes: range, value: Bounds | None) -> Bounds | None:
        return None if value is None else self.stepped(indexes, value)

    def stepped(self, indexes: Iterable[int], before: Bounds) -> Bounds:
        bounds = before.copy()
        for index in indexes:
            dest = self.instrs[index].dest
            result = self.result_of(index, bounds) if dest else None
            if index in self._may_write:
                for name in self._may_write[index].intersection(bounds):
                    del bounds[name]
            if dest and result:
                bounds[dest] = result
            elif dest in bounds:
                del bounds[dest]
        return bounds

    def result_of(self, index: int, bounds: Bounds) -> Interval | None:
        instr, semantics = self.instrs[index], self.flow.semantics
        if instr.kind is Kind.ASSIGN:
            return self.values.of(instr.args[0], bounds) or self._of_type(instr.type)
        if instr.kind is Kind.PHI:
            return bounds.pop(phi_slot(index), None)
        if instr.kind is Kind.READ:
            is_integer = instr.type == "int" or not (instr.type or semantics.mixed or semantics.typed_values)
            return self.values.everything if is_integer else None
        if instr.kind is not Kind.CALL:
            return None
        return self._of_type("int" if instr.name in _READ_AN_INTEGER else instr.type)

    def _of_type(self, type: str | None) -> Interval | None:
        """Where operators are untyped, nothing keeps a float out of what is declared to be an integer."""
        if type is None or self.flow.semantics.mixed:
            return None
        is_truth_value = type == "bool" and self.flow.semantics.typed_values
        return TRUTH_VALUES if is_truth_value else self.values.everything if type == "int" else None

    def facts(self, value: Bounds | None) -> list[str]:
        if value is None:
            return [UNREACHABLE]
        shown = self.values.arithmetic.shown
        return [f"{name}={shown(value[name])}" for name in sorted(value) if is_shown(self.flow, name)]
