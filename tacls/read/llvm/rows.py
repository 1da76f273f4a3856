"""What is worked out once for each statement and module, so that an edit only has to put a function together."""

from typing import NamedTuple

from tacls.read.llvm.checking.statements import mistakes_in, remark_on, result_type
from tacls.read.llvm.module import Module
from tacls.read.llvm.syntax.instructions import Instruction
from tacls.read.llvm.syntax.statements import Statement
from tacls.read.llvm.syntax.types import Type
from tacls.represent.ir.instructions import Instr, Range


class Use(NamedTuple):
    name: str
    key: str | None  # of its type
    edge: str  # in a φ-function, the block that the value comes from
    range: Range
    type: Type | None


class Row:
    __slots__ = (
        "access", "escaping", "globals", "key", "lowered", "mistakes", "pointer", "remark", "statement", "type", "uses",
    )  # fmt: skip

    def __init__(self, statement: Statement, module: Module) -> None:
        instruction = statement.instruction
        self.statement = statement
        self.mistakes = mistakes_in(statement, module)
        self.remark = remark_on(instruction, module) if instruction and not self.mistakes else None
        self.type = result_type(instruction, module.types) if instruction else None
        # The key of its result's type, if a use that it dominates needs no other check.
        self.key = self.type.key if self.type and not statement.is_terminator else ""
        self.uses = _uses(instruction) if instruction else []
        self.globals = [name for name, _ in statement.globals if name in module.variables]
        # The pointer that it only loads from or stores to, with the type; or whose memory it only starts or ends.
        self.access = _access(instruction) if instruction else None
        # What it allocates or accesses, which may stand for a variable.
        self.pointer = self.access[0] if self.access else statement.name if statement.form == "alloca" else ""
        self.escaping = [use.name for use in self.uses]
        if self.access and self.access[0] in self.escaping:
            self.escaping.remove(self.access[0])
        # The variable that its pointer stood for when it was last lowered, and the result.
        self.lowered: tuple[str | None, tuple[Instr, ...]] | None = None


def _uses(instruction: Instruction) -> list[Use]:
    edges = [label.text for label in instruction.labels] if instruction.form == "phi" else None
    found = [
        Use(each.word, each.type.key, edges[at] if edges else "", each.range, each.type)
        for at, each in enumerate(instruction.operands)
        if each.kind == "LOCAL"
    ]
    return found + [Use(name, None, "", where, None) for name, where in instruction.others]


def _access(instruction: Instruction) -> tuple[str, str] | None:
    if instruction.is_plain_access and instruction.subject:
        return instruction.operands[-1].word, instruction.subject.key
    return (instruction.operands[-1].word, "") if instruction.callee.startswith("@llvm.lifetime.") else None
