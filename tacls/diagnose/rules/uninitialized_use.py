"""Finds reads of variables that have no value. Those that only may have none go to `possibly-uninitialized`."""

from collections.abc import Iterator
from itertools import islice, pairwise

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.uninitialized_variables import EarlyRead, Initialization
from tacls.analyse.queries.unassigned_paths import is_reached_unassigned, may_be_unassigned
from tacls.analyse.shared.variables import Mentions
from tacls.diagnose.rule import Finding, Rule
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import first_events
from tacls.represent.ir.expressions import is_hidden, source_name
from tacls.represent.ir.instructions import Kind
from tacls.support import limits
from tacls.transform.shared.opportunity import Note, notes


class UnassignedRead(Finding):
    def __init__(self, flow: Flow, read: EarlyRead) -> None:
        instr = flow.instrs[read.at]
        super().__init__(flow, read.at, instr.place(read.name) or instr.dest_range)
        self.name, self.certain = read.name, read.certain

    def describe(self) -> str:
        if self.certain:
            return f"{source_name(self.name)} is read here, but no path assigns it first"
        return f"{source_name(self.name)} may be uninitialised: some path to here does not assign it"

    def evidence(self) -> list[Note]:
        flow, name = self.flow, source_name(self.name)
        events, taken = flow.get(Mentions).assignments[self.name], flow.get(Certainties).is_taken
        hits = list(first_events(flow.graph, self.index, events, forward=False, passable=taken))
        bare = [hit for hit in hits if hit.event is None or flow.instrs[hit.event].kind is Kind.DECLARE]
        start = bare[0].event if bare else None
        found = [(start or 0, f"{name} has no value {'at the start' if start is None else 'when it is declared'}")]
        if self.certain:
            later = (at for at in events if flow.instrs[at].kind is not Kind.DECLARE)
            return found + notes(later, f"{name} is assigned here, but not on the way to that read")[:2]
        turns = self._turns(bare[0].blocks[::-1]) if bare else []
        assigned = (hit.event for hit in hits if hit not in bare)
        return found + turns[-4:] + notes(assigned, f"{name} is assigned here, on another path")[:2]

    def _turns(self, path: list[int]) -> list[Note]:
        graph, turns = self.flow.graph, []
        for block, following in pairwise(path):
            last = graph.last(block)
            if len(graph.successors[block]) > 1:
                way = f"goes to {graph.names[following]}"
                if last.kind is Kind.BRANCH:
                    is_true = graph.destination(block, last.targets[0]) == following
                    way = f"finds the condition {'true' if is_true else 'false'}"
                turns.append((graph.ranges[block][-1], f"the path that skips the assignment {way} here"))
        return turns


def _first_reads(flow: Flow) -> list[EarlyRead]:
    """One for each variable: a read that surely has no value, if there is one."""
    by_name: dict[str, list[EarlyRead]] = {}
    for read in sorted(flow.get(Initialization).early_reads, key=lambda read: not read.certain):
        if not is_hidden(read.name):
            by_name.setdefault(read.name, []).append(read)
    found = [reads[0] for reads in by_name.values() if reads[0].certain]
    uncertain = [reads for reads in by_name.values() if not reads[0].certain]
    # Following a variable's own paths takes one more analysis of the whole function.
    followed = limits.FOLLOWED_STATEMENTS // (len(flow.instrs) + 1)
    for reads in uncertain[:followed]:
        left = (read for read in reads if is_reached_unassigned(flow, read.at, read.name))
        found += islice((read for read in left if may_be_unassigned(flow, read.at, read.name)), 1)
    return found + [reads[0] for reads in uncertain[followed:]]


def unassigned_reads(flow: Flow, certain: bool) -> Iterator[UnassignedRead]:
    return (UnassignedRead(flow, read) for read in flow.get(_first_reads) if read.certain == certain)


class UninitializedUse(Rule):
    """A variable is read, but no path assigns it first. tacls reports this once for each variable.

    ```tac
    a = 1
    b = a + c
    print b
    ```

    In an exercise, such a variable is often an input. Say so with the comment `# inputs: c`.

    **Fix:** use the most similar name, declare the variable as an input, declare all the inputs at once, or give the
    variable a first value. Only you know which is right, so fix-all does none of these.
    """

    code = "uninitialized-use"
    severity = "warning"

    @classmethod
    def find(cls, flow: Flow) -> Iterator[UnassignedRead]:
        return unassigned_reads(flow, True)
