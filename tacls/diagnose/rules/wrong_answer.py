from tacls.diagnose.rule import Rule


class WrongAnswer(Rule):
    """An [answer in a comment](answers.md) that differs from the right set.

    The message names what is missing or extra, and the path that shows it. An answer that is wrong only because an
    earlier one is gets no warning, but a note that points at the slip.

    ```tac
    read a
    b = a + 1  # expect live-out: b
    print a, b
    ```

    **Fix:** write the right answer. That is never part of fix-all.
    """

    code = "wrong-answer"
    severity = "warning"
