from tacls.diagnose.rule import Rule
from tacls.transform.rewrites.branch_folding import ConstantBranch
from tacls.transform.rewrites.range_branch_folding import RangeBranch


class ConstantCondition(Rule):
    """A branch always goes the same way. A literal `while (1)` is not reported.

    Constants may decide it, or the [ranges](intervals.md) of its variables, as with `i < 20` where `i` is in [0, 9].

    ```tac
    debug = 0
    ifFalse debug goto L1
    L1: print debug
    ```

    **Fix (safe):** replace the branch with a jump, or remove it.
    """

    code = "constant-condition"
    severity = "information"
    kinds = (ConstantBranch, RangeBranch)

    @classmethod
    def reports(cls, opportunity: ConstantBranch) -> bool:
        return not opportunity.is_endless_loop
