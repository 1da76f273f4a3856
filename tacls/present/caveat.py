"""What every view says first about a function that was not wholly understood, and which rows that touches."""

from collections.abc import Iterator
from dataclasses import replace

from tacls.analyse.catalog import ONE_WAY, Kind
from tacls.present.diagram import Diagram
from tacls.present.places import Places
from tacls.present.sets import Data
from tacls.present.tables import Table, with_warning
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.graph import DepthFirst
from tacls.represent.ir.instructions import Kind as InstrKind
from tacls.represent.ir.program import Unit


class Caveat:
    def __init__(self, document: Document, unit: Unit, own_numbers: bool = True) -> None:
        self._places, self._flow = Places(unit, own_numbers), document.taught_flow(unit)
        program, function = document.program, unit.function
        in_the_file = program.doubt.reason if program.doubt and program.doubts(unit) else ""
        self._touches_all = bool(in_the_file or function.is_unreadable or function.guesses.doubt)
        self.reason = in_the_file or function.guesses.doubt or self._error() or self._unknown_word()

    def _error(self) -> str:
        unit = self._places.unit
        lines = sorted({unit.line + problem.span.line + 1 for problem in unit.function.problems})
        if not lines:
            return "some of this function cannot be read" if self._flow.has_unread else ""
        first = self._places.of_line(lines[0])
        return f"{first} has an error" if len(lines) == 1 else f"{len(lines):,} lines have errors, from {first} on"

    def _unknown_word(self) -> str:
        function = self._flow.function
        if InstrKind.OPAQUE not in function.kinds:
            return ""
        first = function.indexes(InstrKind.OPAQUE)[0]
        return f"tacls does not know what {self._places.named(first)} does"

    def warning(self, what: str = "this") -> str:
        """Empty if the whole function was understood."""
        if not self.reason:
            return ""
        if self._touches_all or self._flow.has_unknown_effects:
            return f"Warning: {self.reason}, so {what} may be wrong."
        return f"Warning: {self.reason}. The code is analysed as it is written."

    def is_in_doubt(self, kind: Kind, indexes: range) -> bool:
        """Whether IN or OUT of these instructions may be otherwise once the function is understood."""
        if self._touches_all or not self._flow.has_unknown_effects:
            return self._touches_all
        return kind not in ONE_WAY or not self._flow.get(_touched, kind.forward).isdisjoint(indexes)

    def on_data(self, data: Data) -> Data:
        return {"warning": self.warning()} | data if self.reason else data

    def on_tables(self, tables: list[Table]) -> list[Table]:
        return with_warning(tables, self.warning())

    def on_diagram(self, diagram: Diagram) -> Diagram:
        return replace(diagram, warning=self.warning())

    def on_sets(self, data: Data, kind: Kind) -> Data:
        """Marks the rows in what `SetsOf` gives."""
        if not self.reason:
            return data
        unit, instrs = self._places.unit, range(len(self._flow.instrs))
        lines = {unit.span(at).line + 1 for at in instrs if self.is_in_doubt(kind, range(at, at + 1))}
        for row in _rows(data):
            first, last = row.get("lines") or (row["line"], row["line"])
            if not lines.isdisjoint(range(first, last + 1)):
                row["unsure"] = True
        return {"warning": self.warning("the sets marked ?")} | data


def _rows(data: Data) -> Iterator[Data]:
    trace = data.get("trace", {})
    for rows in (data.get("statements"), data.get("blocks"), trace.get("nodes"), *trace.get("iterations", ())):
        yield from rows or ()


def _touched(flow: Flow, forward: bool) -> set[int]:
    """The instructions that facts can flow to from one that was not understood."""
    function, graph, instrs = flow.function, flow.graph, flow.instrs
    unread = function.indexes(InstrKind.UNREAD)
    if function.lost_jumps or function.as_unread or any(instrs[at].starts_block for at in unread):
        return set(range(len(instrs)))  # the graph itself is in doubt
    sources = {*unread, *function.indexes(InstrKind.OPAQUE)}
    if unread:  # such a line may take an address, which changes what every call, load and store does
        sources.update(at for at, instr in enumerate(instrs) if instr.touches_memory)
    edges = graph.successors if forward else graph.predecessors
    next_to_a_source = {node for at in sources for node in edges[graph.block_of[at]]}
    beyond = DepthFirst([*edges, list(next_to_a_source)], len(edges)).number
    touched: set[int] = set()
    for block, indexes in enumerate(graph.ranges):
        # Where no path leads, a set may hold all facts of the function, and those of the unread text are not known.
        is_cut_off = not graph.is_reachable(block) if forward else block not in graph.reaching_exit
        is_touched = block in beyond or is_cut_off
        for at in indexes if forward else reversed(indexes):
            if is_touched := is_touched or at in sources:
                touched.add(at)
    return touched


def doubt_mark(row: Data) -> str:
    return " ?" if row.get("unsure") else ""
