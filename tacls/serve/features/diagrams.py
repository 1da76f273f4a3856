"""Requests for the answers that the panel draws, and for a slice to highlight."""

from collections.abc import Callable

from tacls.present.caveat import Caveat, caveat_of_file
from tacls.present.diagram import Diagram, Look
from tacls.present.navigation import name_at, whole_span
from tacls.present.places import Places
from tacls.present.reports.calls import Calls
from tacls.present.reports.dags import Dags
from tacls.present.reports.dependence import ControlDependence, PostDominatorTree
from tacls.present.reports.phi_functions import PhiFunctions
from tacls.present.reports.registers import Registers
from tacls.present.reports.report import Report
from tacls.present.reports.slices import BackwardSlice
from tacls.present.subject import subject_at
from tacls.present.tables import Table, as_data
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.custom_requests import Json, cursor_in, parameter, refuse_in_practice, request
from tacls.serve.function_requests import Asked, function_request, too_large
from tacls.serve.server import Server
from tacls.support import limits
from tacls.support.errors import TaclsError
from tacls.support.words import one_of

VIEWS: dict[str, type[Report]] = {
    "registers": Registers,
    "dag": Dags,
    "post-dominators": PostDominatorTree,
    "control-dependence": ControlDependence,
    "phi-placement": PhiFunctions,
    "slice": BackwardSlice,
    "calls": Calls,
}
RangeOf = Callable[[Span | None], Json | None]


def _slice_at(snapshot: Snapshot, params: Json, own_numbers: bool) -> BackwardSlice | None:
    """For the variable at the cursor, or else for the whole statement."""
    document, cursor = snapshot.document, cursor_in(snapshot, params)
    subject, found = subject_at(document, *cursor), name_at(document, *cursor)
    if subject is None or subject.is_block:
        return None
    name = (
        found[1].name
        if found and found[1].kind == "variable" and found[1].name in subject.unit.function.names
        else None
    )
    is_read = bool(found and not found[1].defines)
    places, flow = Places(subject.unit, own_numbers), document.taught_flow(subject.unit)
    return BackwardSlice(places, flow, list(subject.indexes), name, is_read)


def _slice(snapshot: Snapshot, params: Json) -> Json | None:
    refuse_in_practice(snapshot)
    found = _slice_at(snapshot, params, own_numbers=True)
    if found is None:
        return None
    return {
        "variables": found.variables,
        "version": snapshot.version,
        "summary": f"{Caveat(snapshot.document, found.places.unit).warning()} {found.summary()}".lstrip(),
        "statements": [
            {"range": snapshot.positions.json(span), "reason": each.reason}
            for span, each in sorted(found.members.items())
        ],
    }


def _report(asked: Asked, view: str) -> Report:
    snapshot, params, places, flow = asked
    if view == "registers":
        return Registers(places, flow, parameter(params, "registers", int, None))
    if view == "dag":
        return Dags(places, flow, parameter(params, "simplify", bool, False))
    if view == "phi-placement":
        return PhiFunctions(places, flow, parameter(params, "form", str, "pruned"))
    if view == "calls":
        return Calls(places, snapshot.document)
    if view != "slice":
        return VIEWS[view](places, flow)
    if found := _slice_at(snapshot, params, places.is_for_people):
        return found
    raise TaclsError("Put the cursor on a variable or a statement to see its slice.")


def _drawn(asked: Asked, view: str) -> tuple[Diagram, list[Table]]:
    refuse_in_practice(asked.snapshot)
    if view != "calls" and (refusal := too_large(asked.flow)):
        raise TaclsError(refusal)
    report = _report(asked, view)
    diagram = report.diagram()
    for size, most, what in (
        (len(diagram.nodes), limits.DRAWN_NODES, "nodes"),
        (len(diagram.edges), limits.DRAWN_EDGES, "edges"),
    ):
        if size > most:
            raise TaclsError(f"This is too large to draw: it has {size:,} {what}, and the limit is {most:,}.")
    return diagram, report.tables()


def _diagram(asked: Asked) -> Json:
    snapshot, unit = asked.snapshot, asked.places.unit
    view, unavailable = one_of("view", parameter(asked.params, "view", str), VIEWS), None
    try:
        diagram, tables = _drawn(asked, view)
    except TaclsError as error:
        diagram, tables, unavailable = Diagram("", []), [], str(error)
    caveat = caveat_of_file(snapshot.document, asked.places.is_for_people) if view == "calls" else asked.caveat
    return {
        "function": unit.function.name,
        "range": snapshot.positions.json(whole_span(snapshot.document, unit)),
        "version": snapshot.version,
        "view": view,
        "title": VIEWS[view].title,
        "unavailable": unavailable,
        "warning": caveat.warning() or None,
        **_as_json(diagram, lambda span: span and snapshot.positions.json(span)),
        "tables": [
            as_data(each) | {"notes": [note for note in each.notes if note not in diagram.summary]} for each in tables
        ],
    }


def _as_json(diagram: Diagram, range_of: RangeOf) -> Json:
    return {
        "directed": diagram.directed,
        "summary": diagram.summary,
        "groups": [
            {"id": at, "label": each.label, "range": range_of(each.span)} for at, each in enumerate(diagram.groups)
        ],
        "nodes": [
            {"id": at, "label": label, "shape": shape, "group": group, "range": range_of(span), "why": why}
            | look._asdict()
            for at, (label, why, span, look, shape, group) in enumerate(diagram.nodes)
        ],
        "edges": [
            {"from": source, "to": target, "label": label, "dashed": dashed, "why": why}
            for source, target, why, label, dashed in diagram.edges
        ],
        "start": _changes(diagram.start),
        "steps": [
            {"text": text, "range": range_of(span), "focus": focus, "changes": _changes(changes)}
            for text, focus, changes, span in diagram.steps
        ],
    }


def _changes(looks: dict[int, Look]) -> list[Json]:
    return [{"node": node} | look._asdict() for node, look in looks.items()]


def register(server: Server) -> None:
    function_request(server, "tacls/diagram", _diagram)
    request(server, "tacls/slice", _slice)
