"""The fixes for a diagnostic."""

from collections.abc import Iterator

from tacls.diagnose.checking import IGNORE_COMMENT, Diagnostic
from tacls.diagnose.fixes.missing_values import give_a_value
from tacls.diagnose.shared.unassigned_reads import UnassignedRead
from tacls.read.document import Document
from tacls.represent.ir.program import Problem
from tacls.represent.text.source import Span, TextEdit
from tacls.transform.code_action import Action
from tacls.transform.optimizer.rounds import spelled
from tacls.transform.refactorings import rewriting


def quick_fixes(document: Document, diagnostic: Diagnostic) -> Iterator[Action]:
    cause, unit = diagnostic.cause, diagnostic.unit
    if isinstance(cause, Problem):
        yield from _repairs(document, cause)
    elif unit and isinstance(cause, UnassignedRead):
        yield from give_a_value(document, unit, cause)
    elif unit and cause.opportunity and (action := rewriting(document, unit, cause.opportunity)):
        yield action


def _repairs(document: Document, problem: Problem) -> Iterator[Action]:
    for title, text in problem.fixes:
        yield Action(title, [TextEdit(problem.fix_span or problem.span, text)])
    unit = document.unit_at(problem.span.line)
    if problem.repair and unit and (edits := spelled(document, [(unit, problem.repair[1])])):
        yield Action(problem.repair[0], edits)


def ignoring(document: Document, diagnostic: Diagnostic) -> Action | None:
    if isinstance(diagnostic.cause, Problem) or not document.program.comment:
        return None
    line, code = diagnostic.span.line, diagnostic.code
    text = document.source.lines[line]
    if document.language == "toy" and text.rstrip().endswith("\\"):  # nothing can follow a line splice
        return None
    if (existing := IGNORE_COMMENT.search(text)) and existing[1]:
        edit = TextEdit(Span(line, existing.end(1), line, existing.end(1)), f", {code}")
    else:
        end = Span(line, len(text.rstrip()), line, len(text))
        edit = TextEdit(end, f"  {document.program.comment} tacls: ignore[{code}]")
    return Action(f"Ignore {code} on this line", [edit])
