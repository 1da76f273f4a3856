"""The diagnostics for a document's answers."""

from collections.abc import Container, Hashable
from weakref import WeakKeyDictionary

from tacls.analyse.catalog import lack_of_code
from tacls.diagnose.checking import Diagnostic, is_ignored, notice
from tacls.diagnose.rules.wrong_answer import WrongAnswer
from tacls.diagnose.settings import OFF, Settings
from tacls.grade.comments import says_expect
from tacls.grade.explaining import Explanation, explained, slips_with_reasons, title_of
from tacls.grade.marking import marked
from tacls.grade.marks import FOLLOWS, Mark
from tacls.grade.prose import without_prose
from tacls.grade.questions import Questions
from tacls.read.document import Document
from tacls.represent.ir.program import Problem
from tacls.support import limits

_marked: WeakKeyDictionary[Document, tuple[list[Mark], list[Problem]]] = WeakKeyDictionary()


def marks_of(document: Document) -> list[Mark]:
    """Worked out once for each version of the text."""
    if document not in _marked:
        program = without_prose(document) if document.lines_where(says_expect) else document
        questions = Questions(program)
        _marked[document] = marked(program, questions.answers), questions.remarks
    return _marked[document][0]


def remarks_of(document: Document) -> list[Problem]:
    """Each is on a comment that was meant as an answer, and cannot be marked."""
    marks_of(document)
    return _marked[document][1]


def identity(mark: Mark) -> Hashable:
    """The same while the answer and its statement are, wherever they move."""
    subject, stated = mark.question
    code = tuple(mark.flow.instrs[index].source for index in subject.indexes)
    return subject.unit.function.name, code, mark.question.name, stated.text


def wrong_answers(document: Document, settings: Settings, asked_about: Container[Hashable] = ()) -> list[Diagnostic]:
    """In practice mode, an answer is explained only if its `identity` is among those asked about."""
    marks, code, severity = marks_of(document), WrongAnswer.code, settings.severity(WrongAnswer.code)
    found = [Diagnostic(each.code, settings.severity(each.code), each.span, each) for each in remarks_of(document)]
    wrong = [mark for mark in marks if mark.is_wrong and severity != OFF]
    with_reasons = slips_with_reasons(wrong)
    for mark in wrong:
        is_hidden = settings.practice and not mark.problem and identity(mark) not in asked_about
        hint = Explanation(f"{title_of(mark)} is wrong", [])
        message, related = hint if is_hidden else explained(mark, mark in with_reasons)
        is_minor = mark.status == FOLLOWS and not is_hidden and severity != "hint"
        problem = Problem(code, mark.question.stated.span, message, related=tuple(related))
        found.append(Diagnostic(code, "information" if is_minor else severity, problem.span, problem))
    for mark in marks:
        if lack := lack_of_code(mark.flow, mark.question.stated.kind):
            remark = Problem("ignored-directive", mark.question.stated.span, f"This answer is not checked. {lack}")
            found.append(Diagnostic(remark.code, settings.severity(remark.code), remark.span, remark))
    for mark in marks[limits.ANSWERS : limits.ANSWERS + 1]:
        found += notice(mark.problem, mark.question.stated.span, settings)
    return [each for each in found if each.severity != OFF and not is_ignored(document, each.code, each.span.line)]
