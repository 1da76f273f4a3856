from tacls.diagnose.rule import Finding, Improvable, Rule
from tacls.represent.control_flow.flow import Flow
from tacls.transform.rewrites.range_unreachable_code_elimination import RangeUnreachable
from tacls.transform.rewrites.unreachable_code_elimination import Unreachable
from tacls.transform.shared.opportunity import opportunities


class UnreachableCode(Rule):
    """No run of the program reaches this code. One diagnostic covers the whole stretch of code.

    ```tac
    goto L1
    print 1
    L1: print 2
    ```

    The rule also finds code behind a test whose outcome tacls knows from constants or [ranges](intervals.md).

    **Fix (safe):** remove the code, and any such test that leads to it.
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
