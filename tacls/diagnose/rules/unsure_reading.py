from tacls.diagnose.rule import Rule


class UnsureReading(Rule):
    """A function can be read in two ways. The message says what is in doubt.

    ```tac
    add a, b, c
    ```

    Here the result could be `a` or `c`. The tables follow the more likely reading. tacls reports nothing else in the
    function, and no fix changes the function. The same holds for a Bril function that
    [speculates](bril.md#speculation).

    **Fix:** where the doubt is about a column or the first statement number, choose what your line means. tacls keeps
    the choice as a [lesson](notations.md#teaching-a-spelling).
    """

    code = "unsure-reading"
    severity = "information"
