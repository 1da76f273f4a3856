"""Gives rules and rewrites their flow."""

from tacls.analyse.calls.summaries import Known, Summaries
from tacls.analyse.calls.whole_file import WholeFile
from tacls.analyse.shared.call_sites import callee_names
from tacls.analyse.shared.flow_with_callees import InformedFlow, informed_calls
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.program import Unit


def informed_flow(document: WholeFile, unit: Unit) -> Flow:
    """It stays the same object while the function's text and the summaries of its callees stay the same."""
    plain = document.flow(unit)
    return document.get(_of_caller, unit) if plain.get(callee_names) else plain


def _of_caller(document: WholeFile, unit: Unit) -> Flow:
    return document.flow(unit).get_recent(_informed, document.get(Summaries).called_by(unit))


def _informed(plain: Flow, callees: Known) -> Flow:
    flow = InformedFlow(plain, dict(callees))
    # Where nothing is known, the plain flow shares its analyses with the hovers.
    is_informed = flow.dead_ends or not all(call.summary.is_unknown for call in flow.get(informed_calls).values())
    return flow if is_informed else plain
