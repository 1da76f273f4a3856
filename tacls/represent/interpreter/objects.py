"""Which variables are objects in memory, when they start and where they end. A run and a proof both ask."""

from typing import NamedTuple

from tacls.represent.interpreter.typed_memory import cell_type
from tacls.represent.ir.expressions import Const, by_value
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import Operator
from tacls.represent.ir.program import TOP, Function, Program
from tacls.represent.ir.storage import Storage, addressed_names
from tacls.represent.ir.types import PLAIN, Type
from tacls.represent.ir.values import Value


class GlobalArray(NamedTuple):
    """Or a struct. It exists before the run starts, since C may name it before its declaration, or declare it twice."""

    cells: int
    zero: Value
    type: Type


def declared_global(function: Function, instr: Instr) -> GlobalArray | None:
    is_global = function.name == TOP and function.context.semantics.typed_memory and instr.dest in function.globals
    if not is_global or instr.kind is not Kind.ALLOC or instr.name:
        return None
    count, *fill = (each.value if isinstance(each, Const) else None for each in map(by_value, instr.args))
    zero = 0 if not fill or fill[0] is None else fill[0]
    return GlobalArray(count, zero, cell_type(instr.stores)) if isinstance(count, int) and count > 0 else None


def global_arrays(program: Program) -> dict[str, GlobalArray]:
    top, found = program.functions.get(TOP), dict[str, GlobalArray]()
    for instr in top.instrs if top else ():
        if top and instr.dest and (array := declared_global(top, instr)):
            found[instr.dest] = max(found.get(instr.dest, array), array, key=lambda each: each.cells)
    return found


class Objects:
    """Of one function."""

    def __init__(self, function: Function, storage: Storage) -> None:
        self._is_typed = function.context.semantics.typed_memory
        self.setup = [instr for static in function.statics.values() for instr in static.setup]
        # The first value of a static may be all that takes a variable's address.
        self.addressed = storage.addressed.union(*map(addressed_names, self.setup))
        in_setup = [name for instr in self.setup for name in (*instr.reads, instr.dest) if name]
        self.names = {**function.names, **dict.fromkeys([*sorted(self.addressed), *in_setup])}
        self._types = {name: type for name, type in function.context.global_types if name in function.globals}
        self._types |= {name: static.type for name, static in function.statics.items()} | function.types
        own = self.names.keys() - function.globals
        self.lifetimes = {name: ranges for name, ranges in function.lifetimes().items() if name in own}
        self._last: dict[int, list[str]] = {}
        for name, ranges in self.lifetimes.items():
            for indexes in ranges:
                self._last.setdefault(indexes.stop - 1, []).append(name)

    def type_of(self, name: str) -> Type:
        """Of a scalar whose address is taken."""
        return cell_type(self._types.get(name, PLAIN))

    def loaded_by(self, op: Operator) -> Type:
        """Where memory has no types, that of an element only tells the analyses what it holds."""
        return cell_type(op.type) if self._is_typed or op.opcode is Opcode.LOAD else PLAIN

    def exists(self, name: str, index: int) -> bool:
        return any(index in indexes for indexes in self.lifetimes[name])

    def ended(self, source: int, target: int) -> list[str]:
        """The locals whose block is left when control goes from one instruction to another."""
        names = self._last.get(source, ()) if target == source + 1 else self.lifetimes
        return [name for name in names if self.exists(name, source) and not self.exists(name, target)]
