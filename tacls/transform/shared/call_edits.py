"""What the rewrites of pure calls share."""

from tacls.analyse.calls.pure_calls import pure_calls
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete, Edit, Insert, New, Substitute
from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.whole_calls import WHOLE_CALL
from tacls.support.words import shortened


def shown_call(flow: Flow, index: int) -> str:
    instr, call = flow.instrs[index], flow.get(pure_calls)[index]
    is_reversed = len(call.statements) > 1 and flow.semantics.last_argument_first
    arguments = ", ".join(map(flow.function.show, call.arguments[:: -1 if is_reversed else 1]))
    return shortened(f"{instr.name}({'…' if any(map(is_hidden, instr.reads)) else arguments})", 60)


def without_call(flow: Flow, index: int) -> list[Edit]:
    """Its pushes go with it."""
    return [Delete(at) for at in flow.get(pure_calls)[index].statements]


def replaced_by(flow: Flow, index: int, holder: str) -> list[Edit]:
    """Read the call's result from a variable."""
    instr = flow.instrs[index]
    if not flow.notation.jumps:  # there, a call is a part of an expression
        return [Substitute(index, WHOLE_CALL, holder)]
    return [Insert(index, New(Kind.ASSIGN, instr.dest, (holder,), type=instr.type)), *without_call(flow, index)]
