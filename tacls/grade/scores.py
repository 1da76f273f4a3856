"""Scores a student's file, by itself or against the sheet that was handed out."""

import re
from collections import Counter
from difflib import SequenceMatcher

from tacls.grade.explaining import explained, slips_with_reasons
from tacls.grade.marking import marked
from tacls.grade.marks import FOLLOWS, RIGHT, UNANSWERED, UNCHECKED, WRONG, Mark
from tacls.grade.questions import Question
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.read.document import Document
from tacls.represent.ir.program import Unit
from tacls.support.words import plural

_COUNTED = (RIGHT, WRONG, FOLLOWS, UNANSWERED)
_LINE_IN_FACT = re.compile(r"(?<=@)\d{1,9}\b")
Place = tuple[Unit, int]


def _written(document: Document) -> list[tuple[Place, str]]:
    """Each statement and label, with its text."""
    return [
        ((unit, index), "".join(instr.source.split()))
        for unit in document.units
        for index, instr in enumerate(unit.function.instrs)
        if instr.range
    ]


class Alignment:
    """Which of the sheet's statements each of the student's is. The student may have added, lost or changed some."""

    def __init__(self, student: Document, sheet: Document) -> None:
        own, set_ = _written(student), _written(sheet)
        texts = [text for _, text in own], [text for _, text in set_]
        self.is_same = texts[0] == texts[1]
        steps = [("equal", 0, len(own), 0, len(own))] if self.is_same else SequenceMatcher(None, *texts).get_opcodes()
        self.places: dict[Place, Place] = {}
        for _, start, stop, first, last in steps:
            if stop - start == last - first:
                self.places.update((a, b) for (a, _), (b, _) in zip(own[start:stop], set_[first:last], strict=True))
        self._lines = {a.span(at).line + 1: b.span(to).line + 1 for (a, at), (b, to) in self.places.items()}

    def in_sheet_lines(self, text: str) -> str:
        """A line with the student's name at the top moves `x@3` to `x@4`."""
        return _LINE_IN_FACT.sub(lambda number: str(self._lines.get(int(number[0]), number[0])), text)


def _places(question: Question) -> list[Place]:
    unit, indexes, _ = question.subject
    return [(unit, index) for index in indexes]


def marked_against(
    student: Document, own: list[Question], sheet: Document, questions: list[Question]
) -> tuple[list[Mark], bool]:
    """The sheet's questions on the sheet's program, and whether the student's program is the same.

    The answers come from `own`, the questions that the student's file holds.
    """
    alignment, answers = Alignment(student, sheet), dict[object, str]()
    for each in own:
        for place in _places(each):
            answers.setdefault((alignment.places.get(place), each.subject.is_block, each.name), each.stated.text)

    def answered(question: Question, is_moved: bool) -> Question:
        keys = ((place, question.subject.is_block, question.name) for place in _places(question))
        text = next((answers[key] for key in keys if key in answers), "")
        return question._replace(
            stated=question.stated._replace(text=alignment.in_sheet_lines(text) if is_moved else text)
        )

    # The student may have counted the lines of either file.
    readings = dict.fromkeys(tuple(answered(each, is_moved) for each in questions) for is_moved in (True, False))
    attempts = [marked(sheet, reading) for reading in readings]
    return max(attempts, key=lambda marks: sum(mark.status == RIGHT for mark in marks)), alignment.is_same


def score_data(file: str, marks: list[Mark], notes: list[str]) -> Data:
    counts, with_reasons = Counter(mark.status for mark in marks), slips_with_reasons(marks)
    if counts[UNCHECKED]:
        first = next(mark for mark in marks if mark.status == UNCHECKED)
        notes = [*notes, f"{plural(counts[UNCHECKED], 'answer')} could not be checked. {first.problem}"]
    return {
        "file": file,
        "questions": len(marks),
        **{status: counts[status] for status in (*_COUNTED, UNCHECKED)},
        "score": counts[RIGHT] / len(marks) if marks else 0.0,
        "notes": notes,
        "answers": [
            {
                "line": mark.question.stated.span.line + 1,
                "question": mark.question.name,
                "status": mark.status,
                "given": mark.question.stated.text,
                "expected": list(mark.right.values()),
                "missing": list(map(mark.written, mark.missing)),
                "extra": list(map(mark.written, mark.extra)),
                "slip_line": mark.slip and mark.slip.question.stated.span.line + 1,
                "message": explained(mark, mark in with_reasons).message if mark.is_wrong else mark.problem or None,
            }
            for mark in marks
        ],
    }


def score_table(scores: list[Data]) -> Table:
    rows: list[Row] = [
        [
            each["file"],
            *(str(each[key]) for key in ("questions", *_COUNTED)),
            f"{each['score']:.0%}",
            " ".join(each["notes"]),
        ]
        for each in scores
    ]
    return Table("Scores", ["File", "Questions", *map(str.capitalize, _COUNTED), "Score", "Notes"], rows)


def answer_table(scores: list[Data]) -> Table:
    rows: list[Row] = [
        [
            each["file"],
            str(answer["line"]),
            answer["question"],
            answer["status"],
            answer["given"],
            Cell(answer["expected"]),
        ]
        for each in scores
        for answer in each["answers"]
    ]
    return Table("Answers", ["File", "Line", "Question", "Status", "Given", "Expected"], rows)
