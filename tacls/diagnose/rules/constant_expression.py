from tacls.diagnose.rule import Rule
from tacls.diagnose.rules.dead_store import DeadStoreRule
from tacls.transform.rewrites.constant_folding import Fold


class ConstantExpression(Rule):
    """An expression has the same value on every run.

    ```tac
    a = 6
    x = a * 7
    print a, x
    ```

    The rule uses the analysis `conditional-constants`. Unlike the `constants` table, it never treats an unassigned
    variable as a constant, because that variable may be an input.

    **Fix (safe):** replace the expression with its value.
    """

    code = "constant-expression"
    severity = "information"
    kinds = (Fold,)
    yields_to = (DeadStoreRule,)

    @classmethod
    def reports(cls, opportunity: Fold) -> bool:
        return not opportunity.is_operand
