from tacls.diagnose.rule import Rule
from tacls.diagnose.rules.dead_store import DeadStoreRule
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
