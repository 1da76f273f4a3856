from tacls.diagnose.rule import Rule


class DuplicateLabel(Rule):
    """A label, function or `case` that is defined twice, so that a jump to it has two meanings.

    ```tac
    L1: print 1
    L1: print 2
    ```
    """

    code = "duplicate-label"
    severity = "error"
