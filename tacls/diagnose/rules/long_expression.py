from tacls.diagnose.rule import Rule


class LongExpression(Rule):
    """A statement of TAC has more than three addresses. tacls analyses and runs it as it is written.

    ```tac
    # inputs: a, b, c
    x = a + b * c
    ```

    There is no such hint under [Nielson's convention](conventions.md#books).

    **Fix:** "Split into temporaries" gives each operator a line of its own. Fix-all does not do this.
    """

    code = "long-expression"
    severity = "hint"
