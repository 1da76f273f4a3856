"""What the panel shows of the function at a position: its graph, the solver's steps, its tables, and the reports."""

from collections.abc import Callable
from functools import partial
from typing import Any

from tacls.analyse.catalog import Kind, iterated, lack_of_code, named, result_of, suited_to
from tacls.analyse.framework.analysis import Analysis
from tacls.present.caveat import Caveat
from tacls.present.diagram import Diagram, Look
from tacls.present.listings import folded
from tacls.present.navigation import name_at, whole_span
from tacls.present.places import Places, block_span, statements_by_block
from tacls.present.reports.catalog import REPORTS
from tacls.present.reports.report import Report
from tacls.present.reports.slices import BackwardSlice
from tacls.present.set_tables import LAYOUTS, tables_of
from tacls.present.sets import Request
from tacls.present.steps import solver_steps
from tacls.present.subject import subject_at
from tacls.present.tables import Table, as_data, as_markdown
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import edges_of, loops_of
from tacls.represent.control_flow.statement_labels import StatementLabels
from tacls.represent.ir.program import Unit
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.requests import (
    HIDDEN,
    Asked,
    Json,
    cursor_in,
    function_request,
    parameter,
    refuse_in_practice,
    request,
)
from tacls.serve.server import Server
from tacls.support import limits
from tacls.support.errors import TaclsError
from tacls.support.words import one_of

_ENTRY, _EXIT = -1, -2
VIEWS = {name: entry.load() for name, entry in REPORTS.items() if entry.is_in_panel}
RangeOf = Callable[[Span | None], Json | None]


def _over_a_limit(subject: str, *sizes: tuple[int, int, str]) -> str | None:
    """Each size comes with its limit, and with what it counts."""
    for size, most, what in sizes:
        if size > most:
            return f"{subject} is too large to draw: it has {size:,} {what}, and the limit is {most:,}."
    return None


def _too_large(flow: Flow) -> str | None:
    blocks = flow.graph.count, limits.DRAWN_BLOCKS, "blocks"
    return _over_a_limit(flow.function.name, blocks, (len(flow.instrs), limits.COSTLY_RULE_STATEMENTS, "instructions"))


def _analysis(asked: Asked) -> Kind:
    return named(parameter(asked.params, "analysis", str, "live"))


def _drawable(asked: Asked) -> Kind:
    """A figure that shows too little for the chosen analysis is still drawn, with the sets of another."""
    return named(suited_to(asked.flow, [_analysis(asked).name])[0])


def _about_the_function(asked: Asked) -> Json:
    snapshot, unit = asked.snapshot, asked.places.unit
    whole = snapshot.positions.json(whole_span(snapshot.document, unit))
    return {"function": unit.function.name, "range": whole, "version": snapshot.version}


def _graph(asked: Asked) -> Json:
    snapshot, places, flow, kind = asked.snapshot, asked.places, asked.flow, _drawable(asked)
    lack = lack_of_code(flow, _analysis(asked))
    caveat = Caveat(snapshot.document, places.unit, places.is_for_people)
    notes = [caveat.warning("the sets marked ?"), lack and f"{lack} {kind.title} are shown instead."]
    unit, graph, range_of = places.unit, flow.graph, snapshot.positions.json
    data: Json = {
        **_about_the_function(asked),
        "analysis": kind.name,
        "forward": kind.forward,
        "warning": " ".join(filter(None, notes)) or None,
        "tooLarge": _too_large(flow),
        "setsHidden": snapshot.buffer.settings.practice,
        **{key: [] for key in ("blocks", "edges", "loops")},
    }
    if data["tooLarge"]:
        return data
    result, tree, loops = result_of(flow, kind), flow.get(dominator_tree), flow.get(loops_of)
    ids = {graph.entry: _ENTRY, graph.exit: _EXIT}
    written = partial(folded, places, flow, kind) if parameter(asked.params, "fold", bool, False) else places.facts
    for block, indexes in enumerate(graph.ranges):
        before, after = result.around(indexes)
        idom = tree.idom.get(block, graph.entry)
        data["blocks"].append({
            "id": block,
            "name": graph.names[block],
            "range": range_of(block_span(unit, flow, block)),
            "code": [_labelled(places, flow, each.start) for each in flow.get(statements_by_block)[block]],
            "in": written(before),
            "out": written(after),
            "unsure": caveat.is_in_doubt(kind, indexes),
            "reachable": graph.is_reachable(block),
            "idom": None if idom == graph.entry else idom,
            "loopHeader": block in loops.back_edges,
            "loopDepth": loops.depth_of(block),
        })  # fmt: skip
    data["edges"] = [
        {"from": ids.get(source, source), "to": ids.get(target, target), "label": outcome, "kind": edge_kind}
        for source, target, outcome, edge_kind in edges_of(flow)
    ]
    data["loops"] = [{"header": loop.header, "blocks": sorted(loop.blocks)} for loop in loops.merged]
    return _bare(data) if data["setsHidden"] else data


def _bare(graph: Json) -> Json:
    """Without the sets and the dominators. Loops go too, since a header dominates its loop."""
    hidden: Json = {"in": [], "out": [], "idom": None, "loopHeader": False, "loopDepth": 0}
    return graph | {
        "blocks": [block | hidden for block in graph["blocks"]],
        "edges": [edge | {"kind": None} for edge in graph["edges"]],
        "loops": [],
    }


def _labelled(places: Places, flow: Flow, index: int) -> str:
    """With the number or the name by which facts speak of the statement."""
    function, text = flow.function, flow.instrs[index].source
    label = function.own_labels.get(index) if function.own_labels else places.number(places.line(index))
    label = label or flow.get(StatementLabels).names.get(index)
    if not label or (text.startswith("[") and text.endswith(label)) or text.endswith(f"]{label}"):  # as in `[x := 1]2`
        return text
    return f"{label} {text}" if label.endswith(")") else f"{label}: {text}"


def _steps(asked: Asked) -> Json:
    refusal = HIDDEN if asked.snapshot.buffer.settings.practice else _too_large(asked.flow)
    whole, fold = (parameter(asked.params, name, bool, False) for name in ("whole", "fold"))
    return solver_steps(asked.places, asked.flow, _drawable(asked), refusal, whole=whole, fold=fold)


def _tables(asked: Asked, by: str, layout: str | None) -> list[Table]:
    """With a `layout`, they show each pass of the solver."""
    refuse_in_practice(asked.snapshot)
    kind = _analysis(asked)
    wanted = Request(kind, one_of("kind of row", by, ("statement", "block")))
    if layout is not None:
        wanted = wanted._replace(trace=issubclass(iterated(kind), Analysis), layout=one_of("layout", layout, LAYOUTS))
    return tables_of(asked.snapshot.document, asked.places.unit, wanted)


def _iteration_table(asked: Asked) -> Json:
    return {"markdown": as_markdown(_tables(asked, "block", parameter(asked.params, "layout", str, "list")))}


def _plain_tables(asked: Asked) -> Json:
    if refusal := _too_large(asked.flow):
        raise TaclsError(refusal)
    by, layout = parameter(asked.params, "by", str, "statement"), parameter(asked.params, "layout", str, None)
    return {"tables": list(map(as_data, _tables(asked, by, layout)))}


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
    if REPORTS[view].about != "file" and (refusal := _too_large(asked.flow)):
        raise TaclsError(refusal)
    report = _report(asked, view)
    diagram = report.diagram()
    nodes, edges = (len(diagram.nodes), limits.DRAWN_NODES, "nodes"), (len(diagram.edges), limits.DRAWN_EDGES, "edges")
    if refusal := _over_a_limit("This", nodes, edges):
        raise TaclsError(refusal)
    return diagram, report.tables()


def _diagram(asked: Asked) -> Json:
    snapshot = asked.snapshot
    view, unavailable = one_of("view", parameter(asked.params, "view", str), VIEWS), None
    try:
        diagram, tables = _drawn(asked, view)
    except TaclsError as error:
        diagram, tables, unavailable = Diagram("", []), [], str(error)
    return _about_the_function(asked) | {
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
    function_request(server, "tacls/flowGraph", _graph)
    function_request(server, "tacls/solverSteps", _steps)
    function_request(server, "tacls/iterationTable", _iteration_table)
    function_request(server, "tacls/tables", _plain_tables)

    function_request(server, "tacls/diagram", _diagram)
    request(server, "tacls/slice", _slice)
