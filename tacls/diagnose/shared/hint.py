"""What the hints have in common: each is a place where a pass of the optimiser applies."""

from typing import ClassVar

from tacls.diagnose.rule import Rule
from tacls.diagnose.rules.dead_store import DeadStoreRule
from tacls.diagnose.rules.redundant_expression import RedundantExpression, varies
from tacls.transform.shared.opportunity import Opportunity


class Hint(Rule):
    severity = "hint"
    costly = True
    yields_to: ClassVar[tuple[type[Rule], ...]] = (DeadStoreRule, RedundantExpression)

    @classmethod
    def reports(cls, opportunity: Opportunity) -> bool:
        return varies(opportunity)
