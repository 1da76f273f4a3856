from tacls.diagnose.rule import Rule


class SyntaxProblem(Rule):
    """Text that cannot be read. The message says what was expected.

    The line may read, write and jump anywhere, so it causes no warnings of its own, and fixes that it
    could make wrong are withheld. A line with several operators is the exception: it is analysed as written.
    Fix-all changes nothing [while a file has an error](files.md#while-a-file-has-an-error).

    ```tac
    # inputs: a, b, c
    x = a + b * c
    print x
    ```

    **Fix:** the nearest keyword or label, or "Split into temporaries".
    """

    code = "syntax-error"
    severity = "error"
