from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.diagnose.hint import Hint
from tacls.diagnose.rules.dead_store import DeadStoreRule
from tacls.transform.rewrites.copy_propagation import PropagateCopy
from tacls.transform.shared.opportunity import Opportunity


class PropagatableCopy(Hint):
    """A statement reads a variable that is a copy of another variable on every path to the statement.

    ```tac
    read y
    x = y
    print x
    ```

    **Fix (safe):** read the original variable instead. The copy is then often dead. This is the pass `copy-prop`.
    """

    code = "propagatable-copy"
    kinds = (PropagateCopy,)
    yields_to = (DeadStoreRule,)

    @classmethod
    def reports(cls, opportunity: Opportunity) -> bool:
        return opportunity.expr not in opportunity.flow.get(Certainties).operands.get(opportunity.index, ())
