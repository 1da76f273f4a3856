from tacls.diagnose.rule import Rule


class LimitReached(Rule):
    """Something was left out to keep up: costly rules in a very long function, or diagnostics past the cap.

    The message says what. A rule that fails inside tacls is reported the same way, and the others go on.
    """

    code = "limit-reached"
    severity = "information"
