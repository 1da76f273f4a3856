from tacls.diagnose.rule import Rule


class UnsureReading(Rule):
    """A function can be read in two ways. The message says what is in doubt.

    ```tac
    add a, b, c
    ```

    Here the result could be `a` or `c`. The tables follow the more likely reading. tacls reports nothing else in the
    function, and no fix changes the function. The same holds for a Bril function that
    [speculates](bril.md#speculation).
    """

    code = "unsure-reading"
    severity = "information"
