"""The basic induction variables of a loop: those that it only ever steps by constants."""

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.analyses.variable_types import Integers
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.loop_parts import writes_in
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop
from tacls.represent.ir.expressions import Expr, Op
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import ADD, SUB

Steps = dict[int, int]  # how much each assignment adds


def integer_at(flow: Flow, expr: Expr, index: int) -> int | None:
    known = flow.get(Certainties).value(expr, index)
    return known.value if known and type(known.value) is int else None


def basic_inductions(flow: Flow, loop: Loop) -> dict[str, Steps]:
    excluded = flow.get(Effects).shared | flow.get(Initialization).maybe_unassigned
    found = {}
    for name, indexes in flow.get(writes_in, loop).items():
        steps = {index: step for index in indexes if (step := _step(flow, index, name)) is not None}
        if len(steps) == len(indexes) and name not in excluded and flow.get(Integers).holds(name):
            found[name] = steps
    return found


def _step(flow: Flow, index: int, name: str) -> int | None:
    instr = flow.instrs[index]
    if instr.kind is not Kind.ASSIGN or instr.dest != name:
        return None
    if instr.is_copy and index and flow.instrs[index - 1].dest == instr.reads[0] != name:
        index -= 1  # t = i + 1; i = t
    value = flow.instrs[index].args[0] if flow.instrs[index].kind is Kind.ASSIGN else None
    if not isinstance(value, Op) or (op := value.op.wrapping) not in (ADD, SUB) or name not in value.args:
        return None
    left, right = value.args
    if left != name:
        return integer_at(flow, left, index) if op is ADD else None
    amount = integer_at(flow, right, index) if right != name else None
    return amount if amount is None or op is ADD else -amount
