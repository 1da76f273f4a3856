"""Finds the loads and stores that go to an element of an array whose size is sure."""

from collections.abc import Iterator

from tacls.read.llvm.body import Body
from tacls.read.llvm.lowering.values import expression
from tacls.read.llvm.module import Module
from tacls.read.llvm.syntax.instructions import Instruction
from tacls.read.llvm.syntax.operands import Operand
from tacls.read.llvm.syntax.types import Type, element_of, opened, same
from tacls.represent.ir.program import Subscript

_DEEPEST = 8  # `getelementptr` instructions that an address is followed through


def subscripts_of(body: Body, indexes: list[int], module: Module) -> Iterator[Subscript]:
    """`indexes` has the first instruction of each position."""
    for position, statement in enumerate(body.statements):
        access = statement.instruction
        if access and access.form in ("load", "store") and (path := _path(access.operands[-1], body)):
            base, steps = path
            type, made_at = _object(base, body, module)
            name = base.word
            for step in steps:
                # Since LLVM 15 an instruction may index memory as any type, and then the sizes say nothing.
                if not (type and step.subject and same(type, step.subject, module.types)):
                    break
                for index in step.operands[2:]:
                    if type and (array := opened(type, module.types)).kind == "array" and array.count > 1:
                        where = None if made_at is None else indexes[made_at]
                        yield Subscript(
                            indexes[position], name, array.count, where, expression(index, module, position)
                        )
                    type, name = type and element_of(type, index.integer, module.types), f"a part of {base.word}"


def _definition(pointer: Operand, body: Body) -> Instruction | None:
    return body.statements[body.definitions.get(pointer.word, 0)].instruction


def _path(pointer: Operand, body: Body) -> tuple[Operand, list[Instruction]] | None:
    """The pointer that it starts from, and the instructions that each go into what the last one points to."""
    steps: list[Instruction] = []
    while len(steps) < _DEEPEST and (step := _definition(pointer, body)) and step.form == "address":
        if len(step.operands) < 3 or step.operands[1].integer != 0:
            return None
        steps.insert(0, step)
        pointer = step.operands[0]
    return (pointer, steps) if steps else None


def _object(pointer: Operand, body: Body, module: Module) -> tuple[Type | None, int | None]:
    """The type of the whole variable that it points to, and the position of its `alloca`."""
    if (symbol := module.symbols.get(pointer.word)) and symbol.kind in ("variable", "constant"):
        return symbol.type, None
    alloca = _definition(pointer, body)
    if alloca and alloca.form == "alloca" and not alloca.operands:
        return alloca.subject, body.definitions[pointer.word]
    return None, None
