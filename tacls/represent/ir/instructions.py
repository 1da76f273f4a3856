"""Instructions. One is immutable once built, so that every equal line of source can share it."""

from enum import Enum, auto
from typing import TypeAlias

from tacls.represent.ir.expressions import Address, Const, Expr, Op, is_comparison, is_hidden
from tacls.represent.ir.operators import TO_FLOAT, TO_INT, Operator
from tacls.represent.ir.types import PLAIN, Type


class Kind(Enum):
    LABEL = auto()  # name
    ASSIGN = auto()  # dest = args[0]
    STORE = auto()  # *args[0] = args[1], or args[0][args[1]] = args[2]
    PARAM = auto()  # pushes args[0] for a later call
    CALL = auto()  # [dest =] name(args), or with `count` pushed arguments
    READ = auto()  # dest = the next input
    PRINT = auto()
    GOTO = auto()  # targets[0]
    BRANCH = auto()  # on args[0] to targets (if true, if false); None falls through
    CHOOSE = auto()  # to the one of targets that the input picks, or that the operation `name` picks, given args
    RETURN = auto()
    HALT = auto()
    NOP = auto()
    DECLARE = auto()  # name, with `count` cells or the sizes in args; a dest loses its value, as in a C scope
    ALLOC = auto()  # dest = args[0] new cells, holding args[1] if there is one. In C, `name` is malloc or calloc
    FREE = auto()  # args[0]. In C, `name` is free
    UNDEF = auto()
    PHI = auto()  # dest = the one of args for the edge taken; targets name the predecessors, if given
    UNKNOWN = auto()  # a well-formed operation whose effects tacls does not know
    OPAQUE = auto()  # a statement with the unknown word `name`: it reads args, may change anything, and goes on
    UNREAD = auto()  # text that does not parse; args are the addresses of the names in it

    __hash__ = object.__hash__  # Enum's own is written in Python, and kinds are looked up in hot loops


JUMPS = frozenset({Kind.GOTO, Kind.BRANCH, Kind.CHOOSE})
EXITS = frozenset({Kind.RETURN, Kind.HALT})
CALLS = frozenset({Kind.CALL, Kind.UNKNOWN, Kind.OPAQUE})
OBSERVABLE = CALLS | {Kind.PRINT, Kind.READ, Kind.CHOOSE, Kind.FREE, Kind.UNREAD}
NOT_UNDERSTOOD = frozenset({Kind.UNKNOWN, Kind.OPAQUE, Kind.UNREAD})
_TOUCHING_MEMORY = CALLS | {Kind.STORE, Kind.FREE, Kind.UNREAD}

# The name of a call through a pointer, which is args[0]. The arguments follow, or without a `count` were pushed.
INDIRECT = "ACall"
# The names of Bril's instructions that save all variables, drop what was saved, and branch back to it.
SPECULATE, COMMIT, GUARD = "speculate", "commit", "guard"
# The functions that Decaf programs call without defining them, and how many arguments each takes.
DECAF_RUNTIME = {"_Alloc": 1, "_ReadLine": 0, "_ReadInteger": 0, "_StringEqual": 2}
DECAF_RUNTIME |= {"_PrintInt": 1, "_PrintString": 1, "_PrintBool": 1}

Range: TypeAlias = tuple[int, int]
Place: TypeAlias = tuple[Expr, int, int]


class Instr:
    """Ranges are offsets into `text`: the whole line or lines that the instruction was read from."""

    __slots__ = (
        "args", "count", "dest", "dest_range", "kind", "name", "name_range", "only_computes", "operations", "places",
        "range", "reads", "sets_errno", "starts_block", "stores", "target_ranges", "targets", "text", "touches_memory",
        "type", "weight",
    )  # fmt: skip

    def __init__(
        self,
        kind: Kind,
        dest: str | None = None,
        args: tuple[Expr, ...] = (),
        targets: tuple[str | None, ...] = (),
        *,
        name: str = "",
        count: int | None = None,
        type: str | None = None,
        stores: Type = PLAIN,
        text: str = "",
        range: Range | None = None,
        places: tuple[Place, ...] = (),
        dest_range: Range | None = None,
        name_range: Range | None = None,
        target_ranges: tuple[Range | None, ...] = (),
        starts_block: bool = False,
    ) -> None:
        self.kind = kind
        self.dest = dest
        self.args = args
        self.targets = targets
        self.name = name
        self.count = count
        self.type = type  # of its result, or of what it declares, as its language writes that
        self.stores = stores  # what a store writes, or the cells of an allocation hold, where types have sizes
        self.text = text
        self.range = range  # None for what lowering made up
        self.places = places  # where each operand and operation is written
        self.dest_range = dest_range
        self.name_range = name_range
        self.target_ranges = target_ranges
        # A label that does not share a block with the labels before it, or unread text that may be a jump.
        self.starts_block = starts_block
        self.only_computes = False  # it is opaque, but its form is that of an operator or a test
        self.sets_errno = False  # it calls a library function that may, in a language whose pointers can reach errno
        self.weight = 0 if kind is Kind.LABEL or kind is Kind.DECLARE else 1  # in executed instructions
        self.touches_memory = kind in _TOUCHING_MEMORY
        reads: dict[str, None] = {}
        operations: list[Op] = []
        for arg in args:
            self._scan(arg, reads, operations)
        self.reads = tuple(reads)
        self.operations = tuple(operations)  # outermost first

    def _scan(self, expr: Expr, reads: dict[str, None], operations: list[Op]) -> None:
        if isinstance(expr, str):
            reads[expr] = None
        elif isinstance(expr, Op):
            operations.append(expr)
            if expr.op.loads:
                self.touches_memory = True
            for arg in expr.args:
                self._scan(arg, reads, operations)
        elif isinstance(expr, Address):
            self.touches_memory = True

    def changed(self, **fields: object) -> "Instr":
        """A copy with other values for some fields. Its operands stay, so nothing need be scanned."""
        copy = object.__new__(Instr)
        for slot in Instr.__slots__:
            setattr(copy, slot, fields[slot] if slot in fields else getattr(self, slot))
        return copy

    def with_args(self, args: tuple[Expr, ...], places: tuple[Place, ...]) -> "Instr":
        scanned = Instr(self.kind, args=args)
        derived = {slot: getattr(scanned, slot) for slot in ("reads", "operations", "touches_memory")}
        return self.changed(args=args, places=places, **derived)

    def place(self, expr: Expr) -> Range | None:
        return next(((start, end) for written, start, end in self.places if written == expr), None)

    @property
    def expressions(self) -> list[Op]:
        """What it computes, in the textbook's sense: as written, and not the test of a jump."""
        test = self.args[0] if self.kind is Kind.BRANCH and is_comparison(self.args[0]) else None
        return [op for op in self.operations if op is not test and not op.op.is_implied and self.place(op)]

    @property
    def shape(self) -> tuple[int, ...]:
        """The sizes that a declaration gives, if it gives them all."""
        sizes = (arg.value for arg in self.args if isinstance(arg, Const) and isinstance(arg.value, int))
        return tuple(sizes) if self.count is None else (self.count,)

    @property
    def conversion(self) -> Operator:
        """For a read or a call in TAC, whose target is declared with a `type`."""
        return TO_FLOAT if self.type == "float" else TO_INT

    @property
    def is_copy(self) -> bool:
        return self.kind is Kind.ASSIGN and isinstance(self.args[0], str)

    @property
    def is_literal(self) -> bool:
        return self.kind is Kind.ASSIGN and isinstance(self.args[0], Const)

    @property
    def is_statement(self) -> bool:
        return self.range is not None and self.kind is not Kind.LABEL

    @property
    def falls_through(self) -> bool:
        return None in self.targets if self.kind in JUMPS else self.kind not in EXITS

    @property
    def can_be_copied(self) -> bool:
        """Whether the same text means the same elsewhere in the function."""
        names = (self.dest, *self.reads, *self.targets)
        plain = self.kind not in (Kind.DECLARE, Kind.PHI, *NOT_UNDERSTOOD) and self.range is not None
        return plain and not any(name and is_hidden(name) for name in names)

    @property
    def source(self) -> str:
        """Its text, on one line."""
        if self.range is None:
            return ""
        return " ".join(line.strip() for line in self.text[self.range[0] : self.range[1]].split("\n"))
