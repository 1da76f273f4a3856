from collections.abc import Iterator

from tacls.diagnose.rule import Rule
from tacls.diagnose.shared.unassigned_reads import UnassignedRead, unassigned_reads
from tacls.represent.control_flow.flow import Flow


class UninitializedUse(Rule):
    """A variable is read, and no path assigns it first. Reported once for each variable.

    In a fragment it is often an input: say so with `# inputs: c`.

    ```tac
    a = 1
    b = a + c
    print b
    ```

    **Fix:** use the nearest name, declare it as an input, declare all of the fragment's inputs at once, or
    initialise it. Only you know which is meant, so fix-all does none of them.
    """

    code = "uninitialized-use"
    severity = "warning"

    @classmethod
    def find(cls, flow: Flow) -> Iterator[UnassignedRead]:
        return unassigned_reads(flow, True)
