"""Live ranges, drawn beside the code with a column for each variable."""

from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.registers.interference import Interference
from tacls.analyse.solvers.iterative import solution
from tacls.present.places import Places
from tacls.present.tables import Cell, Row, Table
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statements import statements_of
from tacls.represent.ir.instructions import Kind
from tacls.support import limits
from tacls.support.errors import TaclsError
from tacls.support.words import consecutive

_COLUMNS = 16
_LEGEND = "● is assigned and live, │ stays live, ○ is live before the statement but not after, × is assigned but dead."


class LiveRanges:
    def __init__(self, places: Places, flow: Flow) -> None:
        self._places, self._flow = places, flow
        self._statements = sorted(flow.get(statements_of), key=lambda each: places.unit.span(each.start)[:2])
        graph, liveness = flow.get(Interference), solution(flow, Live)
        self._marks: dict[str, dict[int, str]] = {name: {} for name in graph.neighbours}  # by row
        room = limits.TABLE_FACTS
        for row, statement in enumerate(self._statements):
            before, after = (graph.names_in(live) for live in liveness.values(statement))
            marks = dict.fromkeys(before, "○") | dict.fromkeys(after, "│")
            for instr in (flow.instrs[index] for index in statement):
                if instr.dest and instr.dest in self._marks and instr.kind is not Kind.DECLARE:
                    marks[instr.dest] = "●" if instr.dest in after else "×"
            for name, mark in marks.items():
                self._marks[name][row] = mark
            if (room := room - len(marks)) < 0:
                raise TaclsError(f"The live ranges would hold more than the limit of {limits.TABLE_FACTS:,} facts.")

    def _line(self, row: int) -> int:
        return self._places.line(self._statements[row].start)

    def lines(self) -> dict[str, list[list[int]]]:
        """For each variable, the first and last line of each stretch of statements in which it needs its register."""
        return {
            name: [[self._line(first), self._line(last)] for first, last in consecutive(marks)]
            for name, marks in self._marks.items()
        }

    def tables(self) -> list[Table]:
        """Many variables get several tables, each with just the rows in which its own are live."""
        names = sorted(self._marks, key=lambda name: min(self._marks[name], default=0))
        title, tables = f"Live ranges: {self._flow.function.name}", list[Table]()
        for first in range(0, len(names), _COLUMNS):
            some = names[first : first + _COLUMNS]
            used = {row for name in some for row in self._marks[name]}
            rows = [self._row(at, some) for at in (range(len(self._statements)) if some == names else sorted(used))]
            headers, notes = [self._places.heading, "Statement", *some], [_LEGEND] * (some[-1] == names[-1])
            tables.append(Table(f"{title}, continued" if first else title, headers, rows, notes))
        return tables

    def _row(self, row: int, names: list[str]) -> Row:
        index = self._statements[row].start
        marks = (self._marks[name].get(row, "") for name in names)
        return [self._places.short(index), Cell([self._flow.instrs[index].source]), *marks]
