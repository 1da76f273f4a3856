from tacls.diagnose.hint import Hint
from tacls.diagnose.rules.loop_invariant import LoopInvariantRule
from tacls.transform.rewrites.partial_redundancy_elimination import PartialRedundancy


class PartialRedundancyRule(Hint):
    """An expression is computed again, although some of the paths to it have already computed it.

    ```tac
    # inputs: b, c
    if ? goto L1
    a = b + c
    print a
    L1: d = b + c
    print d
    ```

    **Fix (safe):** compute the expression on the other paths too, and reuse the result. This is the pass `pre`.
    """

    code = "partial-redundancy"
    kinds = (PartialRedundancy,)
    yields_to = (*Hint.yields_to, LoopInvariantRule)
