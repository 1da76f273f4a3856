"""Available calls: every path to here makes the pure call, and then changes nothing that its result depends on.

Direction   forward          GEN   the call, once for its target and once for its own place
Meet        ∩                KILL  the calls whose inputs it writes, and those whose target it writes
OUT[ENTRY]  ∅
"""

from collections import Counter
from collections.abc import Hashable

from tacls.analyse.calls.pure_calls import pure_calls
from tacls.analyse.framework.analysis import grouped, members
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.expression_universe import Availability
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import is_hidden

Source = str | int  # the variable that still holds a result, or the instruction that computed it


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
