from tacls.diagnose.rule import Rule


class LimitReached(Rule):
    """tacls left out some work in order to stay fast. The message says what was left out.

    tacls skips the slower rules in a very long function, and [limits](limits.md) the number of diagnostics in an
    editor. If a rule fails because of a bug in tacls, that is reported in the same way, and the other rules still
    run.
    """

    code = "limit-reached"
    severity = "information"
