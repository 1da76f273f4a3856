"""The arguments of a call, whether it lists them or they are pushed before it."""

from typing import NamedTuple

from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr
from tacls.represent.ir.instructions import CALLS, Instr, Kind
from tacls.represent.ir.program import Function


class Arguments(NamedTuple):
    values: tuple[Expr, ...]  # in the order of the parameters
    pushes: tuple[int, ...] = ()


def arguments_of(flow: Flow, index: int, callee: Function) -> Arguments | None:
    """None unless each parameter has its argument, which would have the same value if it were computed at the call."""
    call, effects, count = flow.instrs[index], flow.get(Effects), len(callee.params)
    if count > 1 and not _is_order_known(call, callee):
        return None
    if call.args or call.count not in (None, count):
        return Arguments(call.args) if len(call.args) == count else None
    pushes, written = list[int](), set[str]()
    for at in reversed(range(flow.graph.ranges[flow.graph.block_of[index]].start, index)):
        instr = flow.instrs[at]
        if len(pushes) == count or instr.kind in CALLS:
            break
        if instr.kind is Kind.PARAM:
            if not instr.can_be_copied or not written.isdisjoint(effects.inputs_of(instr.args[0])):
                return None
            pushes.append(at)
        written.update(effects.writes(at))
    if len(pushes) < count:
        return None
    ordered = pushes if flow.semantics.last_argument_first else pushes[::-1]
    return Arguments(tuple(flow.instrs[at].args[0] for at in ordered), tuple(pushes))


def _is_order_known(call: Instr, callee: Function) -> bool:
    """A run takes a guess at which argument is which. A rewrite must not make that guess a fact.

    Courses differ on which push is the first argument. The book's `call f, n` says it, and so do C-- and Decaf.
    """
    has_list = bool(callee.param_spans or callee.param_types)
    is_declared = {instr.name for instr in callee.instrs if instr.kind is Kind.DECLARE}.issuperset(callee.params)
    if call.args or callee.context.semantics.last_argument_first:
        return has_list or is_declared
    return has_list and call.count is not None
