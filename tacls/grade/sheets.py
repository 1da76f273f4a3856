"""Exercise sheets: a program with a blank for each answer, and its key. On paper, the blanks are a table under it."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from tacls.analyse.catalog import Kind
from tacls.grade.marking import UNCHECKED, Mark, marked
from tacls.grade.questions import Questions, Subject, block_around, statements_at, subject_labelled, subject_on
from tacls.grade.typed_sets import BLANK
from tacls.present.escaping import display_width
from tacls.present.places import Places, block_lines
from tacls.present.sets import headings_of
from tacls.present.tables import Cell, Row, Table
from tacls.read.document import Document
from tacls.represent.control_flow.statements import statements_of
from tacls.represent.ir import instructions
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.represent.ir.expressions import Expr, Op
from tacls.represent.ir.program import Unit
from tacls.represent.text.source import Span, TextEdit
from tacls.support import limits
from tacls.support.audience import worded
from tacls.support.errors import TaclsError

_WIDEST_ALIGNED = 48  # columns
INSTRUCTION = " Replace each ? with the set."


class Asked(NamedTuple):
    kind: Kind
    sides: Sequence[str]
    by_block: bool


def _subjects(document: Document, unit: Unit, by_block: bool) -> Iterator[tuple[int, Subject]]:
    """Each with the line for its comment. A line whose statements lie in several blocks gets none."""
    flow, seen = document.taught_flow(unit), set[Subject]()
    if by_block and document.program.comment != "#" and isinstance(unit.function, DrawnFunction):
        return  # a line of DOT or Mermaid may end inside a label
    if _asks_by_label(unit):
        return
    labels = [index for index in unit.function.labels.values() if by_block and flow.instrs[index].range]
    for index in sorted([*labels, *(statement[-1] for statement in flow.get(statements_of))]):
        line, instr = unit.span(index).end_line, flow.instrs[index]
        subject = subject_on(document, line)
        if subject is None or subject.unit != unit or len(statements_at(document, unit, line)) > 1:
            continue
        subject = block_around(document, unit, subject.indexes.start) if by_block else subject
        is_spliced = document.source.lines[line].rstrip().endswith("\\")
        if subject not in seen and not is_spliced and (by_block or instr.kind is not instructions.Kind.DECLARE):
            seen.add(subject)
            yield line, subject


def _named_subjects(document: Document, unit: Unit, by_block: bool) -> Iterator[tuple[str, Subject]]:
    """A block of a figure, or a labelled statement, may have no line of its own. A comment below can name it."""
    function = unit.function
    for label in function.labels.values() if by_block and isinstance(function, DrawnFunction) else ():
        yield function.instrs[label].name, block_around(document, unit, label)
    for name in dict.fromkeys(function.own_labels.values()) if _asks_by_label(unit) else ():
        subject = subject_labelled(document, name, len(document.source.lines))
        if subject and subject.unit == unit:
            yield name, block_around(document, unit, subject.indexes.start) if by_block else subject


def _asks_by_label(unit: Unit) -> bool:
    """Whether some line has several of the question's own labels."""
    return any(unit.function.lines[index] not in unit.function.numbers for index in unit.function.own_labels)


def with_blanks(document: Document, units: list[Unit], asked: Asked) -> Document:
    """Only the ends of lines change, so that facts such as `x@3` keep their meaning."""
    lines = document.source.lines
    present = {(each.subject, each.stated.kind, each.stated.side) for each in Questions(document).found}

    def new_blanks(subject: Subject, says_block: bool) -> str:
        sides = [side for side in asked.sides if (subject, asked.kind, side) not in present]
        present.update((subject, asked.kind, side) for side in sides)
        return "; ".join(f"{'block ' * says_block}{asked.kind.name}-{side}: {BLANK}" for side in sides)

    comments, below = {}, []
    for line, subject in (each for unit in units for each in _subjects(document, unit, asked.by_block)):
        if blanks := new_blanks(subject, says_block=subject != subject_on(document, line)):
            comments[line] = f"{document.program.comment} expect {blanks}"
    for name, subject in (each for unit in units for each in _named_subjects(document, unit, asked.by_block)):
        if blanks := new_blanks(subject, says_block=asked.by_block and bool(subject.unit.function.own_labels)):
            below.append(f"{document.program.comment} {name}: expect {blanks}{document.source.newline}")
    if len(present) > limits.ANSWERS:
        advice = worded("Try --by block, or --function.", "Try a shorter program.")
        raise TaclsError(f"That makes {len(present):,} questions, and the limit is {limits.ANSWERS:,}. {advice}")
    widths = {line: display_width(lines[line].rstrip().expandtabs(4)) for line in comments}
    column = max((width for width in widths.values() if width <= _WIDEST_ALIGNED), default=0)
    result = document.edited(
        TextEdit(
            Span(line, len(lines[line].rstrip()), line, len(lines[line])),
            " " * max(column - widths[line], 0) + "  " + text,
        )
        for line, text in comments.items()
    )
    if below:
        last = len(lines) - 1
        end = Span(last, len(result.source.lines[last]), last, len(result.source.lines[last]))
        result = result.edited([TextEdit(end, document.source.newline * bool(end.column) + "".join(below))])
    _require_same_program(document, result, len(present))
    return result


def _code_of(document: Document) -> list[object]:
    instrs = (instr for unit in document.units for instr in unit.function.instrs)
    return [(instr.kind, instr.dest, list(map(_bare, instr.args)), instr.targets) for instr in instrs]


def _bare(expr: Expr) -> object:
    """Each reading of a struct's definition makes a new type, so C's own types cannot be compared."""
    if not isinstance(expr, Op):
        return expr
    return expr.op.opcode, expr.op.type.bare, expr.op.gives.bare, expr.op.flags, list(map(_bare, expr.args))


def _require_same_program(old: Document, new: Document, questions: int) -> None:
    if _code_of(old) != _code_of(new) or len(Questions(new).found) < questions:
        raise TaclsError(
            "comments at the ends of this listing's lines would change how it is read; "
            + worded("try it after tacls lower", "try it as plain three-address code")
        )


def checked_marks(document: Document) -> list[Mark]:
    marks = marked(document, Questions(document).found)
    if not marks:
        raise TaclsError("there is nothing to ask: no statement, or no comment such as '# expect live-out: ?'")
    for mark in marks:
        if mark.status == UNCHECKED:
            raise TaclsError(f"{document.program.place_of(mark.question.stated.span.line)}: {mark.problem}")
    return marks


def answer_edit(mark: Mark, text: str) -> TextEdit:
    stated = mark.question.stated
    return TextEdit(stated.answer, text if stated.text else f" {text}")


def filled(document: Document, is_key: bool) -> Document:
    """With the right answers, or with blanks in place of any answers."""
    result = document.edited(answer_edit(mark, mark.solution if is_key else BLANK) for mark in checked_marks(document))
    if _code_of(result) != _code_of(document):
        limit = f"the limit of {limits.FOREIGN_LINE_CHARACTERS:,} characters for this notation"
        raise TaclsError(
            f"the answers make a line longer than {limit}; ask for fewer sets" + worded(", or use --format latex")
        )
    return result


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
    has_title = heading and heading[0].endswith(INSTRUCTION)
    title = heading.pop(0).removesuffix(f".{INSTRUCTION}") if has_title else "Program"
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
