from tacls.diagnose.rule import Rule


class UnsureReading(Rule):
    """A function that can be read in two ways. The message says what is in doubt.

    The tables follow the likelier reading. Nothing else is reported in the function, and no fix changes it.

    ```tac
    add a, b, c
    ```
    """

    code = "unsure-reading"
    severity = "information"
