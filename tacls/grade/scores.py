"""Scores a student's file, by itself or against the sheet that was handed out."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from tacls.grade.findings import explained, slips_with_reasons, title_of
from tacls.grade.marking import FOLLOWS, RIGHT, UNANSWERED, UNCHECKED, WRONG, Mark, marked
from tacls.grade.prose import without_prose
from tacls.grade.questions import NO_CODE, OnSheet, Question, Questions
from tacls.grade.typed_sets import Numbering, is_blank
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.read.document import Document
from tacls.read.parsing.look_alikes import plain
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.represent.ir.program import Problem
from tacls.support.words import listed, plural, shortened

_COMMENT = re.compile(r"(?:^|\s)#(?:\s.*|$)|(?:(?:#|--|;)\s*)?\bexpect\s.*|//.*|/\*.*", re.IGNORECASE)
_LIKENESS = 0.7  # of a line with a typing mistake to what it was
_LONGEST_SEARCH = 20  # lines
NO_ANSWERS = "It has no answers. An answer is a comment such as 'expect live-out: a, b'."
_NOT_MARKED = "not marked"
_COUNTED = (RIGHT, WRONG, FOLLOWS, UNANSWERED)
_MOST_SHOWN = 5  # in one note


class _Piece(NamedTuple):
    text: str
    line: int
    end_line: int


def _statements(document: Document) -> list[_Piece]:
    """And labels. They are the same however the program is laid out."""
    return [
        _Piece("".join(instr.source.split()), unit.span(index).line, unit.span(index).end_line)
        for unit in document.units
        for index, instr in enumerate(unit.function.instrs)
        if instr.range
    ] + _arrows(document)


def _arrows(document: Document) -> list[_Piece]:
    """A line of a drawn graph may be about a block without holding its code. It is known by that block's arrows."""
    found = []
    for unit in document.units:
        graph = document.flow(unit).graph
        lines = unit.function.block_on_line if isinstance(unit.function, DrawnFunction) else {}
        for line, label in sorted(lines.items()):
            block = graph.block_of[label]
            text = ">".join(graph.names[node] for node in (block, *graph.successors[block]))
            found.append(_Piece(text, unit.line + line, unit.line + line))
    return found


def _lines(document: Document) -> list[_Piece]:
    codes = ("".join(_COMMENT.sub("", plain(line)).split()).rstrip(";") for line in document.source.lines)
    return [_Piece(code, number, number) for number, code in enumerate(codes) if code]


class Alignment:
    """Finds each of a student's lines on the sheet. The student may have added, lost or changed some."""

    def __init__(self, student: Document, sheet: Document) -> None:
        # An error can swallow the statements around it, but the lines are still there.
        has_error = bool(student.program.blocking_errors)
        own, set_ = map(_lines if has_error else _statements, (student, sheet))
        self.is_same = not has_error and [each.text for each in own] == [each.text for each in set_]
        self.lines: dict[int, int] = {}
        self.changed: set[int] = set()  # the student's lines of code that the sheet does not have as they are
        texts = [each.text.lower() for each in own], [each.text.lower() for each in set_]
        steps = [("equal", 0, len(own), 0, len(own))] if self.is_same else SequenceMatcher(None, *texts).get_opcodes()
        for tag, start, stop, first, last in steps:
            if tag != "equal":
                self.changed.update(line for each in own[start:stop] for line in (each.line, each.end_line))
            if stop - start == last - first:
                for piece, original in zip(own[start:stop], set_[first:last], strict=True):
                    self.lines |= {piece.line: original.line, piece.end_line: original.end_line}
            elif has_error:
                self._pair_the_like(own[start:stop], set_[first:last])
        lost = self.changed - self.lines.keys()
        self.added = {line for line in lost if not (has_error and NO_CODE.match(student.source.lines[line]))}

    def _pair_the_like(self, own: list[_Piece], set_: list[_Piece]) -> None:
        if max(len(own), len(set_)) > _LONGEST_SEARCH:
            return
        for original in set_:
            likeness = [SequenceMatcher(None, each.text[:200], original.text[:200]).ratio() for each in own]
            if own and max(likeness) >= _LIKENESS:
                best = likeness.index(max(likeness))
                self.lines[own[best].line] = original.line
                own = own[best + 1 :]


def not_marked(file: str, *reasons: str) -> Data:
    return _score(file, [], reasons)


def score_alone(file: str, given: Document) -> Data:
    student = without_prose(given)
    own, notes = Questions(student), [*_prose_note(given, student), *_error_note(student)]
    marks = marked(student, own.answers)
    if student.program.blocking_errors and (own.remarks or not marks):  # its answers may have lost their statements
        return not_marked(file, *notes)
    if not marks:
        return not_marked(file, NO_ANSWERS, *map(_remark_note, own.remarks[:_MOST_SHOWN]))
    doubts = {mark.question.subject.unit.function.guesses.doubt for mark in marks} - {""}
    notes += [f"Its program may have been misread: {doubt.rstrip('.')}." for doubt in sorted(doubts)]
    misnamed = [_misnamed(student, remark) for remark in own.remarks]
    return _score(file, [*_answers(marks), *misnamed], [*notes, *_marks_notes(marks), *map(_remark_note, own.remarks)])


def score_against(file: str, given: Document, sheet: Document, questions: list[Question]) -> Data:
    """The sheet's questions on the sheet's program, with the student's answers."""
    student = without_prose(given)
    alignment = Alignment(student, sheet)
    own = Questions(student, OnSheet(sheet, {each.name for each in questions}, alignment.lines, alignment.added))
    answers = {each.key: each for each in reversed(own.answers)}
    found = [answers[each.key] for each in questions if each.key in answers]
    if reasons := _why_not_this_sheet(student, alignment, own, found, len(questions)):
        return not_marked(file, *reasons)

    typed = {each.key: each.stated.text for each in found}
    marks, notes = _by_either_numbering(sheet, [_with(each, typed.get(each.key, "")) for each in questions], alignment)
    remarks = []
    for remark in own.remarks:
        blanks = (each for each in marks if each.status == UNANSWERED and each.question.key not in typed)
        line = alignment.lines.get(remark.span.line)
        if mark := next((each for each in blanks if each.question.stated.span.line == line), None):
            mark.question = _with(mark.question, student.source.slice(remark.span))
            mark.status, mark.problem = WRONG, remark.message
        else:
            remarks.append(_remark_note(remark))
    notes += _error_note(student) + ["Its program differs from the sheet's."] * (not alignment.is_same)
    unused = _unused_note(student, sheet, alignment, marks, set(own.answers) - set(found))
    return _score(file, _answers(marks), [*notes, *_marks_notes(marks), *remarks[:_MOST_SHOWN], *unused])


def _with(question: Question, text: str) -> Question:
    return question._replace(stated=question.stated._replace(text=text))


def _why_not_this_sheet(
    student: Document, alignment: Alignment, own: Questions, found: list[Question], asked: int
) -> list[str]:
    """A low score would blame the student's sets for what is wrong with the file."""
    errors, is_lost = _error_note(student), any(each.span.line in alignment.added for each in own.remarks)
    if not own.answers and not own.remarks:
        return [NO_ANSWERS]
    lines = [each.stated.span.line for each in own.answers] + [each.span.line for each in own.remarks]
    elsewhere = sum(line in alignment.changed for line in lines)
    in_place = sum(each.stated.span.line not in alignment.changed for each in found)
    if min(elsewhere, asked - in_place) > max(2, asked // 3) or (elsewhere and not found):
        return ["Its answers are about another program than the sheet's.", *errors]
    if errors and len(found) < asked and (is_lost or not found):
        return errors
    if not found and own.answers:
        return ["It answers other questions than the sheet's."]
    return []


def _by_either_numbering(
    sheet: Document, questions: list[Question], alignment: Alignment
) -> tuple[list[Mark], list[str]]:
    """One numbering holds for the whole file, so that it cannot be chosen to suit each answer."""
    if all(line == original for line, original in alignment.lines.items()):
        return marked(sheet, questions), []
    own, sheets = (marked(sheet, questions, Numbering(alignment.lines, is_own)) for is_own in (True, False))
    right = [sum(mark.status == RIGHT for mark in marks) for marks in (own, sheets)]
    if right[0] >= right[1]:
        return own, []
    if any(mark.is_unreadable for mark in own):
        return sheets, []
    return sheets, [f"Its line numbers are taken as the sheet's. By its own lines, it has {right[0]} right."]


def _prose_note(given: Document, student: Document) -> list[str]:
    pairs = zip(given.source.lines, student.source.lines, strict=True)
    lines = [f"'{shortened(old.strip())}'" for old, new in pairs if old != new]
    return [f"Not taken as code: {listed(lines, _MOST_SHOWN)}."] if lines else []


def _error_note(student: Document) -> list[str]:
    errors = student.program.blocking_errors[:1]
    return [f"It has an error on line {each.span.line + 1}: {each.message.rstrip('.')}." for each in errors]


def _remark_note(remark: Problem) -> str:
    return f"Line {remark.span.line + 1}: {remark.message}"


def _marks_notes(marks: list[Mark]) -> Iterator[str]:
    if unchecked := [mark for mark in marks if mark.status == UNCHECKED]:
        yield f"{plural(len(unchecked), 'answer')} could not be checked. {unchecked[0].problem}"
    if unreadable := [mark for mark in marks if mark.is_unreadable]:
        shown = [f"'{shortened(mark.question.stated.text)}' for {title_of(mark)}" for mark in unreadable]
        yield f"{plural(len(shown), 'answer')} could not be read, and counted as wrong: {listed(shown, _MOST_SHOWN)}."


def _unused_note(
    student: Document, sheet: Document, alignment: Alignment, marks: list[Mark], spare: set[Question]
) -> list[str]:
    """Answers that fit no question, and whatever was written at a question that is still blank."""
    lines, handed_out = student.source.lines, set(map(str.strip, sheet.source.lines))
    unused = {each.stated.span.line for each in spare if not is_blank(each.stated.text)}
    blank = {mark.question.stated.span.line for mark in marks if mark.status == UNANSWERED}
    blank -= {mark.question.stated.span.line for mark in marks if mark.status != UNANSWERED}  # partly answered
    original = None
    for number, line in enumerate(lines):
        if number in alignment.lines or not NO_CODE.match(line):  # a comment belongs to the code above it
            original = alignment.lines.get(number)
        if original in blank and _words(line) - _words(sheet.source.lines[original]):
            unused.add(number)
    shown = [f"line {number + 1}" for number in sorted(unused) if lines[number].strip() not in handed_out]
    return [f"Not taken as an answer to a question of the sheet: {listed(shown, _MOST_SHOWN)}."] if shown else []


def _words(line: str) -> Counter[str]:
    return Counter(re.findall(r"\w+|[∅{]", line))


def _answers(marks: list[Mark]) -> list[Data]:
    with_reasons = slips_with_reasons(marks)
    return [
        {
            "line": mark.question.stated.span.line + 1,
            "question": mark.question.name,
            "status": mark.status,
            "unreadable": mark.is_unreadable,
            "given": mark.question.stated.text,
            "expected": list(mark.right.values()),
            "missing": list(map(mark.written, mark.missing)),
            "extra": list(map(mark.written, mark.extra)),
            "slip_line": mark.slip and mark.slip.question.stated.span.line + 1,
            "message": explained(mark, mark in with_reasons).message if mark.is_wrong else mark.problem or None,
        }
        for mark in marks
    ]


def _misnamed(student: Document, remark: Problem) -> Data:
    """An answer whose question is not known still counts, or a slip of the pen would raise the score."""
    return {
        "line": remark.span.line + 1,
        "question": "",
        "status": WRONG,
        "unreadable": True,
        "given": student.source.slice(remark.span),
        "expected": [],
        "missing": [],
        "extra": [],
        "slip_line": None,
        "message": remark.message,
    }


def _score(file: str, answers: list[Data], notes: Sequence[str]) -> Data:
    counts = Counter(answer["status"] for answer in answers)
    is_marked = bool(answers) and not counts[UNCHECKED]
    return {
        "file": file,
        "marked": is_marked,
        "questions": len(answers),
        **{status: counts[status] for status in (*_COUNTED, UNCHECKED)},
        "unreadable": sum(answer["unreadable"] for answer in answers),
        "score": counts[RIGHT] / len(answers) if is_marked else None,
        "notes": list(notes),
        "answers": sorted(answers, key=lambda answer: answer["line"]),
    }


def score_table(scores: list[Data]) -> Table:
    rows: list[Row] = [
        [
            each["file"],
            *(str(each[key]) if each["marked"] else "" for key in ("questions", *_COUNTED)),
            f"{each['score']:.0%}" if each["marked"] else _NOT_MARKED,
            " ".join(each["notes"]),
        ]
        for each in scores
    ]
    return Table("Scores", ["File", "Questions", *map(str.capitalize, _COUNTED), "Score", "Notes"], rows)


def answer_table(scores: list[Data]) -> Table:
    rows: list[Row] = []
    for each in scores:
        if not each["marked"]:
            rows.append([each["file"], "", "", _NOT_MARKED, "", "", " ".join(each["notes"])])
        for answer in each["answers"]:
            is_known = answer["question"] and answer["status"] != UNCHECKED
            start = [each["file"], str(answer["line"]), answer["question"], answer["status"], answer["given"]]
            note = "It could not be read." * answer["unreadable"]
            rows.append([*start, Cell(answer["expected"]) if is_known else "", note])
    return Table("Answers", ["File", "Line", "Question", "Status", "Given", "Expected", "Notes"], rows)
