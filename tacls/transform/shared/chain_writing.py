"""Writes a chain anew from a list of operands, if that takes fewer operations."""

from collections.abc import Sequence

from tacls.analyse.analyses.address_variables import Addresses
from tacls.analyse.analyses.algebraic_values import CHAINS
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete, Edit, Insert, Substitute
from tacls.represent.ir.expressions import Const, Expr, Op, const, subexpressions
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import ADD, NEG, SUB, Operator
from tacls.represent.ir.values import wrap
from tacls.support.words import shortened
from tacls.transform.shared.chains import Chain, Operand
from tacls.transform.shared.new_statements import NewStatements
from tacls.transform.shared.opportunity import Cost
from tacls.transform.shared.placement import BLOCK_LABEL, inserted


def joined(op: Operator, operands: Sequence[Operand]) -> Expr:
    """From left to right."""
    first, *rest = operands
    expr = first.expr if first.sign > 0 else Op(NEG, (first.expr,))
    for each in rest:
        expr = Op(op if each.sign > 0 else SUB, (expr, each.expr))
    return expr


def arranged(flow: Flow, op: Operator, operands: Sequence[Operand]) -> Expr:
    """In the order that a person would choose: what is added, what is subtracted, and then the number."""
    numbers = [each for each in operands if isinstance(each.expr, Const)]
    others = sorted((each for each in operands if each not in numbers), key=lambda each: -each.sign)
    if op is not ADD:
        return joined(op, others + numbers)
    if others and others[0].sign > 0:
        return joined(op, others + [_with_sign_outside(flow, each) for each in numbers])
    if not numbers and not flow.notation.immediates:  # Bril has no negation
        numbers = [others[0]._replace(expr=const(0))]
    return joined(op, [each._replace(expr=const(_signed(flow, each)), sign=1) for each in numbers] + others)


def _signed(flow: Flow, number: Operand) -> int:
    assert isinstance(number.expr, Const)
    return wrap(number.sign * int(number.expr.value), flow.semantics.bits)


def _with_sign_outside(flow: Flow, number: Operand) -> Operand:
    """`x - 3` reads better than `x + -3`."""
    value = _signed(flow, number)
    return number._replace(expr=const(wrap(abs(value), flow.semantics.bits)), sign=-1 if value < 0 else 1)


def may_add_two_addresses(flow: Flow, operands: Sequence[Operand]) -> bool:
    """`p - q + r` is fine for three addresses, but `p + r - q` is a fault."""
    if len(operands) < 3 or all(each.sign > 0 for each in operands):
        return False
    signs = [each.sign for each in operands if flow.get(Addresses).may_be(each.expr)]
    return signs.count(1) > 1 and -1 in signs


def operation_count(*exprs: Expr) -> int:
    return sum(isinstance(part, Op) for expr in exprs for part in subexpressions(expr))


def operations_saved(flow: Flow, chain: Chain, new: Expr) -> int:
    return operation_count(chain.expr, *(flow.instrs[at].args[0] for at in chain.absorbed)) - operation_count(new)


def formula(flow: Flow, expr: Expr, index: int) -> str:
    """For a title or a reason. Bril cannot nest operations, so they are shown as in mathematics."""
    return shortened(flow.function.show(expr, index) if flow.notation.immediates else _infix(expr), 60)


def _infix(expr: Expr) -> str:
    if not isinstance(expr, Op):
        return str(expr.value if isinstance(expr, Const) else expr)
    return f" {expr.op.symbol} ".join(f"({_infix(arg)})" if isinstance(arg, Op) else _infix(arg) for arg in expr.args)


def cost_of(edits: Sequence[Edit]) -> Cost:
    """Fewer operations can be more statements, where each number needs one."""
    added = sum(isinstance(edit, Insert) - isinstance(edit, Delete) for edit in edits)
    return Cost.MORE if added > 0 else Cost.FREE


def replacing(flow: Flow, chain: Chain, new: Expr) -> list[Edit]:
    instr, edits = flow.instrs[chain.at], list[Edit](map(Delete, chain.absorbed))
    if instr.kind is Kind.ASSIGN and (instr.dest, instr.args[0]) == (new, chain.expr):
        return [*edits, Delete(chain.at)]
    before = NewStatements(flow, (chain.at, chain.expr))
    if flow.notation.jumps and sum(each.op in CHAINS for each in instr.operations) == 1:
        new = _in_three_addresses(new, before)
    return [*edits, *inserted(chain.at, before.news, BLOCK_LABEL + 2), Substitute(chain.at, chain.expr, new)]


def _in_three_addresses(expr: Expr, before: NewStatements) -> Expr:
    """The last operation. The others become statements before it."""
    if not isinstance(expr, Op) or expr.op not in CHAINS:
        return expr
    args = (
        arg if isinstance(arg, Op) and arg.op not in CHAINS else before.operand(_in_three_addresses(arg, before))
        for arg in expr.args
    )
    return Op(expr.op, tuple(args))
