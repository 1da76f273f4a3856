"""The runtime that Decaf programs call."""

from tacls.represent.interpreter.machine import Machine
from tacls.represent.ir.instructions import DECAF_RUNTIME
from tacls.represent.ir.values import Fault, Memory, Pointer, Value, printed, truth
from tacls.support.words import plural

_WORD = 4  # bytes


def method_table(name: str, methods: tuple[str, ...]) -> Pointer:
    """A method is held as its name."""
    memory = Memory(name, _WORD * len(methods), None)
    memory.cells.update((_WORD * slot, method) for slot, method in enumerate(methods))
    return Pointer(memory, 0)


def call(machine: Machine, name: str, *arguments: Value) -> Value:
    if len(arguments) != DECAF_RUNTIME[name]:
        raise Fault(f"{name} takes {plural(DECAF_RUNTIME[name], 'argument')}, not {len(arguments)}")
    if name == "_Alloc":
        return machine.allocate("an object", arguments[0], 0)
    if name == "_ReadLine":
        return machine.read_line()
    if name == "_ReadInteger":
        return machine.read("int")
    if name == "_StringEqual":
        return int(arguments[0] == arguments[1])
    machine.write(printed(truth(arguments[0]) if name == "_PrintBool" else arguments[0]))
    return 0
