"""The arguments of a call, whether it lists them or they are pushed before it."""

from typing import NamedTuple

from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr
from tacls.represent.ir.instructions import CALLS, Kind


class Arguments(NamedTuple):
    values: tuple[Expr, ...]  # in the order of the parameters
    pushes: tuple[int, ...] = ()


def arguments_of(flow: Flow, index: int, count: int) -> Arguments | None:
    """None unless there are `count` of them, and each would have the same value if it were computed at the call."""
    call, effects = flow.instrs[index], flow.get(Effects)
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
