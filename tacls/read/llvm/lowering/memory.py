"""What can be told about memory: which of it counts as a variable, and which accesses go to an array of a sure size.

A variable is an `alloca` that is only loaded and stored, as a whole. In an array, only the first index counts.
LLVM lets a later one run on into the next row, and compilers make use of that.
"""

from collections.abc import Iterator, Sequence

from tacls.read.llvm.body import Body
from tacls.read.llvm.lowering.values import expression
from tacls.read.llvm.module import Module
from tacls.read.llvm.rows import Row
from tacls.read.llvm.syntax.instructions import Instruction, Operand
from tacls.read.llvm.syntax.types import Type, opened, same
from tacls.represent.ir.program import Subscript

# These can return a second time, by an edge that the flow graph does not have.
_RETURN_TWICE = ("setjmp", "savectx", "vfork", "getcontext")

_DEEPEST = 8  # `getelementptr` instructions that an address is followed through


def variables_of(body: Body, rows: Sequence[Row], module: Module) -> dict[str, str]:
    """The name of each, by its pointer. It is the source's name, if debug information gives that."""
    allocated: dict[str, str] = {}
    for position in body.positions_of("alloca"):
        alloca = body.statements[position].instruction
        if alloca and alloca.subject and alloca.result and all(count.integer == 1 for count in alloca.operands):
            allocated[alloca.result.text] = alloca.subject.key
    if not allocated or _may_return_twice(body):
        return {}
    escaping = {name for row in rows for name in row.escaping}
    accesses = filter(None, {row.access for row in rows})
    escaping.update(pointer for pointer, type in accesses if type and allocated.get(pointer) != type)
    found = {pointer: pointer for pointer in allocated if pointer not in escaping}
    taken: set[str] = set()
    for position in body.positions_of("debug"):
        pointer, metadata = body.statements[position].declared_variable or ("", "")
        if found.get(pointer) == pointer and (name := module.source_names.get(metadata)):
            while name in taken:  # as in toy, a prime for each variable of the same name before it
                name += "'"
            taken.add(name)
            found[pointer] = name
    return found


def _may_return_twice(body: Body) -> bool:
    callees = {call.callee for at in body.positions_of("call") if (call := body.statements[at].instruction)}
    return any(word in callee for callee in callees for word in _RETURN_TWICE)


def global_variable(access: tuple[str, str], module: Module) -> str | None:
    """A global that is loaded or stored as a whole is a variable too, but calls and pointers may change it."""
    name, type = access
    symbol = module.symbols[name] if name in module.variables else None
    return name if symbol and symbol.type and symbol.type.key == type else None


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
