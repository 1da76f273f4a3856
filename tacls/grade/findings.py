"""Says what is wrong with an answer, and why, and makes diagnostics of that."""

from collections.abc import Container, Hashable
from typing import NamedTuple

from tacls.analyse.catalog import lack_of_code, result_of
from tacls.analyse.framework.analysis import Analysis
from tacls.analyse.framework.result import Chains
from tacls.diagnose.checking import Diagnostic, is_ignored, notice
from tacls.diagnose.rules.wrong_answer import WrongAnswer
from tacls.diagnose.settings import OFF, Settings
from tacls.grade.comments import says_expect
from tacls.grade.marking import FOLLOWS, WRONG, Mark, marked
from tacls.grade.prose import without_prose
from tacls.grade.questions import Questions
from tacls.present.places import Places
from tacls.present.typed_facts import members_by_spelling, normalised
from tacls.present.why import why, words_for
from tacls.read.document import Document
from tacls.represent.ir.program import Problem
from tacls.represent.text.source import Span
from tacls.support import limits
from tacls.support.errors import TaclsError
from tacls.support.words import listed, shortened

_MOST_NAMED, _MOST_EXPLAINED, _LONGEST_PATH = 8, 2, 12
Related = list[tuple[Span, str]]


class Explanation(NamedTuple):
    message: str
    related: Related


def title_of(mark: Mark) -> str:
    return f"{mark.question.name} of {mark.question.subject.named(mark.flow)}"


def _named(mark: Mark, keys: list[str]) -> str:
    return listed([shortened(mark.written(key)) for key in keys], _MOST_NAMED)


def slips_with_reasons(marks: list[Mark]) -> set[Mark]:
    return set([mark for mark in marks if mark.status == WRONG][: limits.EXPLAINED_SLIPS])


def explained(mark: Mark, with_reasons: bool = True) -> Explanation:
    if mark.problem:
        return Explanation(f"{title_of(mark)} cannot be read. {mark.problem}", [])
    lacks = [f"lacks {_named(mark, mark.missing)}"] * bool(mark.missing)
    has = [f"should not have {_named(mark, mark.extra)}"] * bool(mark.extra)
    sentences, related = [f"{title_of(mark)} {', and '.join(lacks + has)}"], Related()
    if mark.slip:
        subject = "That" if mark.status == FOLLOWS else f"The part about {_named(mark, sorted(mark.inherited))}"
        sentences.append(f"{subject} follows from the slip in {title_of(mark.slip)}")
        related.append((mark.slip.question.stated.span, "The slip is here"))
    if mark.is_only_consistent:
        sentences.append("Your sets fit the equations, but only because they hold each other up round a loop")
    own = [key for key in (*mark.missing, *mark.extra) if key not in mark.inherited]
    for key in own[: _MOST_EXPLAINED * with_reasons]:
        reason, path = _reason(mark, mark.right.get(key, key))  # the key is a spelling that `why` knows
        if reason and reason not in sentences:
            sentences.append(reason)
            related += _steps(mark, mark.written(key), path)
    # A sentence may start with a name from the program, which must keep its case.
    return Explanation(". ".join(sentences), related)


def _steps(mark: Mark, fact: str, path: list[int]) -> Related:
    unit, instrs = mark.question.subject.unit, mark.flow.instrs
    steps = {unit.span(index): instrs[index].source for index in path}
    shown = list(steps.items())
    shown = shown if len(shown) <= _LONGEST_PATH else shown[: _LONGEST_PATH // 2] + shown[-_LONGEST_PATH // 2 :]
    return [(span, f"The path for {shortened(fact)}: {shortened(text, 60)}") for span, text in shown]


def _reason(mark: Mark, fact: str) -> tuple[str, list[int]]:
    subject, stated = mark.question
    places, after = Places(subject.unit), stated.side == "out"
    if stated.side in ("gen", "kill"):
        return _reason_within(mark, fact)
    if not issubclass(stated.kind, Analysis | Chains):  # it has no paths to show
        return "", []
    try:
        answer = why(places, mark.flow, stated.kind, fact, list(subject.indexes), after)
    except TaclsError as error:  # the program has no such fact
        return str(error).rstrip("."), []
    return answer.sentence(subject.named(mark.flow), after), answer.path


def _reason_within(mark: Mark, fact: str) -> tuple[str, list[int]]:
    """GEN and KILL depend only on the statements themselves."""
    subject, stated = mark.question
    analysis, places = result_of(mark.flow, stated.kind).bit_analysis, Places(subject.unit)
    if analysis is None:
        return "", []
    member = members_by_spelling(subject.unit, analysis).get(normalised(fact))
    if member is None:
        return f"'{shortened(fact)}' is not a fact of {stated.kind.name} here", []
    words, events = words_for(analysis), []
    for index in subject.indexes:
        gen, kill = (bits >> member & 1 for bits in analysis.gen_kill(index))
        both = [words.generates] * gen + [words.kills] * (kill and (not gen or not analysis.forward))
        events += [(index, f"{places.named(index)} {' and then '.join(both)}")] if both else []
    if not events:
        return f"As for {fact}, nothing here {words.generates if stated.side == 'gen' else words.kills}", []
    return f"As for {fact}, {listed([text for _, text in events], 4)}", [index for index, _ in events]


def _marks_and_remarks(document: Document) -> tuple[list[Mark], list[Problem]]:
    program = without_prose(document) if document.lines_where(says_expect) else document
    questions = Questions(program)
    return marked(program, questions.answers), questions.remarks


def marks_of(document: Document) -> list[Mark]:
    """Worked out once for each version of the text."""
    return document.get(_marks_and_remarks)[0]


def remarks_of(document: Document) -> list[Problem]:
    """Each is on a comment that was meant as an answer, and cannot be marked."""
    return document.get(_marks_and_remarks)[1]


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
