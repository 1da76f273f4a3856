"""What both forms of lowered C need."""

from tacls.represent.ir.edits import New
from tacls.represent.ir.expressions import const
from tacls.represent.ir.instructions import JUMPS, Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.transform.to_tac.flatten import Flattener


class FromC(Flattener):
    def _prologue(self) -> None:
        super()._prologue()
        self._body += [New(Kind.ASSIGN, self._variables[name], (const(0),)) for name in self._copied_unassigned()]

    def _copied_unassigned(self) -> dict[str, None]:
        """The members that a copy of their struct may read before they have a value. Only C allows that."""
        function, found = self._function, dict[str, None]()
        always, in_block, is_first_block = {*function.params, *function.globals}, set[str | None](), True
        for instr in function.instrs:
            for copied in (op.args[0] for op in instr.operations if op.op.opcode is Opcode.AS_IS):
                if isinstance(copied, str) and copied not in always and copied not in in_block:
                    found[copied] = None
            if instr.kind is Kind.LABEL or instr.kind in JUMPS:
                in_block, is_first_block = set(), False
            elif instr.dest and instr.kind is not Kind.DECLARE:
                (always if is_first_block else in_block).add(instr.dest)
        return found
