"""What is wrong with one statement, given what the file declares."""

from collections.abc import Iterator

from tacls.read.llvm.checking.constants import check_constant
from tacls.read.llvm.checking.instructions import check_instruction, unsuitable_argument
from tacls.read.llvm.module import Module
from tacls.read.llvm.syntax.instructions import Instruction
from tacls.read.llvm.syntax.statements import Statement
from tacls.read.llvm.syntax.types import VOID, same
from tacls.read.llvm.syntax.vocabulary import OPCODES
from tacls.read.parsing.grammar import Mistake
from tacls.support.words import nearest, shortened


def mistakes_in(statement: Statement, module: Module) -> list[Mistake]:
    if statement.mistake:
        return [statement.mistake]
    found = list(_undeclared(statement, module))
    if statement.instruction:
        # Later ones often follow from the first.
        found += filter(None, [next(check_instruction(statement.instruction, module.types), None)])
    elif statement.declaration and statement.declaration.value:
        found += filter(None, [next(check_constant(statement.declaration.value, module.types), None)])
    return found


def _undeclared(statement: Statement, module: Module) -> Iterator[Mistake]:
    for name, where in statement.globals:
        if name not in module.symbols and not name.startswith("@llvm."):  # newer versions declare these themselves
            is_called = statement.instruction is not None and statement.instruction.callee == name
            advice = "A function of another file needs a declare" if is_called else "It needs a global or a declare"
            yield Mistake(f"This file has no {shortened(name)}. {advice}", where, "undefined-value")
    for name, where in statement.type_names:
        if name not in module.types:
            yield Mistake(f"This file has no type {shortened(name)}", where, "type-error")


def remark_on(instruction: Instruction, module: Module) -> Mistake | None:
    """What LLVM may accept, but is worth a word."""
    if not instruction.is_known:
        word, guess = shortened(instruction.opcode), nearest(instruction.opcode, OPCODES, 0.7)
        message = f"tacls does not know the instruction {word}, so it may do anything to memory"
        message += f". Did you mean {guess}?" if guess else ""
        return Mistake(message, instruction.opcode_range, "opaque-statement")
    callee = module.symbols.get(instruction.callee)
    if callee is None or callee.kind != "function" or callee.type is None or instruction.described:
        return None
    name, gives, wanted = shortened(callee.name.text), callee.type.parts[0], instruction.type or VOID
    found = unsuitable_argument(callee.type, instruction, name, module.types)
    # To drop a result does no harm on any common machine, and many course compilers do it.
    if not found and wanted is not VOID and not same(gives, wanted, module.types):
        message = f"{name} returns {shortened(gives.text)}, not {shortened(wanted.text)}"
        found = Mistake(message, instruction.operands[0].range)
    return found and Mistake(found.message, found.range, "mismatched-call")
