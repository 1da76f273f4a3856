from collections.abc import Iterator

from tacls.analyse.memory.overruns import Overrun, Turn, overruns
from tacls.analyse.queries.chain_search import definitions_of
from tacls.analyse.shared.loop_parts import exit_tests
from tacls.analyse.shared.recent_definitions import names_behind, recent_definitions
from tacls.diagnose.rule import Finding, Rule
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import is_hidden, source_name
from tacls.support.words import listed, plural
from tacls.transform.shared.evidence import is_in, range_evidence
from tacls.transform.shared.opportunity import Note, notes


class _OutsideArray(Finding):
    def __init__(self, flow: Flow, overrun: Overrun) -> None:
        access = overrun.access
        super().__init__(flow, access.at, flow.instrs[access.at].place(access.written))
        self._overrun, self._array = overrun, access.array
        self._name = source_name(access.array.name)

    def _counters(self, turn: Turn) -> dict[str, int]:
        """Those that the index is computed from, or else all."""
        names = names_behind(self._overrun.access.subscript, self.flow.get(recent_definitions, self.index))
        shown = {name: value for name, value in turn.counters.items() if not is_hidden(name)}
        return {name: value for name, value in shown.items() if name in names} or shown

    def describe(self) -> str:
        (access, index, _, turns), array = self._overrun, self._array
        side = "before the start" if index.high < 0 else "past the end"
        noun = "offset" if array.unit == "byte" else "index"
        limit = "the first is 0" if index.high < 0 else f"the last is {array.size - 1}"
        counters = {name: value for turn in turns for name, value in self._counters(turn).items()}
        if isinstance(access.subscript, str) and counters.get(access.subscript) == index.low == index.high:
            verb = "gets to" if any(turn.number for turn in turns) else "starts at"
            what = f"the {noun} {source_name(access.subscript)} {verb} {index.low}"
        else:
            values = listed([f"{source_name(name)} = {value}" for name, value in counters.items()]) if counters else ""
            when = f"in the round that starts with {values}, " if values else "in the first round, " * bool(turns)
            what = f"{when}the {noun} {is_in(self.flow, index)}"
        return f"This access is {side} of {self._name}: {what}, but {limit}"

    def evidence(self) -> list[Note]:
        overrun, array = self._overrun, self._array
        size = f"{self._name} has {plural(array.size, array.unit)}"
        found = [(self.index if array.made_at is None else array.made_at, size)]
        if not overrun.turns:
            return found + range_evidence(overrun.ranges, self.index, overrun.access.subscript)
        return found + [note for turn in overrun.turns for note in self._about(turn)]

    def _about(self, turn: Turn) -> list[Note]:
        flow, loop, found = self.flow, turn.loop, []
        for name, value in self._counters(turn).items():
            sources = definitions_of(flow, flow.graph.ranges[loop.header].start, name)
            starts = (at for at in sources if at is not None and flow.graph.block_of[at] not in loop.blocks)
            found += notes(starts, f"{source_name(name)} starts here")
            if turn.number:
                goes_on = f"this does not end the loop before the round with {source_name(name)} = {value}"
                found += notes(exit_tests(flow, loop), goes_on)
        return found


class IndexOutOfBounds(Rule):
    """An index is sure to lie outside its array. An index that is only unknown is not reported.

    ```toy
    int a[10];
    for (int i = 0; i <= 10; i++)
        a[i] = i;
    ```

    tacls is sure in two cases. Either no value in the index's [range](intervals.md) fits the array, or a loop is
    sure to reach a round in which no value fits. Here the last round writes `a[10]`. There is no warning if a
    `break`, a test or a call may keep that round from reaching the access. [Array bounds](array-bounds.md) says
    which arrays have a known size.
    """

    code = "index-out-of-bounds"
    severity = "warning"
    costly = True

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Finding]:
        # `a[i] = a[i] + 1` has one mistake. And a line that does not parse may be the test that guards an access.
        found = {} if flow.has_unread else {(each.access.at, *each.access[2:]): each for each in overruns(flow)[::-1]}
        return (_OutsideArray(flow, each) for each in sorted(found.values(), key=lambda each: each.access.at))
