"""Says what is wrong with an answer, and why."""

from typing import NamedTuple

from tacls.analyse.catalog import result_of
from tacls.analyse.framework.analysis import Analysis, BitAnalysis
from tacls.analyse.framework.result import Chains
from tacls.grade.marks import FOLLOWS, WRONG, Mark
from tacls.present.places import Places
from tacls.present.typed_facts import members_by_spelling, normalised
from tacls.present.why import why, words_for
from tacls.represent.text.source import Span
from tacls.support import limits
from tacls.support.errors import TaclsError
from tacls.support.words import listed, shortened

_MOST_NAMED, _MOST_EXPLAINED, _MOST_STEPS = 8, 2, 12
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
    shown = shown if len(shown) <= _MOST_STEPS else shown[: _MOST_STEPS // 2] + shown[-_MOST_STEPS // 2 :]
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
    where = f"{answer.preposition or ('after' if after else 'before')} {subject.named(mark.flow)}"
    return f"{answer.fact} {answer.verdict} {where}: {answer.reason}", answer.path


def _reason_within(mark: Mark, fact: str) -> tuple[str, list[int]]:
    """GEN and KILL depend only on the statements themselves."""
    subject, stated = mark.question
    analysis, places = result_of(mark.flow, stated.kind).bit_analysis, Places(subject.unit)
    if not isinstance(analysis, BitAnalysis):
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
