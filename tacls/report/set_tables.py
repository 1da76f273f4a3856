"""The tables for an analysis of one function."""

from tacls.report.sets import Data, Request
from tacls.report.tables import Cell, Row, Table
from tacls.support.words import plural

_ORDERS = {"rpo": "depth-first order", "text": "the order of the text", "reverse": "the reverse of the text's order"}


def _cell(row: Data, key: str) -> Cell:
    bits = row.get(f"{key}_bits")
    return Cell([bits] if bits else row[key], row.get(f"{key}_changed", False))


def _node(row: Data) -> Row:
    if "name" in row:
        return [row["name"], "-".join(map(str, dict.fromkeys(row["lines"])))]
    return [str(row["line"]), Cell([row["text"]])]


def tables_of(data: Data, request: Request) -> list[Table]:
    title = f"{request.kind.title}: {data['name']}"
    node_headers = ["Block", "Lines"] if request.by_block else ["Line", "Statement"]
    notes = [f"Bits, from the left: {', '.join(data['universe'])}"] if request.bits else []
    if request.trace:
        return [_trace_table(title, node_headers, data["trace"], notes)]
    keys = ("gen", "kill", "in", "out")
    rows = [
        [*_node(row), *(_cell(row, key) for key in keys)]
        for row in data["blocks" if request.by_block else "statements"]
    ]
    if "exit" in data:
        notes += [*map(_loop_note, data["loops"]), f"At the exit: {', '.join(data['exit']) or 'nothing is known'}"]
    tables = [Table(title, [*node_headers, *map(str.upper, keys)], rows, notes)]
    return tables + _region_tables(data) if "regions" in data else tables


def _trace_table(title: str, node_headers: list[str], trace: Data, notes: list[str]) -> Table:
    forward = trace["forward"]
    keys = ("in", "out") if forward else ("out", "in")
    rows: list[Row] = [
        [str(number), *_node(row), *(_cell(row, key) for key in keys)]
        for number, visits in enumerate(trace["iterations"], 1)
        for row in visits
    ]
    initial, boundary, end = (", ".join(_cell(trace, key).items) or "∅" for key in ("initial", "boundary", "end"))
    first, last = ("OUT[ENTRY]", "IN[EXIT]") if forward else ("IN[EXIT]", "OUT[ENTRY]")
    order = _ORDERS[trace["order"]] + ", reversed" * (trace["order"] == "rpo" and not forward)
    notes = [
        *notes,
        f"At the start: {first} = {boundary}; every other {keys[1].upper()} = {initial}. At the end: {last} = {end}.",
        f"{plural(trace['passes'], 'pass')} in {order}; the last changes no {keys[1].upper()}. A star marks a change.",
    ]
    return Table(title, ["Pass", *node_headers, *map(str.upper, keys)], rows, notes, sections=True)


def _loop_note(loop: Data) -> str:
    trips = "" if loop["trips"] is None else f", runs {plural(loop['trips'], 'time')}"
    steps = [
        f"{each['name']} ({'basic' if each['basic'] else 'derived'}, step {each['step']})"
        for each in loop["induction_variables"]
    ]
    counts = f"{loop['count']} counts its iterations from 1"
    return f"Loop at line {loop['line']}{trips}: {counts}. Induction variables: {', '.join(steps) or 'none'}"


def _region_tables(data: Data) -> list[Table]:
    regions: list[Row] = [
        [each["name"], each["kind"], ", ".join(each["parts"]), Cell(each["blocks"]), _cell(each, "in")]
        for each in data["regions"]
    ]
    functions: list[Row] = [
        [region["name"], each["to"], _cell(each, "gen"), _cell(each, "kill")]
        for region in data["regions"]
        for each in region["transfers"]
    ]
    split = any(name.endswith("'") for region in data["regions"] for name in region["blocks"])
    notes = ["The graph is irreducible. A prime marks a copy made by node splitting."] * split
    return [
        Table(f"Regions: {data['name']}", ["Region", "Kind", "Parts", "Blocks", "On entry"], regions, notes),
        Table(f"Transfer functions: {data['name']}", ["From the entry of", "To", "GEN", "KILL"], functions),
    ]
