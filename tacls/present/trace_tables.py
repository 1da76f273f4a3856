"""The passes of the solver, as one long list or laid out as books print them."""

from tacls.present.rows import Nodes, set_cell
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.support.words import plural

LAYOUTS = ("list", "book")
_ORDERS = {"rpo": "depth-first order", "text": "the order of the text", "reverse": "the reverse of the text's order"}
_PASSES_IN_A_TABLE = 8


def listed_passes(title: str, nodes: Nodes, trace: Data, notes: list[str]) -> list[Table]:
    """A row for each visit."""
    keys = _sides(trace)
    rows: list[Row] = [
        [str(number), *nodes.cells(row), *_visited(row, keys), *nodes.last_cells(row)]
        for number, visits in enumerate(trace["iterations"], 1)
        for row in visits
    ]
    headers = ["Pass", *nodes.headers, *map(str.upper, keys), *nodes.last_headers]
    return [Table(title, headers, rows, [*notes, *_notes(trace)], sections=True)]


def passes_side_by_side(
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
                *(set_cell(node, key) for key in fixed),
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
    met, transferred = (set_cell(visit, key) for key in keys)
    if "effect" in visit:
        *others, last = met.items or ["∅"]
        met = met._replace(items=[*others, f"{last} ({visit['effect']})"])
    return [met, transferred]


def _sides(trace: Data) -> tuple[str, str]:
    """In the order in which a visit computes them."""
    return ("in", "out") if trace["forward"] or trace["in_before_out"] else ("out", "in")


def _notes(trace: Data) -> list[str]:
    forward = trace["forward"]
    initial, boundary, end = (", ".join(set_cell(trace, key).items) or "∅" for key in ("initial", "boundary", "end"))
    first, last, result = ("OUT[ENTRY]", "IN[EXIT]", "OUT") if forward else ("IN[EXIT]", "OUT[ENTRY]", "IN")
    order = _ORDERS[trace["order"]] + ", reversed" * (trace["order"] == "rpo" and not forward)
    started, unchanged = ("set", "neither IN nor OUT") if trace["both_sets_settle"] else (result, f"no {result}")
    turn = trace.get("narrows_from")
    phases = (
        [f"The heads of loops widen until pass {turn - 1} changes nothing, and narrow from then on."] if turn else []
    )
    return [
        *phases,
        f"At the start: {first} = {boundary}; every other {started} = {initial}. At the end: {last} = {end}.",
        f"{plural(trace['passes'], 'pass')} in {order}; the last changes {unchanged}. A star marks a change.",
    ]
