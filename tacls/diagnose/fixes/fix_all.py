"""Makes all safe fixes at once."""

from collections.abc import Container, Iterator, Sequence

from tacls.analyse.calls.summaries import informed_flow
from tacls.diagnose.catalog import RULES
from tacls.diagnose.checking import is_ignored
from tacls.diagnose.rule import Rule, findings
from tacls.diagnose.settings import OFF, Settings
from tacls.read.document import Document
from tacls.represent.ir.program import Unit
from tacls.support import limits
from tacls.transform.optimizer.fixed_point import Rewriter
from tacls.transform.passes import PIPELINE
from tacls.transform.shared.opportunity import Opportunity, Rewrite


class _FixAll(Rewriter):
    """Takes the opportunities that some rules report, except on lines that ignore them."""

    def __init__(self, document: Document, rules: Sequence[type[Rule]]) -> None:
        super().__init__(document)
        self._rules = {kind: rule for rule in rules for kind in rule.kinds}
        self._ignored: set[Opportunity] = set()

    def fix(self) -> Document:
        order = [kind for stage in PIPELINE for kind in stage]
        return self._settled([sorted(self._rules, key=lambda kind: (*order, kind).index(kind))]).document

    def _candidates(self, document: Document, unit: Unit, kind: type[Opportunity]) -> Iterator[Opportunity]:
        rule = self._rules[kind]
        if rule.costly and len(unit.function.instrs) > limits.COSTLY_RULE_STATEMENTS:
            return
        for finding in findings(informed_flow(document, unit), rule):
            if isinstance(finding.opportunity, kind):
                if is_ignored(document, rule.code, unit.line + finding.span.line):
                    self._ignored.add(finding.opportunity)
                else:
                    yield finding.opportunity

    def _allows(self, opportunity: Opportunity, rewrite: Rewrite) -> bool:
        """One fix may need another, as a dead store needs its readers to go. An ignored one is refused then too."""
        return opportunity not in self._ignored and not rewrite.unsafe


def fix_all_refusal(document: Document, name: str = "The file") -> str | None:
    """Why no fix may be made unseen. An error counts even where the settings hide it: the text is still unread."""
    program = document.program
    if not program.errors:
        return None
    first = program.errors[0]
    return f"{name} is not fixed, because it has an error, at {program.place_of(first.span.line)}: {first.message}"


def fix_all(document: Document, settings: Settings, also: Container[str] = ()) -> Document:
    """Hints are suggestions, so they are taken up only if the settings raise them or `also` names them."""
    if fix_all_refusal(document):
        return document
    enabled = [rule for code, rule in RULES.items() if settings.severity(code) != OFF]
    rules = [rule for rule in enabled if settings.severity(rule.code) != "hint" or rule.code in also]
    return _FixAll(document, rules).fix()
