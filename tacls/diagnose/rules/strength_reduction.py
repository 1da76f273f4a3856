from tacls.diagnose.shared.hint import Hint
from tacls.transform.rewrites.strength_reduction import ReduceStrength


class StrengthReductionRule(Hint):
    """A loop multiplies an induction variable, where an addition would do.

    ```tac
    read i
    L1: t1 = 4 * i
        print t1
        i = i + 1
        if i < 9 goto L1
    ```

    **Fix (safe):** `strength-reduce` keeps the product in a variable that is stepped with the induction variable.
    """

    code = "strength-reduction"
    kinds = (ReduceStrength,)
