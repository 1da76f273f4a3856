from tacls.diagnose.rule import Rule
from tacls.transform.rewrites.branch_folding import ConstantBranch
from tacls.transform.rewrites.range_branch_folding import RangeBranch


class ConstantCondition(Rule):
    """A branch always goes the same way. A loop that is written as `while (1)` is not reported.

    ```tac
    debug = 0
    ifFalse debug goto L1
    L1: print debug
    ```

    tacls knows the outcome from constants or from [ranges](intervals.md). For example, `i < 20` is always true where
    `i` is between 0 and 9.

    **Fix (safe):** replace the branch with a jump, or remove it.
    """

    code = "constant-condition"
    severity = "information"
    kinds = (ConstantBranch, RangeBranch)

    @classmethod
    def reports(cls, opportunity: ConstantBranch) -> bool:
        return not opportunity.is_endless_loop
