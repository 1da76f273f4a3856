from tacls.diagnose.rule import Rule


class SyntaxProblem(Rule):
    """tacls cannot read this text. The message says what tacls expected to find.

    ```tac
    # inputs: a, b, c
    x = a + b * c
    print x
    ```

    A line with several operators, as here, is still analysed as written. For any other line with an error, tacls
    assumes that it may read, write and jump anywhere. So that line causes no warnings, and tacls offers no fix that
    the line could make wrong. Fix-all changes nothing [while a file has an error](files.md#while-a-file-has-an-error).

    **Fix:** use the most similar keyword or label, or choose "Split into temporaries".
    """

    code = "syntax-error"
    severity = "error"
