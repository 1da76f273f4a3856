from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.diagnose.rule import Rule
from tacls.represent.control_flow.statement_labels import StatementLabels
from tacls.transform.rewrites.unused_label_elimination import UnusedLabel
from tacls.transform.shared.opportunity import Opportunity


class UnusedLabelRule(Rule):
    """Nothing jumps to a label. It still starts a block.

    A label that only [names a statement](conventions.md#blocks), such as `d1:`, is not reported.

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
        flow, label = opportunity.flow, opportunity.index
        return flow.get(Certainties).runs(label) and label not in flow.get(StatementLabels).labels
