"""The summaries of one version of a document, each worked out when it is first wanted, and the flows they inform."""

from collections.abc import Mapping

from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.analyses.variable_types import Integers
from tacls.analyse.calls.call_graph import CallGraph, WholeFile
from tacls.analyse.calls.causes import causes_in
from tacls.analyse.calls.library_state import state_shared_with
from tacls.analyse.calls.termination import can_return, unproven_loops
from tacls.analyse.shared.call_sites import Call, Callees, InformedFlow, callee_names, calls_in, informed_calls
from tacls.analyse.shared.call_summary import ANYTHING, BEYOND_SUMMARIES, Effect, Returns, Summary, is_in_library
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import may_fault
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import NO_GUESSES, Unit
from tacls.support.cancel import checkpoint
from tacls.support.words import plural

Known = tuple[tuple[str, Summary], ...]
_NEVER_FAULT = {Kind.LABEL, Kind.ASSIGN, Kind.GOTO, Kind.BRANCH, Kind.RETURN, Kind.NOP, Kind.DECLARE}
_NEVER_FAULT |= {Kind.PARAM, Kind.CALL}


class Summaries:
    """Get it with `document.get(Summaries)`."""

    def __init__(self, document: WholeFile) -> None:
        self._document = document
        self.graph = graph = document.get(CallGraph)
        self._found = dict.fromkeys(graph.defined_twice, ANYTHING)
        if document.program.doubt:
            self._found |= {name: ANYTHING for name, unit in graph.units.items() if document.program.doubts(unit)}

    def of(self, name: str) -> Summary:
        """Of a function that the file defines."""
        if name not in self._found:
            for group in self.graph.groups_from(name, self._found):
                self._summarise(group)
        return self._found[name]

    def called_by(self, unit: Unit) -> Known:
        return self._known(self.graph.callees(unit))

    def suits(self, call: Instr) -> bool:
        """Whether it gives a function of the file as many arguments as that takes."""
        return (len(call.args) or call.count) in (None, len(self.graph.units[call.name].function.params))

    def why_unknown(self, name: str) -> str:
        """Empty if the text of this function says what it does."""
        program, unit = self._document.program, self.graph.units[name]
        if name in self.graph.defined_twice:
            return "it is defined twice"
        if program.doubt and program.doubts(unit):
            return program.doubt.reason
        return why_unreadable(self._document.flow(unit))

    def why_call_is_unknown(self, call: Instr) -> str:
        name = call.name
        if name in self.graph.units:
            takes = plural(len(self.graph.units[name].function.params), "argument")
            return f"{name} may do anything" if self.suits(call) else f"{name} takes {takes}"
        if self._document.program.doubt:
            return f"an error may hide a definition of {name}"
        if state := state_shared_with(self._document, name):
            return f"the library's {name} uses {state}, and so does this file"
        if name in BEYOND_SUMMARIES:
            return BEYOND_SUMMARIES[name]
        if is_in_library(name):
            return f"the library's {name} is not called in that way, so this may be another"
        return f"this file does not define {name}"

    def _known(self, names: tuple[str, ...]) -> Known:
        """Text that is in doubt may define a function that otherwise is the library's."""
        defined, doubt = self.graph.units, self._document.program.doubt
        return tuple(
            (name, self.of(name) if name in defined else ANYTHING)
            for name in names
            if doubt or name in defined or state_shared_with(self._document, name)
        )

    def _summarise(self, group: list[str]) -> None:
        units, members = [self.graph.units[name] for name in group], set(group)
        called = dict.fromkeys(name for unit in units for name in self.graph.callees(unit) if name not in members)
        first, *others = map(self._document.flow, units)
        self._found.update(first.get_recent(_summarised, tuple(others), self._known(tuple(called))))


def informed_flow(document: WholeFile, unit: Unit) -> Flow:
    """For rules and rewrites. It stays the same object while its text and the summaries of its callees do."""
    plain = document.flow(unit)
    return document.get(_of_caller, unit) if plain.get(callee_names) else plain


def _of_caller(document: WholeFile, unit: Unit) -> Flow:
    return document.flow(unit).get_recent(_informed, document.get(Summaries).called_by(unit))


def _informed(plain: Flow, callees: Known) -> Flow:
    flow = InformedFlow(plain, dict(callees))
    # Where nothing is known, the plain flow shares its analyses with the hovers.
    is_informed = flow.dead_ends or not all(call.summary.is_unknown for call in flow.get(informed_calls).values())
    return flow if is_informed else plain


def why_unreadable(flow: Flow) -> str:
    """Empty if the function's text says what it does."""
    function = flow.function
    if flow.has_unread or any(problem.stops_runs for problem in function.problems):
        return "it has an error"
    if function.gaps:
        return "other settings of the preprocessor change it"
    if function.is_replaceable:
        return "another file may replace it"
    if flow.has_unknown_effects:
        return f"tacls does not know what {flow.instrs[function.indexes(Kind.OPAQUE)[0]].name} does"
    return function.guesses.doubt


def _summarised(first: Flow, others: tuple[Flow, ...], outside: Known) -> dict[str, Summary]:
    """For one function, or for several that call each other. Those start by doing nothing, and grow until stable."""
    flows = {flow.function.name: flow for flow in (first, *others)}
    known = dict(outside)
    callers: dict[str, list[str]] = {name: [] for name in flows}
    for name, flow in flows.items():
        known[name] = Summary(returns=Returns.NEVER, arity=len(flow.function.params))
        for callee in callers.keys() & flow.get(callee_names):
            callers[callee].append(name)
    pending = dict.fromkeys(flows)
    while pending:
        checkpoint()
        name = next(iter(pending))
        del pending[name]
        summary = _summary(flows[name], known, is_recursive=bool(callers[name]))
        if not summary.is_unknown:  # a wider origin can replace a narrower one, so only keeping both makes this end
            summary = summary._replace(
                loads=summary.loads | known[name].loads, stores=summary.stores | known[name].stores
            )
        if summary != known[name]:
            known[name] = summary
            pending |= dict.fromkeys(callers[name])
    return {name: known[name] for name in flows}


def _summary(plain: Flow, callees: Callees, is_recursive: bool) -> Summary:
    if why_unreadable(plain):
        return ANYTHING._replace(arity=len(plain.function.params))
    flow = plain.cautious
    calls = calls_in(flow, callees)
    causes = causes_in(flow, calls)
    if not can_return(flow, calls):
        # A listing that needed guesses may not show where the function ends, or how it returns.
        returns = Returns.NEVER if flow.function.guesses == NO_GUESSES else Returns.MAYBE
    elif is_recursive or not causes.effects.keys().isdisjoint((Effect.STOPS, Effect.UNKNOWN)):
        returns = Returns.MAYBE
    else:
        ends = all(call.summary.returns is Returns.SURELY for call in calls.values()) and not flow.get(unproven_loops)
        returns = Returns.SURELY if ends else Returns.MAYBE
    if Effect.UNKNOWN in causes.effects:  # more detail would tell a caller nothing, and would change more often
        return ANYTHING._replace(returns=returns, arity=len(flow.function.params))
    reads, writes, loads, stores = map(frozenset, (causes.reads, causes.writes, causes.loads, causes.stores))
    summary = Summary(reads, writes, loads, stores, frozenset(causes.effects), returns, len(flow.function.params))
    return summary._replace(is_harmless=summary.is_pure and returns is Returns.SURELY and _never_faults(flow, calls))


def _never_faults(flow: Flow, calls: Mapping[int, Call]) -> bool:
    if not flow.function.kinds <= _NEVER_FAULT or not all(call.summary.is_harmless for call in calls.values()):
        return False
    if any(may_fault(arg) for instr in flow.instrs for arg in instr.args) or not _always_gives_a_value(flow):
        return False
    operands = (arg for instr in flow.instrs for op in instr.operations for arg in op.args)
    has_types_right = not flow.semantics.mixed or all(map(flow.get(Integers).holds, operands))
    return has_types_right and not flow.get(Initialization).maybe_unassigned & flow.function.names.keys()


def _always_gives_a_value(flow: Flow) -> bool:
    graph = flow.graph
    ends = [block for block in graph.predecessors[graph.exit] if graph.is_reachable(block)]
    return all(
        block < graph.count and graph.last(block).kind is Kind.RETURN and graph.last(block).args for block in ends
    )
