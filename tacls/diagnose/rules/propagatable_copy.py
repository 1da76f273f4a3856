from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.diagnose.rules.dead_store import DeadStoreRule
from tacls.diagnose.shared.hint import Hint
from tacls.transform.rewrites.copy_propagation import PropagateCopy
from tacls.transform.shared.opportunity import Opportunity


class PropagatableCopy(Hint):
    """A variable is a copy of another on every path to this read.

    ```tac
    read y
    x = y
    print x
    ```

    **Fix (safe):** `copy-prop` reads the original, which often leaves the copy dead.
    """

    code = "propagatable-copy"
    kinds = (PropagateCopy,)
    yields_to = (DeadStoreRule,)

    @classmethod
    def reports(cls, opportunity: Opportunity) -> bool:
        return opportunity.expr not in opportunity.flow.get(Certainties).operands.get(opportunity.index, ())
