from collections.abc import Iterator

from tacls.diagnose.rule import Rule
from tacls.diagnose.shared.unassigned_reads import UnassignedRead, unassigned_reads
from tacls.represent.control_flow.flow import Flow


class PossiblyUninitialized(Rule):
    """Some path reaches a read without assigning the variable. The related information shows that path.

    A branch is followed only the way that it goes if constants or [ranges](intervals.md) decide it on the paths
    without the assignment, as at the first test of `for (i = 0; i < n; i++)` where `n` is at least 1.
    Other branches are taken to be independent.

    ```tac
    read n
    if n < 0 goto L1
    x = 1
    L1: print x
    ```

    **Fix:** initialise it. This picks a value, so fix-all leaves it.
    """

    code = "possibly-uninitialized"
    severity = "warning"

    @classmethod
    def find(cls, flow: Flow) -> Iterator[UnassignedRead]:
        return unassigned_reads(flow, False)
