from tacls.diagnose.rule import Rule


class DuplicateLabel(Rule):
    """A label, a function or a `case` is defined twice. A jump to it would have two meanings.

    ```tac
    L1: print 1
    L1: print 2
    ```
    """

    code = "duplicate-label"
    severity = "error"
