"""Facts, statements and blocks in terms of the file's lines, which count from 1."""

from collections.abc import Iterable

from tacls.dataflow.analysis import Fact
from tacls.flow.flow import Flow
from tacls.flow.statements import statements_of
from tacls.ir.program import Unit
from tacls.text.source import Span


def line_of(unit: Unit, index: int) -> int:
    return unit.span(index).line + 1


def _place(unit: Unit, index: int, numbered: bool) -> str:
    number = numbered and unit.function.reassignments.get(index)
    return f"{line_of(unit, index)}.{number}" if number else str(line_of(unit, index))


def fact_text(unit: Unit, fact: Fact, numbered: bool = True) -> str:
    """If `numbered`, the two definitions in `for (i = 0; i < n; i++)` are told apart, as `i@3` and `i@3.2`."""
    if isinstance(fact, str):
        return fact
    return "".join([part if isinstance(part, str) else _place(unit, part, numbered) for part in fact])


def fact_texts(unit: Unit, facts: Iterable[Fact], numbered: bool = True) -> list[str]:
    return [fact if isinstance(fact, str) else fact_text(unit, fact, numbered) for fact in facts]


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
