"""Facts, statements and blocks in terms of the file's lines, which count from 1."""

from collections.abc import Iterable

from tacls.dataflow.analysis import Fact
from tacls.flow.flow import Flow
from tacls.flow.statements import statements_of
from tacls.ir.program import Unit
from tacls.text.source import Span


def line_of(unit: Unit, index: int) -> int:
    return unit.span(index).line + 1


def fact_text(unit: Unit, fact: Fact) -> str:
    if isinstance(fact, str):
        return fact
    return "".join([part if isinstance(part, str) else str(line_of(unit, part)) for part in fact])


def fact_texts(unit: Unit, facts: Iterable[Fact]) -> list[str]:
    return [fact if isinstance(fact, str) else fact_text(unit, fact) for fact in facts]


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
