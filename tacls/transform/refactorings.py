"""Actions that make one rewrite."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from tacls.analyse.calls.summaries import informed_flow
from tacls.read.document import Document
from tacls.represent.ir.program import Unit
from tacls.represent.text.source import TextEdit
from tacls.support import limits
from tacls.support.faults import log_fault
from tacls.support.words import plural
from tacls.transform.optimizer.rounds import Item, Round
from tacls.transform.passes import EVERY_KIND, PASS_OF, PIPELINE
from tacls.transform.shared.opportunity import Opportunity

_MOST = 20


class Action(NamedTuple):
    """A change that an editor offers."""

    title: str
    edits: list[TextEdit]
    safe: bool = False  # it is known to keep what the program does


def rewriting(document: Document, unit: Unit, opportunity: Opportunity) -> Action | None:
    attempt = Round(document, lambda *_: True).make([Item(unit, opportunity)])
    if attempt is None or _touches_an_error(document, attempt.edits):
        return None
    taken = attempt.batches[unit].taken
    others = sum(each.flow.instrs[each.index].dest_range is not None for each in taken) - 1
    more = f"{plural(others, 'dead store')} after it"
    if document.program.context.notation.single_assignment:
        more = f"{plural(others, 'dead instruction')} with it"
    title = taken[opportunity].full_title + (f" and {more}" if others > 0 else "")
    return Action(title, attempt.edits, not taken[opportunity].unsafe)


def _touches_an_error(document: Document, edits: list[TextEdit]) -> bool:
    """Nobody knows yet what that text was meant to be."""
    spans = [problem.span for problem in document.program.blocking_errors]
    return any(edit.span[:2] < span[2:] and span[:2] < edit.span[2:] for edit in edits for span in spans)


def refactorings(
    document: Document, unit: Unit, indexes: list[int], offered: Container[Opportunity] = ()
) -> Iterator[Action]:
    """Every rewrite that applies at these instructions, other than those that a diagnostic has offered."""
    if document.program.doubts(unit) or document.program.only_analysed:
        return
    flow, count = informed_flow(document, unit).cautious, 0
    for kind in EVERY_KIND if len(flow.instrs) <= limits.COSTLY_RULE_STATEMENTS else PIPELINE[0]:
        try:
            for each in kind.find_in(document, flow) if indexes else ():
                if count < _MOST and each not in offered and any(map(each.covers, indexes)):
                    action = rewriting(document, unit, each)
                    count += 1
                    yield from [action] if action else ()
        except Exception:
            log_fault(f"the pass {PASS_OF[kind]}")
