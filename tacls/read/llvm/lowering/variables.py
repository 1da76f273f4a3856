"""Finds the memory that counts as a variable: an `alloca` that is only loaded and stored, as a whole."""

from collections.abc import Sequence

from tacls.read.llvm.body import Body
from tacls.read.llvm.module import Module
from tacls.read.llvm.rows import Row

# These can return a second time, by an edge that the flow graph does not have.
_RETURN_TWICE = ("setjmp", "savectx", "vfork", "getcontext")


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
