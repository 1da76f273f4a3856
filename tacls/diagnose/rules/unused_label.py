from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.diagnose.rule import Rule
from tacls.transform.rewrites.unused_label_elimination import UnusedLabel
from tacls.transform.shared.opportunity import Opportunity


class UnusedLabelRule(Rule):
    """Nothing jumps to a label. It still starts a block.

    ```tac
    L1: print 1
    ```

    **Fix (safe):** `clean-cfg` removes it.
    """

    code = "unused-label"
    severity = "hint"
    kinds = (UnusedLabel,)

    @classmethod
    def reports(cls, opportunity: Opportunity) -> bool:
        return opportunity.flow.get(Certainties).runs(opportunity.index)
