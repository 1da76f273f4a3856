from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.diagnose.rule import Rule
from tacls.represent.control_flow.statement_labels import StatementLabels
from tacls.transform.rewrites.unused_label_elimination import UnusedLabel
from tacls.transform.shared.opportunity import Opportunity


class UnusedLabelRule(Rule):
    """Nothing jumps to this label. The label still starts a block.

    ```tac
    L1: print 1
    ```

    A label that only [names a statement](conventions.md#blocks), such as `d1:`, is not reported.

    **Fix (safe):** remove the label. This is part of the pass `clean-cfg`.
    """

    code = "unused-label"
    severity = "hint"
    kinds = (UnusedLabel,)

    @classmethod
    def reports(cls, opportunity: Opportunity) -> bool:
        flow, label = opportunity.flow, opportunity.index
        return flow.get(Certainties).runs(label) and label not in flow.get(StatementLabels).labels
