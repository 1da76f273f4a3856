"""The tables for an analysis of one function: its sets, or the solver's passes as a list or as books print them."""

from tacls.analyse.catalog import iterated
from tacls.present.caveat import Caveat, doubt_mark
from tacls.present.places import Places
from tacls.present.sets import Data, Request, SetsOf, headings_of
from tacls.present.tables import Cell, Row, Table, with_warning
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.program import Unit
from tacls.support.words import plural

LAYOUTS = ("list", "book")
_ORDERS = {"rpo": "depth-first order", "text": "the order of the text", "reverse": "the reverse of the text's order"}
_PASSES_IN_A_TABLE = 8


def _set_cell(row: Data, key: str) -> Cell:
    bits = row.get(f"{key}_bits")
    return Cell([bits] if bits else row[key], row.get(f"{key}_changed", False))


class Nodes:
    """The columns that say which statement or block a row is about."""

    def __init__(self, unit: Unit, request: Request, has_warning: bool = False) -> None:
        self._by_block = request.by_block
        self._shown, self._own = Places(unit, request.own_numbers), Places(unit)
        # A table that keeps lines has the listing's numbers at its end, bare, since a spreadsheet reads (6) as -6.
        self._has_number_column = self._own.is_numbered and not self._shown.is_numbered
        self.last_headers = ["No."] * self._has_number_column
        # What programs read keeps its first columns as they are, so there the mark on a row has a column of its own.
        self._has_doubt_column = has_warning and not request.own_numbers
        self.last_headers += ["Unsure"] * self._has_doubt_column
        place = "No." if self._shown.is_numbered else "Lines" if request.by_block else "Line"
        self.headers = ["Block", place] if request.by_block else [place, "Statement"]

    def cells(self, row: Data) -> Row:
        place = self._shown.of_row(row) + doubt_mark(row) * (not self._has_doubt_column)
        if self._by_block:
            return [row["name"], place]
        return [place, Cell([f"{row['label']}: {row['text']}" if "label" in row else row["text"]])]

    def last_cells(self, row: Data) -> Row:
        cells: Row = []
        if self._has_number_column:
            cells.append(self._own.of_row(row).replace("(", "").replace(")", ""))
        if self._has_doubt_column:
            cells.append(doubt_mark(row).strip())
        return cells


def sets_of(document: Document, unit: Unit, request: Request) -> Data:
    """With the function's caveat, and a mark on each row that it touches."""
    caveat = Caveat(document, unit, request.own_numbers and not request.for_json)
    return caveat.on_sets(SetsOf(unit, document.taught_flow(unit), request).data(), request.kind)


def tables_of(document: Document, unit: Unit, request: Request) -> list[Table]:
    data = sets_of(document, unit, request)
    return with_warning(_tables(unit, document.taught_flow(unit), data, request), data.get("warning", ""))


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
        return _passes_side_by_side(title, nodes, data["trace"], notes, headings)
    if request.trace:
        return _listed_passes(title, nodes, data["trace"], notes)
    rows = [
        [*nodes.cells(row), *(_set_cell(row, key) for key in headings), *nodes.last_cells(row)]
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
        [each["name"], each["kind"], ", ".join(each["parts"]), Cell(each["blocks"]), _set_cell(each, "in")]
        for each in data["regions"]
    ]
    functions: list[Row] = [
        [region["name"], each["to"], _set_cell(each, "gen"), _set_cell(each, "kill")]
        for region in data["regions"]
        for each in region["transfers"]
    ]
    split = any(name.endswith("'") for region in data["regions"] for name in region["blocks"])
    notes = ["The graph is irreducible. A prime marks a copy made by node splitting."] * split
    return [
        Table(f"Regions: {data['name']}", ["Region", "Kind", "Parts", "Blocks", "On entry"], regions, notes),
        Table(f"Transfer functions: {data['name']}", ["From the entry of", "To", "GEN", "KILL"], functions),
    ]


def _listed_passes(title: str, nodes: Nodes, trace: Data, notes: list[str]) -> list[Table]:
    """A row for each visit."""
    keys = _sides(trace)
    rows: list[Row] = [
        [str(number), *nodes.cells(row), *_visited(row, keys), *nodes.last_cells(row)]
        for number, visits in enumerate(trace["iterations"], 1)
        for row in visits
    ]
    headers = ["Pass", *nodes.headers, *map(str.upper, keys), *nodes.last_headers]
    return [Table(title, headers, rows, [*notes, *_notes(trace)], sections=True)]


def _passes_side_by_side(
    title: str, nodes: Nodes, trace: Data, notes: list[str], headings: dict[str, str]
) -> list[Table]:
    """A row for each node, with its GEN and KILL and two columns for each pass."""
    keys, tables = _sides(trace), []
    for first in range(0, trace["passes"], _PASSES_IN_A_TABLE):
        passes = trace["iterations"][first : first + _PASSES_IN_A_TABLE]
        fixed = [key for key in ("gen", "kill") if first == 0 and all(key in node for node in trace["nodes"])]
        headers = [*nodes.headers, *(headings.get(key, key.upper()) for key in fixed)]
        headers += [f"{key.upper()} {first + number + 1}" for number in range(len(passes)) for key in keys]
        rows: list[Row] = [
            [
                *nodes.cells(node),
                *(_set_cell(node, key) for key in fixed),
                *(cell for visit in visits for cell in _visited(visit, keys)),
                *nodes.last_cells(node),
            ]
            for node, *visits in zip(trace["nodes"], *passes, strict=True)
        ]
        tables.append(Table(f"{title}, continued" if first else title, headers + nodes.last_headers, rows))
    legend = f"{keys[0].upper()} 1 and {keys[1].upper()} 1 are the sets after the first pass, and so on."
    return [*tables[:-1], tables[-1]._replace(notes=[*notes, legend, *_notes(trace)])]


def _visited(visit: Data, keys: tuple[str, str]) -> list[Cell]:
    """A visit's two sets. The one that the meet gives says if it was widened or narrowed."""
    met, transferred = (_set_cell(visit, key) for key in keys)
    if "effect" in visit:
        *others, last = met.items or ["∅"]
        met = met._replace(items=[*others, f"{last} ({visit['effect']})"])
    return [met, transferred]


def _sides(trace: Data) -> tuple[str, str]:
    """In the order in which a visit computes them."""
    return ("in", "out") if trace["forward"] or trace["in_before_out"] else ("out", "in")


def _notes(trace: Data) -> list[str]:
    forward = trace["forward"]
    initial, boundary, end = (", ".join(_set_cell(trace, key).items) or "∅" for key in ("initial", "boundary", "end"))
    first, last, result = ("OUT[ENTRY]", "IN[EXIT]", "OUT") if forward else ("IN[EXIT]", "OUT[ENTRY]", "IN")
    order = _ORDERS[trace["order"]] + ", reversed" * (trace["order"] == "rpo" and not forward)
    started, unchanged = ("set", "neither IN nor OUT") if trace["both_sets_settle"] else (result, f"no {result}")
    phases = []
    if turn := trace.get("narrows_from"):
        phases.append(f"The heads of loops widen until pass {turn - 1} changes nothing, and narrow from then on.")
    return [
        *phases,
        f"At the start: {first} = {boundary}; every other {started} = {initial}. At the end: {last} = {end}.",
        f"{plural(trace['passes'], 'pass')} in {order}; the last changes {unchanged}. A star marks a change.",
    ]
