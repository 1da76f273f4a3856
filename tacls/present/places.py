"""Says where a statement is: by the listing's own number if it has one, or else by the file's line, from 1."""

from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import Any

from tacls.analyse.framework.analysis import Definition, Fact, Use
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statements import instructions_by_line, statements_of
from tacls.represent.ir.program import Function, Unit, spoken
from tacls.represent.text.source import Span
from tacls.support.errors import TaclsError
from tacls.support.words import consecutive


def has_own_numbers(format: str) -> bool:
    """What programs read keeps the file's lines."""
    return format not in ("json", "csv")


class Places:
    def __init__(self, unit: Unit, own_numbers: bool = True, for_json: bool = False) -> None:
        """JSON has lines alone. Elsewhere, the definitions in `for (i = 0; i < n; i++)` are `i@3` and `i@3.2`."""
        self.unit = unit
        self.is_for_people = own_numbers and not for_json
        self.is_numbered = self.is_for_people and bool(unit.function.numbers or unit.function.own_labels)
        self._for_json = for_json
        self._labels = unit.function.own_labels
        self._definitions: dict[int, str] = {}  # a table names the same one in row after row

    @property
    def heading(self) -> str:
        return "No." if self.is_numbered else "Line"

    def line(self, index: int) -> int:
        return self.unit.span(index).line + 1

    def number(self, line: int) -> str | None:
        """As in "(6)"."""
        return self.unit.function.numbers.get(line - 1 - self.unit.line) if self.is_numbered else None

    def short(self, index: int) -> str:
        """As in "(6)" or "8". A question's own labels hold in every format, since a line may have several."""
        if self._labels:
            return self._labels.get(index) or f"line{self.line(index)}"
        return self.number(self.line(index)) or str(self.line(index))

    def label(self, index: int) -> dict[str, str]:
        """For the data of a row, beside its line."""
        return {"number": self._labels[index]} if index in self._labels else {}

    def of_row(self, row: Mapping[str, Any]) -> str:
        """For a column whose heading says whether it has lines or numbers."""
        if not (self._labels and self.is_numbered):
            return self.extent(*row.get("lines") or (row["line"], row["line"]))
        return str(row.get("number") or f"line {row['line'] if 'line' in row else row['lines'][0]}")

    def labels_in(self, indexes: range, dash: str = "-") -> dict[str, str]:
        """Like `label`, for a block."""
        labels = [self._labels[index] for index in indexes if index in self._labels] if self._labels else []
        return {"number": dash.join(dict.fromkeys((labels[0], labels[-1])))} if labels else {}

    def named(self, index: int) -> str:
        return spoken(self._labels.get(index), self.line(index)) if self._labels else self.of_line(self.line(index))

    def of_line(self, line: int) -> str:
        """As in "(6)" or "line 8"."""
        return spoken(self.number(line), line)

    def extent(self, first: int, last: int, dash: str = "-") -> str:
        """As in "(6)-(9)" or "8-11", for a column whose heading says which."""
        numbers = list(filter(None, map(self.number, range(first, last + 1)))) if self.is_numbered else []
        lines = dash.join(dict.fromkeys(map(str, (first, last))))
        if numbers:
            return dash.join(dict.fromkeys((numbers[0], numbers[-1])))
        return f"line {lines}" if self.is_numbered else lines

    def route(self, path: Iterable[int]) -> list[str]:
        """The stretches of a path that run straight down the text."""
        if self._labels and self.is_numbered:
            labels = [label for label, _ in groupby(self._labels[index] for index in path if index in self._labels)]
            order = list(dict.fromkeys(self._labels.values()))
            return ["–".join(order[at] for at in dict.fromkeys(run)) for run in consecutive(map(order.index, labels))]
        lines = [line for line, _ in groupby(map(self.line, path))]
        ends = ([self.number(line) or str(line) for line in dict.fromkeys(run)] for run in consecutive(lines))
        return ["–".join(each) for each in ends]

    def fact(self, fact: Fact) -> str:
        if isinstance(fact, str):
            return fact
        if isinstance(fact, Use):
            return f"{fact.variable}@{self.short(fact.at)}"
        if isinstance(fact, Definition):
            return fact.label if fact.label and self.is_for_people else f"{fact.variable}@{self._definition(fact.at)}"
        return "".join([part if isinstance(part, str) else self._definition(part) for part in fact])

    def facts(self, facts: Iterable[Fact]) -> list[str]:
        return [fact if isinstance(fact, str) else self.fact(fact) for fact in facts]

    def _definition(self, index: int) -> str:
        if index not in self._definitions:
            count = not self._for_json and self.unit.function.reassignments.get(index)
            self._definitions[index] = f"{self.short(index)}.{count}" if count else self.short(index)
        return self._definitions[index]


def block_span(unit: Unit, flow: Flow, block: int) -> Span:
    indexes = flow.graph.ranges[block]
    spans = [unit.span(index) for index in indexes if flow.instrs[index].range] or [unit.span(indexes.start)]
    return min(spans).to(max(spans, key=lambda span: span[2:]))


def block_lines(unit: Unit, flow: Flow, block: int) -> list[int]:
    span = block_span(unit, flow, block)
    return [span.line + 1, span.end_line + 1]


def statements_by_block(flow: Flow) -> list[list[range]]:
    found: list[list[range]] = [[] for _ in flow.graph.ranges]
    for statement in flow.get(statements_of):
        found[flow.graph.block_of[statement.start]].append(statement)
    return found


def block_code(flow: Flow, block: int) -> list[str]:
    return [flow.instrs[statement.start].source for statement in flow.get(statements_by_block)[block]]


def labelled(function: Function, label: str) -> list[int]:
    """The instructions that have one of the question's own labels. It may be typed with brackets or without."""
    return [index for index, own in function.own_labels.items() if own.strip("()") == label.strip("()")]


def statements_on(unit: Unit, flow: Flow, line: int | str) -> list[int]:
    """The instructions of the statements on a line of the file, which counts from 1, or of those with a label."""
    if isinstance(line, str):
        return labelled(unit.function, line)
    indexes = flow.get(instructions_by_line).get(line - 1 - unit.line, ())
    found = [index for index in indexes if flow.instrs[index].is_statement]
    if not found:
        raise TaclsError(f"{unit.function.name} has no statement on line {line}.")
    return found
