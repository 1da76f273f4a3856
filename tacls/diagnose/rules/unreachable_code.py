from tacls.diagnose.rule import Finding, Improvable, Rule
from tacls.represent.control_flow.flow import Flow
from tacls.transform.rewrites.range_unreachable_code_elimination import RangeUnreachable
from tacls.transform.rewrites.unreachable_code_elimination import Unreachable
from tacls.transform.shared.opportunity import opportunities


class UnreachableCode(Rule):
    """Code that no run reaches, also behind a test that constants or [ranges](intervals.md) decide.

    One report covers a whole stretch.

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
    kinds = (Unreachable, RangeUnreachable)

    @classmethod
    def find(cls, flow: Flow) -> list[Finding]:
        found: list[Finding] = []
        for stretch in (*opportunities(flow, Unreachable), *opportunities(flow, RangeUnreachable)):
            found.append(finding := Improvable(stretch))
            spans = map(flow.function.span, stretch.statements)
            finding.span = finding.span.to(max(spans, key=lambda span: span[2:]))
        return found
