"""How an edit refers to a call, in a language whose calls stand inside expressions."""

from tacls.represent.ir.edits import New
from tacls.represent.ir.expressions import Op
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import operator

# As the `old` of a `Substitute`: the call that the instruction makes, with its arguments.
WHOLE_CALL = Op(operator(Opcode.OTHER, symbol="call"), ())


def call_into(dest: str, index: int) -> New:
    """A statement that makes the same call as this instruction, and keeps the result in `dest`."""
    return New(Kind.CALL, dest, (WHOLE_CALL,), copy_of=index)
