"""The tables for an analysis of one function."""

from tacls.analyse.catalog import iterated
from tacls.present.headings import headings_of
from tacls.present.places import Places
from tacls.present.rows import Nodes, set_cell
from tacls.present.sets import Data, Request
from tacls.present.tables import Cell, Row, Table, with_warning
from tacls.present.trace_tables import listed_passes, passes_side_by_side
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.program import Unit
from tacls.support.words import plural


def tables_of(unit: Unit, flow: Flow, data: Data, request: Request) -> list[Table]:
    return with_warning(_tables(unit, flow, data, request), data.get("warning", ""))


def _tables(unit: Unit, flow: Flow, data: Data, request: Request) -> list[Table]:
    kind = iterated(request.kind) if request.trace else request.kind
    title, headings = f"{kind.title}: {data['name']}", headings_of(kind, flow.conventions)
    nodes = Nodes(unit, request, "warning" in data)
    notes = [f"Bits, from the left: {', '.join(data['universe'])}"] if request.bits else []
    if data.get("definitions"):
        notes.append(f"Definitions: {', '.join(f'{name} is {each}' for name, each in data['definitions'].items())}")
    legend = kind.legend
    if Places(unit, request.own_numbers).is_numbered:
        legend = legend.replace("on line ", "in statement ").replace("line ", "statement ")
    notes += filter(None, [legend, f"{request.kind.title} are read off these sets." * (kind is not request.kind)])
    if request.trace and request.layout == "book":
        return passes_side_by_side(title, nodes, data["trace"], notes, headings)
    if request.trace:
        return listed_passes(title, nodes, data["trace"], notes)
    rows = [
        [*nodes.cells(row), *(set_cell(row, key) for key in headings), *nodes.last_cells(row)]
        for row in data["blocks" if request.by_block else "statements"]
    ]
    if "exit" in data:
        notes += [*map(_loop_note, data["loops"]), f"At the exit: {', '.join(data['exit']) or 'nothing is known'}"]
    tables = [Table(title, [*nodes.headers, *headings.values(), *nodes.last_headers], rows, notes)]
    return tables + _region_tables(data) if "regions" in data else tables


def _loop_note(loop: Data) -> str:
    trips = "" if loop["trips"] is None else f", runs {plural(loop['trips'], 'time')}"
    steps = [
        f"{each['name']} ({'basic' if each['basic'] else 'derived'}, step {each['step']})"
        for each in loop["induction_variables"]
    ]
    counts = f"{loop['count']} counts its iterations from 1"
    return f"Loop at {loop['place']}{trips}: {counts}. Induction variables: {', '.join(steps) or 'none'}"


def _region_tables(data: Data) -> list[Table]:
    regions: list[Row] = [
        [each["name"], each["kind"], ", ".join(each["parts"]), Cell(each["blocks"]), set_cell(each, "in")]
        for each in data["regions"]
    ]
    functions: list[Row] = [
        [region["name"], each["to"], set_cell(each, "gen"), set_cell(each, "kill")]
        for region in data["regions"]
        for each in region["transfers"]
    ]
    split = any(name.endswith("'") for region in data["regions"] for name in region["blocks"])
    notes = ["The graph is irreducible. A prime marks a copy made by node splitting."] * split
    return [
        Table(f"Regions: {data['name']}", ["Region", "Kind", "Parts", "Blocks", "On entry"], regions, notes),
        Table(f"Transfer functions: {data['name']}", ["From the entry of", "To", "GEN", "KILL"], functions),
    ]
