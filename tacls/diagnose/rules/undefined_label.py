from tacls.diagnose.rule import Rule


class UndefinedLabel(Rule):
    """A jump to a label or statement number that the function does not have.

    ```tac
    goto dnoe
    done: print 1
    ```

    **Fix:** the nearest label.
    """

    code = "undefined-label"
    severity = "error"
