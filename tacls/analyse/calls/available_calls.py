"""Available calls: every path to here makes the pure call, and then changes nothing that its result depends on.

Direction   forward          GEN   the call, once for its target and once for its own place
Meet        ∩                KILL  the calls whose inputs it writes, and those whose target it writes
OUT[ENTRY]  ∅
"""

from collections import Counter
from collections.abc import Hashable

from tacls.analyse.calls.pure_calls import pure_calls
from tacls.analyse.framework.analysis import BitAnalysis, members
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.expression_universe import Killers
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import is_hidden

Source = str | int  # the variable that still holds a result, or the instruction that computed it


class AvailableCalls(BitAnalysis):
    must = True

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        effects, calls = flow.get(Effects), flow.get(pure_calls)
        counts = Counter(call.key for index, call in calls.items() if flow.instrs[index].dest)
        self.repeated = {index: call for index, call in calls.items() if call.key and counts[call.key] > 1}
        self.made_at: dict[tuple[Hashable, Source], list[int]] = {}
        for index, call in self.repeated.items():
            if (dest := flow.instrs[index].dest) and call.inputs.isdisjoint(effects.writes(index)):
                for source in (index,) if is_hidden(dest) or dest in effects.shared else (index, dest):
                    self.made_at.setdefault((call.key, source), []).append(index)
        self._universe = list(self.made_at)
        self.size = len(self._universe)
        self._generated: dict[int, int] = {}
        self._by_key: dict[Hashable, int] = {}
        inputs = []
        for position, ((key, source), indexes) in enumerate(self.made_at.items()):
            self._by_key[key] = self._by_key.get(key, 0) | 1 << position
            self._generated |= {index: self._generated.get(index, 0) | 1 << position for index in indexes}
            inputs.append([*calls[indexes[0]].inputs, *([source] if isinstance(source, str) else ())])
        self._killers = Killers(flow, inputs)

    def gen_kill(self, index: int) -> tuple[int, int]:
        gen = self._generated.get(index, 0)
        return gen, self._killers.killed_by(index) & ~gen

    def sources(self, key: Hashable, facts: int) -> list[Source]:
        """Where these facts say that the call's result can be had, in the order of the text."""
        return [self._universe[member][1] for member in members(facts & self._by_key.get(key, 0))]

    def fact(self, member: int) -> str:
        return self.instrs[self.made_at[self._universe[member]][0]].source
