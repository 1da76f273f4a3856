from collections.abc import Iterator

from tacls.diagnose.rule import Rule
from tacls.diagnose.shared.unassigned_reads import UnassignedRead, unassigned_reads
from tacls.represent.control_flow.flow import Flow


class UninitializedUse(Rule):
    """A variable is read, but no path assigns it first. tacls reports this once for each variable.

    ```tac
    a = 1
    b = a + c
    print b
    ```

    In an exercise, such a variable is often an input. Say so with the comment `# inputs: c`.

    **Fix:** use the most similar name, declare the variable as an input, declare all the inputs at once, or give the
    variable a first value. Only you know which is right, so fix-all does none of these.
    """

    code = "uninitialized-use"
    severity = "warning"

    @classmethod
    def find(cls, flow: Flow) -> Iterator[UnassignedRead]:
        return unassigned_reads(flow, True)
