from tacls.diagnose.rules.loop_invariant import LoopInvariantRule
from tacls.diagnose.shared.hint import Hint
from tacls.transform.rewrites.partial_redundancy_elimination import PartialRedundancy


class PartialRedundancyRule(Hint):
    """Some paths to an expression have computed it already.

    ```tac
    # inputs: b, c
    if ? goto L1
    a = b + c
    print a
    L1: d = b + c
    print d
    ```

    **Fix (safe):** `pre` computes it on the other paths too, and reuses the result.
    """

    code = "partial-redundancy"
    kinds = (PartialRedundancy,)
    yields_to = (*Hint.yields_to, LoopInvariantRule)
