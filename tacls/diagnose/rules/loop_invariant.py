from tacls.diagnose.hint import Hint
from tacls.transform.rewrites.invariant_call_motion import InvariantCall
from tacls.transform.rewrites.loop_invariant_code_motion import LoopInvariant


class LoopInvariantRule(Hint):
    """Every round of a loop computes the same value. This includes the same call of a [pure](calls.md#summaries)
    function.

    ```tac
    # inputs: a, b, i
    L1: t = a * b
        i = i + t
        if i < 99 goto L1
    print i
    ```

    Code that a round may skip is not reported. Moving such code could add work, or cause a run-time error.

    **Fix (safe):** move the computation in front of the loop. This is the pass `licm`. If the loop's test is at its
    top, the fix first moves the test to the bottom.
    """

    code = "loop-invariant"
    kinds = (LoopInvariant, InvariantCall)
