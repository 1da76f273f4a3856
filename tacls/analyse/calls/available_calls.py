"""Available calls: every path to here makes the pure call, and then changes nothing that its result depends on.

Direction   forward          GEN   the call, once for its target and once for its own place
Meet        ∩                KILL  the calls whose inputs it writes, and those whose target it writes
OUT[ENTRY]  ∅
"""

from collections import Counter
from collections.abc import Hashable
from typing import NamedTuple

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.framework.analysis import grouped, members
from tacls.analyse.shared.call_summary import Summary
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.expression_universe import Availability
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, is_hidden

Source = str | int  # the variable that still holds a result, or the instruction that computed it


class PureCall(NamedTuple):
    """A call that does nothing but give a result."""

    summary: Summary
    arguments: tuple[Expr, ...]
    statements: tuple[int, ...]  # its pushes, and then the call itself
    inputs: frozenset[str]  # the variables and memories that its result depends on
    key: Hashable | None  # equal for calls that are written alike; None if its arguments have no names at the call


def pure_calls(flow: Flow) -> dict[int, PureCall]:
    """Those that run, and that are written in full."""
    found, effects = dict[int, PureCall](), flow.get(Effects)
    for index, (summary, arguments, pushes) in effects.known_calls.items() if not flow.has_unread else ():
        instr = flow.instrs[index]
        if not summary.is_pure or arguments is None or effects.written_by_call(index).variables:
            continue
        # With jumps, a target that is not written is named on another line, or is half of a statement.
        if instr.range and not (flow.notation.jumps and instr.dest and not instr.dest_range):
            inputs = frozenset(effects.inputs_of_call(index))
            is_named = _pushed_values_last(flow, pushes, index) and not any(map(is_hidden, instr.reads))
            key = (instr.name, arguments, bool(pushes), instr.type) if is_named else None
            found[index] = PureCall(summary, arguments, (*pushes, index), inputs, key)
    return {index: call for index, call in found.items() if flow.get(Certainties).runs(index)}


def _pushed_values_last(flow: Flow, pushes: tuple[int, ...], call: int) -> bool:
    """Whether each pushed operand still has the same value at the call."""
    effects, pushed = flow.get(Effects), set[str]()
    for index in range(pushes[0], call) if pushes else ():
        if index in pushes:
            pushed.update(effects.inputs_of(flow.instrs[index].args[0]))
        elif not pushed.isdisjoint(effects.writes(index)):
            return False
    return True


class AvailableCalls(Availability[tuple[Hashable, Source]]):
    def __init__(self, flow: Flow) -> None:
        effects, calls, made = flow.get(Effects), flow.get(pure_calls), list[tuple[tuple[Hashable, Source], int]]()
        counts = Counter(call.key for index, call in calls.items() if flow.instrs[index].dest)
        self.repeated = {index: call for index, call in calls.items() if call.key and counts[call.key] > 1}
        for index, call in self.repeated.items():
            if (dest := flow.instrs[index].dest) and call.inputs.isdisjoint(effects.writes(index)):
                for source in (index,) if is_hidden(dest) or dest in effects.shared else (index, dest):
                    made.append(((call.key, source), index))
        super().__init__(flow, made)
        self._by_key = grouped(key for key, _ in self.universe)

    def mentions(self, fact: tuple[Hashable, Source]) -> list[str]:
        call, source = self.repeated[self.made_at[fact][0]], fact[1]
        return [*call.inputs, source] if isinstance(source, str) else list(call.inputs)

    def sources(self, key: Hashable, facts: int) -> list[Source]:
        """Where these facts say that the call's result can be had, in the order of the text."""
        return [self.universe[member][1] for member in members(facts & self._by_key.get(key, 0))]
