"""Hints: places where a pass of the optimiser applies."""

from typing import ClassVar

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.diagnose.rule import Rule
from tacls.diagnose.rules.dead_store import DeadStoreRule
from tacls.diagnose.rules.redundant_expression import RedundantExpression, varies
from tacls.transform.rewrites.copy_propagation import PropagateCopy
from tacls.transform.rewrites.loop_invariant_code_motion import LoopInvariant
from tacls.transform.rewrites.node_splitting import SplitNodes
from tacls.transform.rewrites.partial_redundancy_elimination import PartialRedundancy
from tacls.transform.rewrites.strength_reduction import ReduceStrength
from tacls.transform.rewrites.useless_jump_elimination import UnusedLabel
from tacls.transform.shared.opportunity import Opportunity


class _Hint(Rule):
    severity = "hint"
    costly = True
    yields_to: ClassVar[tuple[type[Rule], ...]] = (DeadStoreRule, RedundantExpression)

    @classmethod
    def reports(cls, opportunity: Opportunity) -> bool:
        return varies(opportunity)


class LoopInvariantRule(_Hint):
    """Every iteration of a loop computes the same value.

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
    kinds = (LoopInvariant,)


class PartialRedundancyRule(_Hint):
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
    yields_to = (*_Hint.yields_to, LoopInvariantRule)


class StrengthReductionRule(_Hint):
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


class PropagatableCopy(_Hint):
    """A variable is a copy of another on every path to this read.

    ```tac
    read y
    x = y
    print x
    ```

    **Fix (safe):** `copy-prop` reads the original, which often leaves the copy dead.
    """

    code = "propagatable-copy"
    kinds = (PropagateCopy,)
    yields_to = (DeadStoreRule,)

    @classmethod
    def reports(cls, opportunity: Opportunity) -> bool:
        return opportunity.expr not in opportunity.flow.get(Certainties).operands.get(opportunity.index, ())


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


class UnusedLabelRule(Rule):
    """Nothing jumps to a label. It still starts a block.

    ```tac
    L1: print 1
    ```

    **Fix (safe):** `clean-cfg` removes it.
    """

    code = "unused-label"
    severity = "hint"
    kinds = (UnusedLabel,)

    @classmethod
    def reports(cls, opportunity: Opportunity) -> bool:
        return opportunity.flow.get(Certainties).runs(opportunity.index)
