"""Compares each stated answer with the right one."""

import re
from collections.abc import Iterable

from tacls.analyse.catalog import Kind, equations_of, result_of
from tacls.analyse.framework.analysis import Analysis
from tacls.grade.marks import RIGHT, UNANSWERED, WRONG, Mark
from tacls.grade.questions import Question
from tacls.grade.slips import find_slips
from tacls.grade.typed_sets import Numbering, Unreadable, Vocabulary, is_blank
from tacls.present.places import Places
from tacls.read.document import Document
from tacls.represent.ir.program import Unit
from tacls.support import limits
from tacls.support.cancel import checkpoint
from tacls.support.errors import TaclsError


def marked(document: Document, questions: Iterable[Question], numbering: Numbering | None = None) -> list[Mark]:
    marks = [Mark(each, document.taught_flow(each.subject.unit)) for each in questions]
    groups: dict[tuple[Unit, Kind], list[Mark]] = {}
    for mark in marks[: limits.ANSWERS]:
        groups.setdefault((mark.question.subject.unit, mark.question.stated.kind), []).append(mark)
    for mark in marks[limits.ANSWERS :]:
        mark.problem = f"Only the first {limits.ANSWERS:,} answers of a file are checked."
    for (unit, kind), group in groups.items():
        try:
            if document.program.doubts(unit) or document.flow(unit).broken:
                raise TaclsError("The function has an error, so its sets are not known.")
            if any(_spoils_its_line(document, mark.question) for mark in group):
                raise TaclsError(f"An answer is not in a comment. Put {document.program.comment} before its 'expect'.")
            _mark_all(unit, kind, group, numbering)
        except TaclsError as error:
            for mark in group:
                mark.problem = str(error)
    return marks


def _spoils_its_line(document: Document, question: Question) -> bool:
    """With no comment mark, an answer may be read as operands. Or its whole line may be skipped as a heading."""
    (unit, indexes, _), (line, column) = question.subject, question.stated.span[:2]
    if question.stated.has_comment_mark:
        return False
    spans = [unit.span(index) for index in indexes]
    is_beside_code = len(re.findall(r"\w+", document.source.lines[line][:column])) > 1  # the one word is `expect`
    is_skipped = is_beside_code and not any(span.end_line == line for span in spans)
    return is_skipped or any(span.contains(line, column) for span in spans)


def _mark_all(unit: Unit, kind: Kind, marks: list[Mark], numbering: Numbering | None) -> None:
    flow, places = marks[0].flow, Places(unit)
    vocabulary, result = Vocabulary(unit, flow, kind, numbering), result_of(flow, kind)
    for mark in marks:
        checkpoint()
        subject, stated = mark.question
        sets = result.around(subject.indexes) if stated.side in ("in", "out") else result.gen_kill(subject.indexes)
        mark.right = vocabulary.keyed(places.facts(sets[stated.side in ("out", "kill")]))
        if is_blank(stated.text):
            mark.status = UNANSWERED
            continue
        try:
            given = vocabulary.read(stated.text)
            mark.given = given if given.keys() == mark.right.keys() else vocabulary.read_forgivingly(stated.text)
        except Unreadable as reason:
            mark.problem = str(reason)
        mark.not_understood = [key for key in mark.extra if not vocabulary.is_understood(key)]
        mark.status = WRONG if mark.problem or mark.mistakes else RIGHT
    if issubclass(kind, Analysis):
        find_slips(marks, equations_of(flow, kind, "slip"), vocabulary)
