"""Which operands of `+` and `-` may be addresses. Adding two addresses is a fault, so their order can matter."""

from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Expr, Op
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import ADD, ROW, SUB
from tacls.represent.ir.program import TOP

_PASS_ON_ADDRESSES = (ADD, SUB, ROW)


class Addresses:
    """A variable is judged by all its assignments."""

    def __init__(self, flow: Flow) -> None:
        function, effects, mentions = flow.function, flow.get(Effects), flow.get(Mentions)
        # Source code is typed, and its `+` takes only numbers.
        self._is_possible = flow.notation.jumps
        self._names = {name for name in function.params if function.param_types.get(name) != "int"}
        self._names |= effects.shared | function.globals
        # The inputs of a fragment that uses no memory are numbers.
        if any(instr.touches_memory for instr in flow.instrs) or function.name != TOP:
            self._names.update(function.inputs, flow.get(Initialization).doubtful, effects.storage.outside)
        self._names.update(function.names if flow.has_unknown_effects else ())
        pending = [index for index, instr in enumerate(flow.instrs) if instr.dest]
        while pending:
            instr = flow.instrs[pending.pop()]
            is_computed = instr.kind in (Kind.ASSIGN, Kind.PHI) and not any(map(self.may_be, instr.args))
            is_number = is_computed or instr.kind is Kind.READ or instr.type == "int"
            if instr.dest and instr.dest not in self._names and not is_number:
                self._names.add(instr.dest)
                pending += mentions.reads[instr.dest]

    def may_be(self, expr: Expr) -> bool:
        if not self._is_possible:
            return False
        if isinstance(expr, Op):
            return expr.op.loads or (expr.op in _PASS_ON_ADDRESSES and any(map(self.may_be, expr.args)))
        return isinstance(expr, Address) or expr in self._names
