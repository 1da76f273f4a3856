"""C's `malloc` and its family. An allocation is named after the place that made it."""

from tacls.represent.interpreter.machine import Machine
from tacls.represent.ir.types import PLAIN
from tacls.represent.ir.values import Fault, Pointer, Role, Value, describe

_LARGEST = 2**36  # bytes. A larger request fails, as it would on most computers
_MOST_SPELT_OUT = 2**20


def allocated(machine: Machine, function: str, size: int, fill: int | None = None) -> Value:
    if size > _LARGEST:
        return 0
    fill = 0 if machine.semantics.starts_at_zero else fill
    pointer = machine.allocate(f"the memory that {function} gave at {machine.place}", size or 1, fill)
    pointer.memory.role, pointer.memory.size = Role.HEAP, size
    pointer.memory.hold(PLAIN)
    return pointer


def aligned_alloc(machine: Machine, alignment: int, size: int) -> Value:
    pointer = allocated(machine, "aligned_alloc", size) if alignment.bit_count() == 1 else 0
    if isinstance(pointer, Pointer):
        machine.addresses.place(pointer.memory, alignment)
    return pointer


def _owned(function: str, pointer: Value) -> Pointer:
    if not isinstance(pointer, Pointer):
        raise Fault(f"{function} is given {describe(pointer)}, and not an address that malloc gave")
    memory = pointer.memory
    if memory.role is not Role.HEAP and memory.size is not None:
        raise Fault(f"{function} is given the address of {memory.name}, which did not come from malloc")
    if memory.freed:
        problem = "double free" if function == "free" else "use after free"
        raise Fault(f"{problem}: {function} is given {memory.name}, {memory.freed}")
    if pointer.offset:
        raise Fault(f"{function} is given the address of byte {pointer.offset} of {memory.name}, and not its start")
    return pointer


def free(machine: Machine, pointer: Value) -> None:
    if pointer != 0:
        machine.free(_owned("free", pointer), f"which {machine.place} freed")


def realloc(machine: Machine, pointer: Value, size: int) -> Value:
    """It always moves the memory, so that a use of the old address is always found."""
    if pointer == 0:
        return allocated(machine, "realloc", size)
    old = _owned("realloc", pointer).memory
    moved = allocated(machine, "realloc", size) if size else 0
    if isinstance(moved, Pointer):
        new, kept = moved.memory, size if old.size is None else min(size, old.size)
        if kept == old.size and (old.fill == new.fill or kept > _MOST_SPELT_OUT):  # so growing by one cell is quick
            new.hold(old.type)
            new.fill = old.fill
            new.cells, new.types, old.cells, old.types = old.cells, old.types, {}, {}
        else:
            machine.copy(moved, pointer, kept)
    if moved != 0 or not size:
        machine.free(pointer, f"which realloc freed at {machine.place}")
    return moved
