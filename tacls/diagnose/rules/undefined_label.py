from tacls.diagnose.rule import Rule


class UndefinedLabel(Rule):
    """A jump names a label or a statement number that the function does not have.

    ```tac
    goto dnoe
    done: print 1
    ```

    **Fix:** use the most similar label.
    """

    code = "undefined-label"
    severity = "error"
