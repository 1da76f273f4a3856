from tacls.diagnose.hint import Hint
from tacls.transform.rewrites.strength_reduction import ReduceStrength


class StrengthReductionRule(Hint):
    """A loop multiplies an induction variable, where an addition would be enough. An induction variable changes by the
    same amount in each round.

    ```tac
    read i
    L1: t1 = 4 * i
        print t1
        i = i + 1
        if i < 9 goto L1
    ```

    **Fix (safe):** keep the product in a variable, and add to it whenever the induction variable changes. Here it
    grows by 4 in each round. This is the pass `strength-reduce`.
    """

    code = "strength-reduction"
    kinds = (ReduceStrength,)
