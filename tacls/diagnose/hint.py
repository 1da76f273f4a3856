"""What the hints have in common: each is a place where a pass of the optimiser applies."""

from collections.abc import Iterable
from typing import ClassVar

from tacls.diagnose.rule import Finding, Rule
from tacls.diagnose.rules.dead_store import DeadStoreRule
from tacls.diagnose.rules.redundant_expression import RedundantExpression, varies
from tacls.represent.control_flow.flow import Flow
from tacls.transform.shared.opportunity import Opportunity


class Hint(Rule):
    severity = "hint"
    costly = True
    yields_to: ClassVar[tuple[type[Rule], ...]] = (DeadStoreRule, RedundantExpression)

    @classmethod
    def find(cls, flow: Flow) -> Iterable[Finding]:
        """With single assignment, every load and store looks like a copy, and no code can be moved."""
        return () if flow.notation.single_assignment else super().find(flow)

    @classmethod
    def reports(cls, opportunity: Opportunity) -> bool:
        return varies(opportunity)
