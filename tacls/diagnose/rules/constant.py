"""Values and conditions that are the same on every run."""

from tacls.diagnose.rule import Rule
from tacls.diagnose.rules.dead_store import DeadStoreRule
from tacls.transform.rewrites.branch_folding import ConstantBranch
from tacls.transform.rewrites.constant_folding import Fold


class ConstantExpression(Rule):
    """An expression has the same value on every run.

    This uses conditional constant propagation. Unlike the `constants` table, it never takes an unassigned
    variable for a constant, since that may be an input.

    ```tac
    a = 6
    x = a * 7
    print a, x
    ```

    **Fix (safe):** fold it.
    """

    code = "constant-expression"
    severity = "information"
    kinds = (Fold,)
    yields_to = (DeadStoreRule,)

    @classmethod
    def reports(cls, opportunity: Fold) -> bool:
        return not opportunity.is_operand


class ConstantCondition(Rule):
    """A branch always goes the same way. A literal `while (1)` is not reported.

    ```tac
    debug = 0
    ifFalse debug goto L1
    L1: print debug
    ```

    **Fix (safe):** replace the branch with a jump, or remove it.
    """

    code = "constant-condition"
    severity = "information"
    kinds = (ConstantBranch,)

    @classmethod
    def reports(cls, opportunity: ConstantBranch) -> bool:
        return not opportunity.is_endless_loop
