"""A function's graph as plain data, as tables and as a diagram."""

from tacls.present.caveat import doubt_mark
from tacls.present.diagram import Diagram, Edge, Node
from tacls.present.places import Places, block_code, block_lines
from tacls.present.reports.dependence import ControlDependence
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.present.wrapping import wrapped
from tacls.represent.control_flow.depth import depth_of
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import edges_of, loops_of
from tacls.represent.control_flow.regions import regions_of
from tacls.represent.ir.program import Unit
from tacls.support import limits
from tacls.support.words import plural

_SET_COLUMNS = 48


def structure_of(unit: Unit, flow: Flow) -> Data:
    graph, tree, loops, depth = flow.graph, flow.get(dominator_tree), flow.get(loops_of), flow.get(depth_of)
    heights = {graph.entry: 0}
    for block in graph.order:
        heights[block] = heights[tree.idom[block]] + 1
    listed = sum(heights.values()) <= limits.TABLE_FACTS
    numbers = {block: number for number, block in enumerate(graph.order, 1)}

    def named(blocks: list[int] | set[int]) -> list[str]:
        return [graph.names[block] for block in blocks if block < graph.count]

    blocks = [
        {
            "name": graph.names[block],
            "lines": block_lines(unit, flow, block),
            "code": block_code(flow, block),
            "successors": named(graph.successors[block]),
            "predecessors": named(graph.predecessors[block]),
            "exits": graph.exit in graph.successors[block],
            "order": numbers.get(block),
            "dominators": named(tree.dominators(block) if block in numbers else []) if listed else None,
            "idom": next(iter(named([tree.idom.get(block, graph.entry)])), None),
            "frontier": named(sorted(tree.frontiers.get(block, ()))),
        }
        | Places(unit).labels_in(graph.ranges[block])
        | dependence
        for block, dependence in enumerate(ControlDependence(Places(unit), flow).data()["blocks"])
    ]
    edges = edges_of(flow)
    natural = sorted(loops.natural, key=lambda loop: (loop.header, loop.depth))
    regions = regions_of(tree, sorted(graph.order)) if loops.reducible else []
    left_out = f"Dominator sets are left out: they hold over {limits.TABLE_FACTS:,} names. idom has the tree."
    return {
        "name": flow.function.name,
        "reducible": loops.reducible,
        "depth": depth.value,
        "depth_is_exact": depth.exact,
        "totals": {
            "nodes": graph.count,
            "edges": sum(max(source, target) < graph.count for source, target, _, _ in edges),
            "nodes_with_entry_exit": graph.count + 2,
            "edges_with_entry_exit": len(edges),
        },
        "blocks": blocks,
        "edges": [
            {"from": graph.names[source], "to": graph.names[target], "when": outcome, "kind": kind}
            for source, target, outcome, kind in edges
        ],
        "loops": [
            {
                "header": graph.names[loop.header],
                "blocks": named(sorted(loop.blocks)),
                "latches": named(sorted(loop.latches)),
                "nesting": loop.depth,
            }
            for loop in natural
        ],
        "regions": [
            {
                "name": each.name,
                "kind": each.kind,
                "blocks": named(sorted(each.blocks)),
                "parts": [part.name for part in each.parts],
            }
            for each in regions
        ],
        "notices": [] if listed else [left_out],
    }


def structure_tables(places: Places, flow: Flow, data: Data) -> list[Table]:
    leaving: dict[str, list[str]] = {}
    for edge in data["edges"]:
        marks = [mark for mark in (edge["when"], edge["kind"]) if mark]
        leaving.setdefault(edge["from"], []).append(edge["to"] + (f" ({', '.join(marks)})" if marks else ""))
    sets = ["in", "out"] if any("in" in block for block in data["blocks"]) else []
    rows: list[Row] = [
        [
            block["name"],
            places.of_row(block) + doubt_mark(block) * places.is_for_people,
            str(block["order"] or "unreachable"),
            Cell(leaving[block["name"]]),
            block["idom"] or "",
            "" if block["dominators"] is None else Cell(block["dominators"]),
            *(Cell(block[key]) for key in ("frontier", *sets)),
        ]
        for block in data["blocks"]
    ]
    place = "No." if places.is_numbered else "Lines"
    headers = ["Block", place, "Order", "Successors", "Idom", "Dominators", "Frontier", *map(str.upper, sets)]
    depth = f"Depth {'' if data['depth_is_exact'] else 'at most '}{data['depth']}."
    irreducible = "Irreducible: a retreating edge is not a back edge, so there are no regions."
    shape = "Reducible." if data["reducible"] else irreducible
    notes = [f"{shape} {depth}" + " No natural loops." * (not data["loops"]), _totals(data["totals"]), *data["notices"]]
    tables = [Table(f"Flow graph: {data['name']}", headers, rows, notes, warning=data.get("warning", ""))]
    tables += ControlDependence(places, flow).tables()
    if data["loops"]:
        rows = [
            [each["header"], str(each["nesting"]), Cell(each["latches"]), Cell(each["blocks"])]
            for each in data["loops"]
        ]
        tables.append(Table("Natural loops", ["Header", "Nesting", "Back edges from", "Blocks"], rows))
    rows = [[each["name"], each["kind"], ", ".join(each["parts"]), Cell(each["blocks"])] for each in data["regions"]]
    return tables + [Table("Regions", ["Region", "Kind", "Parts", "Blocks"], rows)] * (len(rows) > 1)


def _totals(totals: Data) -> str:
    inner, whole = (
        f"{plural(totals['nodes' + key], 'node')} and {plural(totals['edges' + key], 'edge')}"
        for key in ("", "_with_entry_exit")
    )
    return f"{inner}; with ENTRY and EXIT, {whole}."


def structure_diagram(data: Data) -> Diagram:
    diagram = Diagram(data["name"], [], warning=data.get("warning", ""))
    blocks = [
        Node(
            block["name"] + doubt_mark(block),
            why="",
            shape="box",
            code=[*_set_lines(block, "in"), *block["code"], *_set_lines(block, "out")],
            is_unreachable=block["order"] is None,
        )
        for block in data["blocks"]
    ]
    diagram.nodes = [Node("ENTRY", ""), *blocks, Node("EXIT", "")]
    ids = {block["name"]: at for at, block in enumerate(data["blocks"], 1)}
    for edge in data["edges"]:
        retreats = edge["kind"] in ("back", "retreating")
        source, target = ids.get(edge["from"], 0), ids.get(edge["to"], len(ids) + 1)
        label = ", ".join(filter(None, (edge["when"], edge["kind"] if retreats else None)))
        diagram.edges.append(Edge(source, target, "", label, bold=retreats))
    return diagram


def _set_lines(block: Data, side: str) -> list[str]:
    """Wrapped, since one long line makes the whole graph tiny on a page."""
    if side not in block:
        return []
    *others, last = block[side] or ["∅"]
    first, *rest = wrapped([*(f"{fact}," for fact in others), last], _SET_COLUMNS)
    heading = f"{side.upper()}: "
    return [heading + first, *(" " * len(heading) + line for line in rest)]
