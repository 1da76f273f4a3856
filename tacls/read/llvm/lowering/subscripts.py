"""Finds the loads and stores that go to an element of an array whose size is sure.

Only the first index counts. LLVM lets a later one run on into the next row, and compilers make use of that.
"""

from collections.abc import Iterator

from tacls.read.llvm.body import Body
from tacls.read.llvm.lowering.values import expression
from tacls.read.llvm.module import Module
from tacls.read.llvm.syntax.instructions import Instruction
from tacls.read.llvm.syntax.operands import Operand
from tacls.read.llvm.syntax.types import Type, opened, same
from tacls.represent.ir.program import Subscript

_DEEPEST = 8  # `getelementptr` instructions that an address is followed through


def subscripts_of(body: Body, indexes: list[int], module: Module) -> Iterator[Subscript]:
    """`indexes` has the first instruction of each position."""
    for position in sorted(body.positions_of("load") + body.positions_of("store")):
        access = body.statements[position].instruction
        step = _first_step(access.operands[-1], body) if access else None
        if step is None or step.subject is None:
            continue
        base, _, index, *_ = step.operands
        type, made_at = _object(base, body, module)
        # Since LLVM 15 an instruction may index memory as any type, and then the size says nothing.
        array = opened(type, module.types) if type and same(type, step.subject, module.types) else None
        if array and array.kind == "array" and array.count:  # only another file knows the size of a `[0 x i32]`
            where = None if made_at is None else indexes[made_at]
            yield Subscript(indexes[position], base.word, array.count, where, expression(index, module, position))


def _definition(pointer: Operand, body: Body) -> Instruction | None:
    return body.statements[body.definitions.get(pointer.word, 0)].instruction


def _first_step(pointer: Operand, body: Body) -> Instruction | None:
    """The first of the instructions that led to the pointer, if each goes into what the one before points to."""
    first = None
    for _ in range(_DEEPEST):
        step = _definition(pointer, body)
        if step is None or step.form != "address":
            return first
        if len(step.operands) < 3 or step.operands[1].integer != 0:
            return None
        first, pointer = step, step.operands[0]
    return None


def _object(pointer: Operand, body: Body, module: Module) -> tuple[Type | None, int | None]:
    """The type of the whole variable that it points to, and the position of its `alloca`."""
    if (symbol := module.symbols.get(pointer.word)) and symbol.kind in ("variable", "constant"):
        return symbol.type, None
    alloca = _definition(pointer, body)
    if alloca and alloca.form == "alloca" and not alloca.operands:
        return alloca.subject, body.definitions[pointer.word]
    return None, None
