"""The statement or block at a position, and its sets in full."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from tacls.analyse.catalog import ANALYSES, result_of, suited_to
from tacls.present.caveat import Caveat
from tacls.present.places import Places
from tacls.present.sets import headings_of
from tacls.present.tables import Cell, Row, Table
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statements import statements_of
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Unit


class Subject(NamedTuple):
    unit: Unit
    at: int  # the instruction under the cursor
    indexes: range
    is_block: bool


def subject_at(document: Document, line: int, column: int) -> Subject | None:
    """A label stands for its block."""
    unit = document.unit_at(line, column)
    if unit is None or unit.function.is_unreadable:
        return None
    flow, indexes = document.taught_flow(unit), document.instructions_on(unit, line, line)
    if (drawn := _drawn_block(unit, flow, indexes, line, column)) is not None:
        return Subject(unit, flow.graph.ranges[drawn].start, flow.graph.ranges[drawn], True)
    statements = [at for at in indexes if flow.instrs[at].is_statement]
    for index in indexes:
        name = flow.instrs[index].name_range
        is_label = flow.instrs[index].kind is Kind.LABEL
        if is_label and name and (not statements or unit.covers(index, name, line, column)):
            return Subject(unit, index, flow.graph.ranges[flow.graph.block_of[index]], True)
    if not statements:
        return None
    # In toy, a condition inside a statement is a statement too. Take the smallest.
    inside = [at for at in statements if unit.covers(at, flow.instrs[at].range, line, column)]
    index = min(inside, key=lambda at: len(flow.instrs[at].source)) if inside else statements[0]
    every = flow.get(statements_of)
    return Subject(unit, index, every[bisect_right(every, index, key=lambda each: each.start) - 1], False)


def _drawn_block(unit: Unit, flow: Flow, indexes: list[int], line: int, column: int) -> int | None:
    """In a figure, a block is also named in arrows. Sets that are given for it stand for all of it."""
    function = unit.function
    if not isinstance(function, DrawnFunction):
        return None
    for each in function.occurrences():
        if each.kind == "label" and each.name in function.labels and each.span.contains(line - unit.line, column):
            return flow.graph.block_of[function.labels[each.name]]
    return flow.graph.block_of[indexes[-1]] if indexes and function.instead_of_code else None


def whole_sets(document: Document, subject: Subject, analyses: Sequence[str]) -> list[Table]:
    """What the hover shows, with nothing cut."""
    flow, places = document.taught_flow(subject.unit), Places(subject.unit)
    graph, tables = flow.graph, []
    if subject.is_block:
        block = graph.block_of[subject.at]
        where = f"block {graph.names[block]}"
        sides = (("Predecessors", graph.predecessors), ("Successors", graph.successors))
        rows: list[Row] = [[side, Cell([graph.names[at] for at in nodes[block]])] for side, nodes in sides]
        tables.append(Table(f"Edges of {where}", ["Side", "Blocks"], rows))
    else:
        where = f"{places.named(subject.at)}: {flow.instrs[subject.at].source}"
    for name in suited_to(flow, analyses):
        result = result_of(flow, ANALYSES[name])
        sets = (*result.around(subject.indexes), *result.gen_kill(subject.indexes))
        headings = headings_of(ANALYSES[name], flow.conventions)
        keyed = zip(("in", "out", "gen", "kill"), sets, strict=True)
        rows = [[headings[key], Cell(places.facts(facts))] for key, facts in keyed if key in headings]
        tables.append(Table(f"{ANALYSES[name].title} at {where}", ["Set", "Members"], rows))
    return Caveat(document, subject.unit).on_tables(tables)
