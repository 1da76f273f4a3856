from tacls.diagnose.rule import Rule


class IgnoredDirective(Rule):
    """A comment seems to choose a convention, but tacls does not know the word in it.

    ```tac
    # blocks: leader
    print 1
    ```

    Here the word should be `leaders`. The tables follow the usual [convention](conventions.md) instead. The rule
    also reports an [answer](answers.md) that names no set that tacls knows, or that is not beside a statement.
    """

    code = "ignored-directive"
    severity = "information"
