from tacls.diagnose.rule import Rule


class SkippedText(Rule):
    """A title, prose or a Markdown fence around the code. It has no part in any result.

    If it is a statement, [teach its spelling](notations.md#teaching-a-spelling).

    ```tac
    Listing made by our compiler
    print 1
    ```
    """

    code = "skipped-text"
    severity = "hint"
    faded = True
