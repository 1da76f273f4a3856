from tacls.diagnose.rule import Rule
from tacls.transform.rewrites.node_splitting import SplitNodes


class IrreducibleLoop(Rule):
    """A cycle in the flow graph can be entered at more than one block. It is therefore not a natural loop, and the
    optimiser's loop passes do not change it.

    ```tac
    if ? goto L2
    L1: print 1
    L2: print 2
    if ? goto L1
    ```

    **Fix (safe):** copy blocks until the cycle has only one entry. This is the pass `split-nodes`.
    """

    code = "irreducible-loop"
    severity = "hint"
    costly = True
    kinds = (SplitNodes,)
