"""What the rewrites share that compute a value once instead of again."""

from tacls.represent.ir.edits import Delete, Substitute
from tacls.represent.ir.expressions import Expr, Op, subexpressions
from tacls.represent.ir.instructions import Kind
from tacls.transform.shared.opportunity import Opportunity, Rewrite


def reuse(opportunity: Opportunity, holder: Expr) -> Rewrite:
    """Read a value from where it already is."""
    index, expr, shown = opportunity.index, opportunity.expr or "", opportunity.show(holder)
    instr = opportunity.flow.instrs[index]
    if instr.kind is Kind.ASSIGN and (instr.dest, instr.args[0]) == (holder, expr):
        return Rewrite(f"Remove the assignment: {shown} has this value", [Delete(index)])
    return Rewrite(f"Reuse {shown} for {opportunity.show()}", [Substitute(index, expr, holder)])


def outermost(exprs: list[Op]) -> list[Op]:
    """Those that are not part of another. They come outermost first."""
    found: list[Op] = []
    for expr in exprs:
        if not any(expr in subexpressions(outer) for outer in found):
            found.append(expr)
    return found
