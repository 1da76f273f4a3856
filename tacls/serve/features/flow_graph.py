"""Requests about the function at a position: its graph, and the solver's steps on it."""

from collections.abc import Callable

from tacls.analyse.catalog import Kind, named, result_of
from tacls.present.places import Places, block_code, block_span, statements_by_block
from tacls.present.set_tables import tables_of
from tacls.present.sets import Request, SetsOf
from tacls.present.steps import solver_steps
from tacls.present.structure import edges_of
from tacls.present.tables import as_markdown
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import loops_of
from tacls.serve.buffers import Snapshot
from tacls.serve.custom_requests import Json, parameter, request
from tacls.serve.features.outline import whole_span
from tacls.serve.server import Server
from tacls.support import limits

Work = Callable[[Snapshot, Places, Flow, Kind], Json]
_ENTRY, _EXIT = -1, -2


def _too_large(flow: Flow) -> str | None:
    sizes = (
        (flow.graph.count, limits.DRAWN_BLOCKS, "blocks"),
        (len(flow.instrs), limits.COSTLY_RULE_STATEMENTS, "instructions"),
    )
    for size, most, what in sizes:
        if size > most:
            return f"{flow.function.name} is too large to draw: it has {size:,} {what}, and the limit is {most:,}."
    return None


def _graph(snapshot: Snapshot, places: Places, flow: Flow, kind: Kind) -> Json:
    unit, graph, range_of = places.unit, flow.graph, snapshot.positions.json
    data: Json = {
        "function": unit.function.name,
        "range": range_of(whole_span(snapshot.document, unit)),
        "version": snapshot.version,
        "analysis": kind.name,
        "forward": kind.forward,
        "tooLarge": _too_large(flow),
        **{key: [] for key in ("blocks", "edges", "loops")},
    }
    if data["tooLarge"]:
        return data
    result, tree, loops = result_of(flow, kind), flow.get(dominator_tree), flow.get(loops_of)
    ids = {graph.entry: _ENTRY, graph.exit: _EXIT}
    for block, indexes in enumerate(graph.ranges):
        before, after = result.around(indexes)
        idom = tree.idom.get(block, graph.entry)
        data["blocks"].append({
            "id": block,
            "name": graph.names[block],
            "range": range_of(block_span(unit, flow, block)),
            "code": _code(places, flow, block),
            "in": places.facts(before),
            "out": places.facts(after),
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
    return data


def _code(places: Places, flow: Flow, block: int) -> list[str]:
    numbers = (places.number(places.line(each.start)) for each in flow.get(statements_by_block)[block])
    return [
        f"{number} {text}" if number else text for number, text in zip(numbers, block_code(flow, block), strict=True)
    ]


def _steps(snapshot: Snapshot, places: Places, flow: Flow, kind: Kind) -> Json:
    return solver_steps(places, flow, kind, _too_large(flow))


def _table(snapshot: Snapshot, places: Places, flow: Flow, kind: Kind) -> Json:
    wanted = Request(kind, "block", trace=kind.iterates)
    return {"markdown": as_markdown(tables_of(places.unit, SetsOf(places.unit, flow, wanted).data(), wanted))}


def _at_position(work: Work) -> Callable[[Snapshot, Json], Json | None]:
    def located(snapshot: Snapshot, params: Json) -> Json | None:
        line = parameter(params, "position.line", int)
        kind = named(parameter(params, "analysis", str, "live"))
        document = snapshot.document
        # Between functions, the nearest above; before them all, the first.
        nearest = min(document.units, key=lambda unit: (unit.line > line, abs(unit.line - line)), default=None)
        unit = document.unit_at(line) or nearest
        own_numbers = parameter(params, "ownNumbers", bool, False)
        return work(snapshot, Places(unit, own_numbers), document.flow(unit), kind) if unit else None

    return located


def register(server: Server) -> None:
    for name, work in (("flowGraph", _graph), ("solverSteps", _steps), ("iterationTable", _table)):
        request(server, f"tacls/{name}", _at_position(work))
