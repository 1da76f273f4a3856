from tacls.diagnose.rule import Rule


class WrongAnswer(Rule):
    """A set that you wrote in a comment differs from the right set. See [Checking your answers](answers.md).

    ```tac
    read a
    b = a + 1  # expect live-out: b
    print a, b
    ```

    The message names what is missing or extra, and gives a path that shows why. An answer may be wrong only because
    an earlier answer is wrong. It then gets no warning, but a note that points to the earlier mistake.

    **Fix:** write the right answer. Fix-all never does this.
    """

    code = "wrong-answer"
    severity = "warning"
