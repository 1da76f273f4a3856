from tacls.diagnose.rule import Rule


class SyntaxProblem(Rule):
    """tacls cannot read this text. The message says what tacls expected to find.

    ```tac
    x = 1
    prnt x
    ```

    tacls assumes that a line with an error may read, write and jump anywhere. So that line causes no warnings, and
    tacls offers no fix that the line could make wrong. Fix-all changes nothing
    [while a file has an error](files.md#while-a-file-has-an-error).

    **Fix:** use the most similar keyword or label.
    """

    code = "syntax-error"
    severity = "error"
