from tacls.represent.control_flow.flow import Flow
from tacls.rewrites.opportunity import opportunities
from tacls.rewrites.unreachable import Unreachable
from tacls.rules.rule import Finding, Improvable, Rule


class UnreachableCode(Rule):
    """Code that no run reaches, also behind a constant condition. One report covers a whole stretch.

    ```tac
    goto L1
    print 1
    L1: print 2
    ```

    **Fix (safe):** remove it, and the constant branch that would have led to it.
    """

    code = "unreachable-code"
    severity = "warning"
    faded = True
    kinds = (Unreachable,)

    @classmethod
    def find(cls, flow: Flow) -> list[Finding]:
        found: list[Finding] = []
        for stretch in opportunities(flow, Unreachable):
            found.append(finding := Improvable(stretch))
            spans = map(flow.function.span, stretch.statements)
            finding.span = finding.span.to(max(spans, key=lambda span: span[2:]))
        return found
