from tacls.diagnose.rule import Rule


class SkippedText(Rule):
    """tacls skipped a line that looks like a title, prose or a Markdown fence. The line affects no result.

    ```tac
    Listing made by our compiler
    print 1
    ```

    If the line is really a statement, [teach tacls its spelling](notations.md#teaching-a-spelling).
    """

    code = "skipped-text"
    severity = "hint"
    faded = True
