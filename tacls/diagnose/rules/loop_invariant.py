from tacls.diagnose.shared.hint import Hint
from tacls.transform.rewrites.invariant_call_motion import InvariantCall
from tacls.transform.rewrites.loop_invariant_code_motion import LoopInvariant


class LoopInvariantRule(Hint):
    """Every iteration of a loop computes the same value, or makes the same [pure](calls.md#summaries) call.

    What an iteration may skip is not reported: moving it could add work or a fault.

    ```tac
    # inputs: a, b, i
    L1: t = a * b
        i = i + t
        if i < 99 goto L1
    print i
    ```

    **Fix (safe):** `licm` moves it in front of the loop. A loop that tests at its top is rotated first.
    """

    code = "loop-invariant"
    kinds = (LoopInvariant, InvariantCall)
