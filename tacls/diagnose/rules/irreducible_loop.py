from tacls.diagnose.rule import Rule
from tacls.transform.rewrites.node_splitting import SplitNodes


class IrreducibleLoop(Rule):
    """A cycle has more than one entry, so it is not a natural loop, and loop passes leave it alone.

    ```tac
    if ? goto L2
    L1: print 1
    L2: print 2
    if ? goto L1
    ```

    **Fix (safe):** `split-nodes` copies blocks until one entry is left.
    """

    code = "irreducible-loop"
    severity = "hint"
    costly = True
    kinds = (SplitNodes,)
