"""Which names of a function stand for memory."""

from typing import NamedTuple

from tacls.represent.ir.expressions import Address, Const, Expr, Op, subexpressions
from tacls.represent.ir.floats import Single
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import ADD, MUL
from tacls.represent.ir.program import Function
from tacls.represent.ir.types import F32, Type


def accesses(instr: Instr) -> list[tuple[Expr, ...]]:
    """The address operands of its loads and stores: a pointer, or a base and an index."""
    found = [op.args for op in instr.operations if op.op.loads]
    if instr.kind is Kind.STORE:
        found.append(instr.args[:-1])
    return found


class Access(NamedTuple):
    """A load or a store."""

    address: tuple[Expr, ...]
    type: Type

    @staticmethod
    def of_load(load: Op) -> "Access":
        return Access(load.args, load.op.type)

    @staticmethod
    def of_store(store: Instr) -> "Access":
        return Access(store.args[:-1], store.stores)

    @property
    def member(self) -> tuple[Expr, range] | None:
        """For `p->x`: p, and the bytes that x covers after it."""
        (base, *index), offset = self.address, 0
        if index or not _is_field(base):
            return None
        while isinstance(base, Op) and _is_field(base) and isinstance(bytes := base.args[1], Const):
            base, offset = base.args[0], offset + int(bytes.value)
        return base, range(offset, offset + self.type.size)


def _is_field(address: Expr) -> bool:
    return isinstance(address, Op) and address.op.opcode is Opcode.FIELD


def typed_accesses(instr: Instr) -> list[Access]:
    found = [Access.of_load(op) for op in instr.operations if op.op.loads]
    return [*found, Access.of_store(instr)] if instr.kind is Kind.STORE else found


def is_read_back_unchanged(value: Const, type: Type) -> bool:
    """Whether a load of this type gives the literal that such a store was given."""
    if type.is_float:
        return isinstance(value.value, float) and (type.bare != F32 or isinstance(value.value, Single))
    return not type.is_integer or (isinstance(value.value, int) and type.fitted(value.value) == value.value)


def is_local_object(instr: Instr) -> bool:
    """Of an instruction in C: whether it makes an array or a struct, rather than a block of the heap."""
    return instr.kind is Kind.ALLOC and not instr.name


def as_is(value: Expr) -> Expr:
    """What a copy of a struct copies, or else the value itself."""
    return value.args[0] if isinstance(value, Op) and value.op.opcode is Opcode.AS_IS else value


def indexed_names(instr: Instr) -> list[str]:
    bases = [address[0] for address in accesses(instr) if len(address) == 2]
    bases += [op.args[0] for op in instr.operations if op.op.opcode is Opcode.ROW]
    return [base for base in bases if isinstance(base, str)]


def addressed_names(instr: Instr) -> list[str]:
    operands = instr.args + tuple(arg for op in instr.operations for arg in op.args)
    return [operand.name for operand in operands if isinstance(operand, Address)]


def loads_in(expr: Expr) -> list[Op]:
    return [part for part in subexpressions(expr) if isinstance(part, Op) and part.op.loads]


def element(base: Expr, index: Expr) -> tuple[Expr, Expr]:
    """An array and an offset into it, for an element of any of its rows."""
    while isinstance(base, Op) and base.op.opcode is Opcode.ROW:
        index = Op(ADD, (Op(MUL, base.args[1:]), index))
        base = base.args[0]
    return base, index


def row_address(row: Op) -> Op:
    return Op(ADD, element(row.args[0], Op(MUL, row.args[1:])))


def _is_variable(function: Function, name: str) -> bool:
    return name in function.names or name in function.globals


class Storage:
    def __init__(self, function: Function) -> None:
        # As in C, a plain number is never an address, and a local object ends with its block. In TAC, neither holds.
        self.has_pointer_types = function.context.semantics.typed_memory and not function.context.notation.jumps
        # Sizes of the variables that `DEC a 40` or `declare int a[10]` gives memory to.
        self.sizes: dict[str, int] = {}
        # Variables that live in memory, since something has their address.
        self.addressed: set[str] = set(function.context.addressed_globals & function.globals)
        indexed: set[str] = set()
        declare = Kind.DECLARE  # looking a member up takes longer than the rest of the test
        for instr in [each for each in function.instrs if each.touches_memory or each.kind is declare]:
            if instr.kind is Kind.UNREAD:  # its words are variables only if other code says so
                self.addressed.update(name for name in addressed_names(instr) if _is_variable(function, name))
            elif instr.touches_memory:
                indexed.update(indexed_names(instr))
                self.addressed.update(addressed_names(instr))
            elif instr.kind is Kind.DECLARE and instr.count is not None:
                self.sizes[instr.name] = instr.count
            elif instr.kind is Kind.DECLARE and "[]" in (instr.type or ""):
                indexed.add(instr.name)
        self.addressed.update(self.sizes)
        for static in function.statics.values():
            self.addressed.update(name for instr in static.setup for name in addressed_names(instr))
        if indexed:
            indexed -= {instr.dest for instr in function.instrs}
            indexed -= {*function.params, *function.globals, *self.addressed}
        # Arrays that are never assigned: the same name is the same memory in every function.
        self.outside: set[str] = indexed | (function.context.global_arrays & function.globals)
