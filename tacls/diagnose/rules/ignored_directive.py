from tacls.diagnose.rule import Rule


class IgnoredDirective(Rule):
    """A comment that would choose a [convention](conventions.md), but whose word tacls does not know.

    The tables follow the usual convention instead. An [answer](answers.md) gets this too, if it names no set that
    tacls knows, or is not beside a statement.

    ```tac
    # blocks: leader
    print 1
    ```
    """

    code = "ignored-directive"
    severity = "information"
