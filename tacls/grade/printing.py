"""An exercise on paper: the program, and under it a table to fill in."""

from itertools import takewhile

from tacls.grade.marks import Mark
from tacls.grade.questions import Subject
from tacls.grade.sheets import checked_marks
from tacls.present.places import Places, block_lines
from tacls.present.sets import headings_of
from tacls.present.tables import Cell, Row, Table
from tacls.read.document import Document

INSTRUCTION = " Replace each ? with the set."


def printed_sheet(document: Document, is_key: bool) -> list[Table]:
    marks = checked_marks(document)
    groups: dict[tuple[str, bool], list[Mark]] = {}
    for mark in marks:
        groups.setdefault((mark.question.stated.kind.title, mark.question.subject.is_block), []).append(mark)
    return [_listing(document, marks), *(_answers(group, is_key) for group in groups.values())]


def _listing(document: Document, marks: list[Mark]) -> Table:
    """The comments at its top become its title and notes."""
    lines, comment = list(document.source.lines), document.program.comment
    for mark in reversed(marks):
        line, column = mark.question.stated.span[:2]
        if (start := lines[line].lower().rfind("expect", 0, column)) >= 0:
            lines[line] = lines[line][:start].rstrip().removesuffix(comment).removesuffix("/*")
            lines[line] = "" if lines[line].lstrip().startswith(comment) else lines[line]  # it only named a row
    heading = [
        line.removeprefix(comment).strip() for line in takewhile(lambda line: line.startswith(f"{comment} "), lines)
    ]
    code = [(number, line) for number, line in enumerate(lines, 1) if line.strip() and number > len(heading)]
    title = (
        heading.pop(0).removesuffix(f".{INSTRUCTION}") if heading and heading[0].endswith(INSTRUCTION) else "Program"
    )
    rows: list[Row] = [[str(number), Cell([_indented(line)])] for number, line in code]
    return Table(title, ["Line", "Program"], rows, heading)


def _indented(line: str) -> str:
    """LaTeX and Markdown would drop plain spaces."""
    text = line.expandtabs(4).rstrip()
    return "\u00a0" * (len(text) - len(text.lstrip())) + text.lstrip()


def _answers(marks: list[Mark], is_key: bool) -> Table:
    """For one analysis, and either statements or blocks."""
    kind, flow, by_block = marks[0].question.stated.kind, marks[0].flow, marks[0].question.subject.is_block
    sides = list(dict.fromkeys(mark.question.stated.side for mark in marks))
    cells: dict[Subject, dict[str, Cell]] = {}
    firsts: dict[Subject, Row] = {}
    for mark in marks:
        subject, stated = mark.question
        cells.setdefault(subject, {})[stated.side] = Cell(list(mark.right.values()) if is_key else [" "])
        firsts[subject] = _first_cells(mark)
    rows = [[*firsts[subject], *(own.get(side, "not asked") for side in sides)] for subject, own in cells.items()]
    headers = [
        *(["Block", "Lines"] if by_block else ["No." if flow.function.own_labels else "Line", "Statement"]),
        *map(headings_of(kind, flow.conventions).__getitem__, sides),
    ]
    return Table(kind.title + ": key" * is_key, headers, rows, sections=True, is_form=True)


def _first_cells(mark: Mark) -> Row:
    (unit, indexes, is_block), flow = mark.question.subject, mark.flow
    places, block = Places(unit, own_numbers=False), flow.graph.block_of[indexes.start]
    if is_block:
        first, last = block_lines(unit, flow, block)
        return [flow.graph.names[block], places.extent(first, last)]
    return [places.short(indexes.start), Cell([flow.instrs[indexes.start].source])]
