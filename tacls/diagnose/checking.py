"""Runs the rules on a document."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from tacls.analyse.calls.summaries import Summaries, informed_flow
from tacls.diagnose.catalog import ADVICE, WARNINGS
from tacls.diagnose.rule import Finding, Rule, findings
from tacls.diagnose.rules.notices import LimitReached
from tacls.diagnose.settings import OFF, Settings
from tacls.read.document import Document
from tacls.read.parsing.made_up import PartOfExpansion
from tacls.read.writing.text_changes import touches
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import source_name
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Function, Problem, Unit
from tacls.represent.text.source import Span
from tacls.support import limits
from tacls.support.cancel import checkpoint
from tacls.support.faults import log_fault

IGNORE_COMMENT = re.compile(r"tacls:\s*ignore\b(?:\[([^\]]*)\])?")
T = TypeVar("T")


class Diagnostic(NamedTuple):
    code: str
    severity: str
    span: Span
    cause: Finding | Problem
    unit: Unit | None = None  # where the cause's lines count from

    @property
    def message(self) -> str:
        return self.cause.message

    @property
    def related(self) -> list[tuple[Span, str]]:
        try:
            lines = self.unit.line if self.unit else 0
            return [(span.shifted(lines), text) for span, text in self.cause.related]
        except Exception:
            log_fault(f"explaining {self.code}")
            return []


def is_ignored(document: Document, code: str, line: int) -> bool:
    text = document.source.lines[line]
    if "tacls:" not in text:
        return False
    return any(not each[1] or code in re.split(r"[\s,]+", each[1]) for each in IGNORE_COMMENT.finditer(text))


def notice(message: str, span: Span, settings: Settings) -> list[Diagnostic]:
    code, severity = LimitReached.code, settings.severity(LimitReached.code)
    return [] if severity == OFF else [Diagnostic(code, severity, span, Problem(code, span, message))]


def errors(document: Document, settings: Settings) -> list[Diagnostic]:
    """What the front end found: the errors, and its remarks on how it read the text."""
    problems = document.program.errors + document.program.remarks + document.ignored_directives
    found = [Diagnostic(each.code, settings.severity(each.code), each.span, each) for each in problems]
    return [each for each in found if each.severity != OFF and not is_ignored(document, each.code, each.span.line)]


def _contained(flow: Flow, rule: type[Rule]) -> list[Finding] | str:
    """A fault in one rule costs that rule's findings in that function, and nothing else."""
    try:
        return findings(flow, rule)
    except Exception as error:
        log_fault(f"the rule {rule.code} in {flow.function.name}")
        return f"The rule {rule.code} failed here with {type(error).__name__}. This is a bug in tacls"


def _is_about_own_text(function: Function, rule: type[Rule], finding: Finding) -> bool:
    """In the expansion of a macro, only a fault with what the macro was given is worth a warning."""
    span, expansions = finding.span, function.expansions()
    if any(each.contains(span.line, span.column) for each in function.unchecked):
        return False
    at = bisect_right(expansions, span[:2], key=lambda each: each[2:])
    if at == len(expansions) or span[2:] <= expansions[at][:2]:
        return True
    instr = function.instrs[finding.index]
    is_inside = expansions[at][:2] <= span[:2] and span[2:] <= expansions[at][2:]
    if finding.opportunity is None:
        given = set(re.findall(r"[\w$]+", instr.text[slice(*instr.range or (0, 0))]))
        is_given = any(source_name(name).partition(".")[0] in given for name in instr.reads)
        return not is_inside or (is_given and rule.severity == "warning")
    if is_inside or instr.kind is Kind.BRANCH or finding.opportunity.expr:
        return False
    target = instr.dest_range and function.span(finding.index, instr.dest_range)
    return (
        not touches([target], expansions[at : bisect_right(expansions, target[2:])])
        if target
        else not isinstance(instr.range, PartOfExpansion)
    )


def of_unit(document: Document, unit: Unit, rules: Iterable[type[Rule]], settings: Settings) -> Iterator[Diagnostic]:
    checkpoint()
    if document.program.doubts(unit):
        return
    flow, skipped = informed_flow(document, unit), []
    for rule in rules:
        code, severity = rule.code, settings.severity(rule.code)
        if severity == OFF:
            continue
        if _is_skipped(flow, rule):
            skipped.append(code)
            continue
        found = flow.get(_contained, rule)
        if isinstance(found, str):
            yield from notice(found, unit.heading, settings)
            continue
        for finding in (*found, *rule.find_in_file(document, unit)):
            span = finding.span.shifted(unit.line)
            if not is_ignored(document, code, span.line) and _is_about_own_text(unit.function, rule, finding):
                yield Diagnostic(code, severity, span, finding, unit)
    if skipped:
        size = f"{unit.function.name} has over {limits.COSTLY_RULE_STATEMENTS:,} instructions"
        message = f"{size}, so value numbering and these are skipped: {', '.join(skipped)}"
        yield from notice(message, unit.heading, settings)


def is_known(flow: Flow, rules: Iterable[type[Rule]], settings: Settings) -> bool:
    """Whether `of_unit` would have nothing to compute, for the function that has this informed flow."""
    return all(
        flow.has(_contained, rule) or settings.severity(rule.code) == OFF or _is_skipped(flow, rule) for rule in rules
    )


def _is_skipped(flow: Flow, rule: type[Rule]) -> bool:
    return rule.costly and len(flow.instrs) > limits.COSTLY_RULE_STATEMENTS


def of_rules(document: Document, rules: list[type[Rule]], settings: Settings) -> list[Diagnostic]:
    return [each for unit in document.units for each in of_unit(document, unit, rules, settings)]


def diagnose(document: Document) -> list[Diagnostic]:
    """Everything that the default settings show, in the order of the text."""
    found = errors(document, Settings()) + of_rules(document, [*WARNINGS, *ADVICE], Settings())
    return sorted(found, key=lambda each: each.span[:2])


def diagnose_and_release(document: Document, settings: Settings, kept: Callable[[Diagnostic], T]) -> list[T]:
    """For a text that will not be edited. It holds the analyses of only one function at a time.

    Gives what is `kept` of each diagnostic, which must not be its analyses. The errors come first, then each function.
    """
    summaries, rules = document.get(Summaries), [*WARNINGS, *ADVICE]
    called = {name for unit in document.units for name in summaries.graph.callees(unit)}
    # Callees go first. Otherwise one caller would have all of them analysed, and they would wait in memory.
    turn = {name: position for position, name in enumerate(summaries.graph.group_of)}
    found: dict[Unit, list[T]] = {}
    for unit in sorted(document.units, key=lambda unit: turn[unit.function.name]):
        found[unit] = list(map(kept, of_unit(document, unit, rules, settings)))
        if unit.function.name in called:
            summaries.of(unit.function.name)
        document.flow(unit).release()
    return [*map(kept, errors(document, settings)), *(each for unit in document.units for each in found[unit])]
