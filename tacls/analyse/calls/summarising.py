"""Summarises functions, given the summaries of those that they call."""

from collections.abc import Mapping

from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.analyses.variable_types import Integers
from tacls.analyse.calls.causes import causes_in
from tacls.analyse.calls.termination import can_return, unproven_loops
from tacls.analyse.shared.call_sites import Call, Callees, callee_names, calls_in
from tacls.analyse.shared.call_summary import ANYTHING, Effect, Returns, Summary
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import may_fault
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import NO_GUESSES
from tacls.support.cancel import checkpoint

_NEVER_FAULT = {Kind.LABEL, Kind.ASSIGN, Kind.GOTO, Kind.BRANCH, Kind.RETURN, Kind.NOP, Kind.DECLARE}
_NEVER_FAULT |= {Kind.PARAM, Kind.CALL}


def why_unreadable(flow: Flow) -> str:
    """Empty if the function's text says what it does."""
    function = flow.function
    if flow.broken or any(problem.stops_runs for problem in function.problems):
        return "it has an error"
    if function.is_replaceable:
        return "another file may replace it"
    if flow.has_unknown_effects:
        return f"tacls does not know what {flow.instrs[function.indexes(Kind.OPAQUE)[0]].name} does"
    return function.guesses.unsure


def summarised(flows: Mapping[str, Flow], outside: Callees) -> dict[str, Summary]:
    """For one function, or for several that call each other. Those start by doing nothing, and grow until stable."""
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
    sets = (frozenset(each) for each in (causes.reads, causes.writes, causes.loads, causes.stores))
    reads, writes, loads, stores = sets
    summary = Summary(reads, writes, loads, stores, frozenset(causes.effects), returns, len(flow.function.params))
    return summary._replace(is_harmless=summary.is_pure and returns is Returns.SURELY and _never_faults(flow, calls))


def _never_faults(flow: Flow, calls: Mapping[int, Call]) -> bool:
    if not flow.function.kinds <= _NEVER_FAULT or not all(call.summary.is_harmless for call in calls.values()):
        return False
    if any(may_fault(arg) for instr in flow.instrs for arg in instr.args) or not _always_gives_a_value(flow):
        return False
    operands = (arg for instr in flow.instrs for op in instr.operations for arg in op.args)
    has_types_right = not flow.semantics.mixed or all(map(flow.get(Integers).holds, operands))
    return has_types_right and not flow.get(Initialization).doubtful & flow.function.names.keys()


def _always_gives_a_value(flow: Flow) -> bool:
    graph = flow.graph
    ends = [block for block in graph.predecessors[graph.exit] if graph.is_reachable(block)]
    return all(
        block < graph.count and graph.last(block).kind is Kind.RETURN and graph.last(block).args for block in ends
    )
