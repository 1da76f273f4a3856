"""The tables for an analysis of one function."""

from tacls.present.places import Places
from tacls.present.sets import Data, Request
from tacls.present.tables import Cell, Row, Table
from tacls.represent.ir.program import Unit
from tacls.support.words import plural

_ORDERS = {"rpo": "depth-first order", "text": "the order of the text", "reverse": "the reverse of the text's order"}


def _cell(row: Data, key: str) -> Cell:
    bits = row.get(f"{key}_bits")
    return Cell([bits] if bits else row[key], row.get(f"{key}_changed", False))


class _Nodes:
    """The columns that say which statement or block a row is about."""

    def __init__(self, unit: Unit, request: Request) -> None:
        self._by_block = request.by_block
        self._shown, self._own = Places(unit, request.own_numbers), Places(unit)
        # A table that keeps lines has the listing's numbers at its end, bare, since a spreadsheet reads (6) as -6.
        self.last_headers = ["No."] * (self._own.is_numbered and not self._shown.is_numbered)
        place = "No." if self._shown.is_numbered else "Lines" if request.by_block else "Line"
        self.headers = ["Block", place] if request.by_block else [place, "Statement"]

    def _place(self, row: Data, places: Places) -> str:
        return places.extent(*row["lines"]) if self._by_block else places.extent(row["line"], row["line"])

    def cells(self, row: Data) -> Row:
        place = self._place(row, self._shown)
        return [row["name"], place] if self._by_block else [place, Cell([row["text"]])]

    def last_cells(self, row: Data) -> Row:
        return [self._place(row, self._own).replace("(", "").replace(")", "") for _ in self.last_headers]


def tables_of(unit: Unit, data: Data, request: Request) -> list[Table]:
    title, nodes = f"{request.kind.title}: {data['name']}", _Nodes(unit, request)
    notes = [f"Bits, from the left: {', '.join(data['universe'])}"] if request.bits else []
    if request.trace:
        return [_trace_table(title, nodes, data["trace"], notes)]
    keys = ("gen", "kill", "in", "out")
    rows = [
        [*nodes.cells(row), *(_cell(row, key) for key in keys), *nodes.last_cells(row)]
        for row in data["blocks" if request.by_block else "statements"]
    ]
    if "exit" in data:
        notes += [*map(_loop_note, data["loops"]), f"At the exit: {', '.join(data['exit']) or 'nothing is known'}"]
    tables = [Table(title, [*nodes.headers, *map(str.upper, keys), *nodes.last_headers], rows, notes)]
    return tables + _region_tables(data) if "regions" in data else tables


def _trace_table(title: str, nodes: _Nodes, trace: Data, notes: list[str]) -> Table:
    forward = trace["forward"]
    keys = ("in", "out") if forward else ("out", "in")
    rows: list[Row] = [
        [str(number), *nodes.cells(row), *(_cell(row, key) for key in keys), *nodes.last_cells(row)]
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
    return Table(
        title, ["Pass", *nodes.headers, *map(str.upper, keys), *nodes.last_headers], rows, notes, sections=True
    )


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
