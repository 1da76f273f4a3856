"""Requests for the answers that the panel draws, and for a slice to highlight."""

from collections.abc import Callable
from typing import Any

from tacls.present.caveat import Caveat
from tacls.present.diagram import Diagram, Look
from tacls.present.navigation import name_at, whole_span
from tacls.present.places import Places
from tacls.present.reports.catalog import REPORTS
from tacls.present.reports.report import Report
from tacls.present.reports.slices import BackwardSlice
from tacls.present.subject import subject_at
from tacls.present.tables import Table, as_data
from tacls.represent.ir.program import Unit
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.custom_requests import (
    Asked,
    Json,
    cursor_in,
    function_request,
    parameter,
    refuse_in_practice,
    request,
    too_large,
)
from tacls.serve.server import Server
from tacls.support import limits
from tacls.support.errors import TaclsError
from tacls.support.words import one_of

VIEWS = {name: entry.load() for name, entry in REPORTS.items() if entry.is_in_panel}
RangeOf = Callable[[Span | None], Json | None]


def _statement_at(snapshot: Snapshot, params: Json) -> tuple[Unit, dict[str, Any]] | None:
    """Its function, and what a report about a statement takes. Without a variable at the cursor, it is about all."""
    document, cursor = snapshot.document, cursor_in(snapshot, params)
    subject, found = subject_at(document, *cursor), name_at(document, *cursor)
    if subject is None or subject.is_block:
        return None
    options: dict[str, Any] = {"statement": list(subject.indexes), "is_read": bool(found and not found[1].defines)}
    if found and found[1].kind == "variable" and found[1].name in subject.unit.function.names:
        options["variable"] = found[1].name
    return subject.unit, options


def _slice(snapshot: Snapshot, params: Json) -> Json | None:
    refuse_in_practice(snapshot)
    if (at_cursor := _statement_at(snapshot, params)) is None:
        return None
    unit, options = at_cursor
    found = BackwardSlice(Places(unit), snapshot.document.taught_flow(unit), **options)
    return {
        "variables": found.variables,
        "version": snapshot.version,
        "summary": f"{Caveat(snapshot.document, unit).warning()} {found.summary()}".lstrip(),
        "statements": [
            {"range": snapshot.positions.json(span), "reason": each.reason}
            for span, each in sorted(found.members.items())
        ],
    }


def _report(asked: Asked, view: str) -> Report:
    snapshot, params, places, _ = asked
    entry = REPORTS[view]
    options = {option.name: parameter(params, option.name, option.kind, None) for option in entry.options}
    if entry.about == "statement":
        if (at_cursor := _statement_at(snapshot, params)) is None:
            raise TaclsError(f"Put the cursor on a variable or a statement to see its {view}.")
        places = Places(at_cursor[0], places.is_for_people)
        options |= at_cursor[1]
    return VIEWS[view].of(snapshot.document, places, **options)


def _drawn(asked: Asked, view: str) -> tuple[Diagram, list[Table]]:
    refuse_in_practice(asked.snapshot)
    if REPORTS[view].about != "file" and (refusal := too_large(asked.flow)):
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
    return {
        "function": unit.function.name,
        "range": snapshot.positions.json(whole_span(snapshot.document, unit)),
        "version": snapshot.version,
        "view": view,
        "title": VIEWS[view].title,
        "unavailable": unavailable,
        "warning": VIEWS[view].caveat(snapshot.document, asked.places).warning() or None,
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
            for at, (label, why, span, look, shape, group, *_) in enumerate(diagram.nodes)
        ],
        "edges": [
            {"from": source, "to": target, "label": label, "dashed": dashed, "why": why}
            for source, target, why, label, dashed, _ in diagram.edges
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
