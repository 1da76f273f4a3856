from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.diagnose.rule import Improvable, Rule
from tacls.diagnose.rules.dead_store import DeadStoreRule
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Op, subexpressions
from tacls.support import limits
from tacls.transform.rewrites.common_subexpression_elimination import CommonSubexpression
from tacls.transform.rewrites.redundant_value_elimination import SameValue
from tacls.transform.rewrites.repeated_call_elimination import RepeatedCall
from tacls.transform.rewrites.store_forwarding import ForwardStore, forwarded_through_pointers
from tacls.transform.shared.opportunity import Opportunity, opportunities


def varies(opportunity: Opportunity) -> bool:
    """Whether it is about an operation that folding would not remove."""
    flow, expr = opportunity.flow, opportunity.expr
    certainties = flow.get(Certainties)
    settled = opportunity.index in certainties.outcomes
    is_operation = isinstance(expr, Op) or expr in flow.function.in_memory
    return is_operation and not settled and certainties.value(expr or "", opportunity.index) is None


class RedundantExpression(Rule):
    """An expression is computed again, although every path has computed it or a variable holds its value.

    ```tac
    read i
    t1 = 4 * i
    t2 = 4 * i
    print t1, t2
    ```

    tacls finds the first case with available expressions, and the second with global value numbering. The rule also
    reports a repeated call of a [pure](calls.md#summaries) function. In [LLVM IR](llvm.md), it also reports a
    repeated load of a variable. In toy, it reports a `*p` or a `p->x` that still holds what was stored there.

    **Fix (safe):** reuse the variable that holds the value on every path. If there is none, the fix adds a
    temporary.
    """

    code = "redundant-expression"
    severity = "information"
    kinds = (CommonSubexpression, SameValue, ForwardStore, RepeatedCall)
    yields_to = (DeadStoreRule,)

    @classmethod
    def find(cls, flow: Flow) -> list[Improvable]:
        found: list[Opportunity] = list(filter(varies, opportunities(flow, CommonSubexpression)))
        if len(flow.instrs) <= limits.COSTLY_RULE_STATEMENTS:
            written = {(each.index, part) for each in found for part in subexpressions(each.expr or "")}
            equal = [each for each in opportunities(flow, SameValue) if (each.index, each.expr) not in written]
            equal = list(filter(varies, equal))
            larger = {(each.index, part) for each in equal for part in subexpressions(each.expr or "")}
            found = [each for each in found if (each.index, each.expr) not in larger] + equal
            taken = {(each.index, part) for each in found for part in subexpressions(each.expr or "")}
            found += [
                each
                for each in filter(varies, forwarded_through_pointers(flow))
                if (each.index, each.expr) not in taken
            ]
            found += opportunities(flow, RepeatedCall)
        return list(map(Improvable, found))
