"""Whether the indexes into an array of TAC count elements or bytes. Its declaration does not say."""

from math import gcd

from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, Op
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import ADD, MUL, SHL, SUB
from tacls.represent.ir.storage import accesses, element

_WIDEST = 8  # bytes in an element
_MOST_VARIABLES = 32  # that one index is followed through


def element_width(flow: Flow, name: str) -> int:
    """The widest that the indexes allow. With `t = i * 4` and `a[t]`, that is 4."""
    addresses = (each for at in flow.get(Mentions).reads[name] for each in accesses(flow.instrs[at]) if len(each) == 2)
    return gcd(_WIDEST, *(_factor(flow, index, {}) for base, index in addresses if element(base, index)[0] == name))


def _factor(flow: Flow, expr: Expr, known: dict[str, int]) -> int:
    """A power of two that may divide every value of the expression. What is unknown may be a multiple of any."""
    if isinstance(expr, Const) and isinstance(expr.value, int):
        return gcd(_WIDEST, expr.value)
    if isinstance(expr, str):
        if expr not in known and len(known) < _MOST_VARIABLES:
            known[expr] = _WIDEST
            assigned = (flow.instrs[at] for at in flow.get(Mentions).assignments.get(expr, ()))
            factors = [_factor(flow, each.args[0], known) for each in assigned if each.kind is Kind.ASSIGN]
            known[expr] = gcd(_WIDEST, *factors)
        return known.get(expr, _WIDEST)
    if not isinstance(expr, Op) or expr.op not in (ADD, SUB, MUL, SHL):
        return _WIDEST
    left, right = (_factor(flow, arg, known) for arg in expr.args)
    if expr.op is SHL:
        count = expr.args[1].value if isinstance(expr.args[1], Const) else None
        right = 1 << count if isinstance(count, int) and 0 <= count < _WIDEST else _WIDEST
    return gcd(left, right) if expr.op in (ADD, SUB) else gcd(_WIDEST, left * right)
