from collections.abc import Iterator

from tacls.diagnose.rule import Rule
from tacls.diagnose.rules.uninitialized_use import UnassignedRead, unassigned_reads
from tacls.represent.control_flow.flow import Flow


class PossiblyUninitialized(Rule):
    """A variable is read, and some path to the read does not assign it. The diagnostic's notes show that path.

    ```tac
    read n
    if n < 0 goto L1
    x = 1
    L1: print x
    ```

    Here `x` has no value if `n` is negative.

    tacls leaves out a path that it can show to be impossible. To do so, it uses the constants and
    [ranges](intervals.md) that hold on the paths without the assignment. For example, if `n` is at least 1, no run
    skips the body of `for (i = 0; i < n; i++)`. tacls assumes that every other branch can go either way, whatever
    earlier branches did.

    **Fix:** give the variable a first value. That means choosing a value, so fix-all does not do it.
    """

    code = "possibly-uninitialized"
    severity = "warning"

    @classmethod
    def find(cls, flow: Flow) -> Iterator[UnassignedRead]:
        return unassigned_reads(flow, False)
