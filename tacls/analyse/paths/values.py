"""What a variable or a cell may hold on a path."""

from enum import Enum, auto
from typing import NamedTuple, TypeAlias

from tacls.represent.ir.expressions import Const
from tacls.represent.ir.operators import Operator
from tacls.represent.ir.program import Function
from tacls.represent.ir.values import Callee

Place: TypeAlias = tuple[int, ...]  # an instruction, after the calls that lead to it
INTS = range(-(2**31), 2**31)


class Activation:
    """One call of a function."""

    __slots__ = ("arguments", "call", "calls", "function")

    def __init__(self, function: Function, call: "Event | None" = None, arguments: "tuple[Value, ...]" = ()) -> None:
        self.function = function
        self.call = call  # None for the function that the walk starts in
        self.arguments = arguments
        self.calls: Place = call.place if call else ()


class Event(NamedTuple):
    """One time that an instruction runs."""

    activation: Activation
    at: int  # one past the last instruction for the closing brace
    time: int

    @property
    def instruction(self) -> tuple[Function, int]:
        return self.activation.function, self.at

    @property
    def place(self) -> Place:
        return (*self.activation.calls, self.at)


class Input(NamedTuple):
    """The values that an example may choose for a symbol."""

    usual: range
    event: Event | None  # where it is read, unless it is a parameter
    name: str = ""
    at_end: int | None = None  # what it is once the input has run out


class Symbol:
    """A value that is not known, and stays the same."""

    __slots__ = ("input",)

    def __init__(self, input: Input | None = None) -> None:
        self.input = input


class Term(NamedTuple):
    """An operation on integers, of which some are not known. Equal terms have equal values."""

    op: Operator
    args: "tuple[Value, ...]"
    size: int


class Null(int):
    """A zero that knows where it comes from."""

    event: Event
    is_tested: bool  # a test found it to be zero
    variable: str  # the global or static that starts as zero

    def __new__(cls, event: Event, is_tested: bool = False, variable: str = "") -> "Null":
        null = super().__new__(cls, 0)
        null.event, null.is_tested, null.variable = event, is_tested, variable
        return null


class Lifetime(Enum):
    HEAP = auto()
    LOCAL = auto()
    TEMPORARY = auto()  # the copy of a struct that is passed or returned
    PROGRAM = auto()


class Object:
    """A variable in memory, an array or an allocation."""

    __slots__ = ("is_public", "lifetime", "made", "name", "size")

    def __init__(
        self, lifetime: Lifetime, name: str, made: Event | None = None, size: int = 0, is_public: bool = False
    ) -> None:
        self.lifetime = lifetime
        self.name = name  # for an allocation, that of the function that made it
        self.made = made
        self.size = size  # in bytes, or 0 if it is not known
        self.is_public = is_public  # any function may have its address


Base: TypeAlias = Object | Symbol | int  # a symbol stands for whatever it points to, and the integer is a null pointer


class Pointer(NamedTuple):
    base: Base
    offset: int | None  # in bytes, if it is known


Value: TypeAlias = int | Symbol | Term | Pointer | Callee | Const  # that is for a float


def as_pointer(value: Value) -> Pointer:
    if isinstance(value, Pointer):
        return value
    return Pointer(value if isinstance(value, Symbol) or value == 0 else Symbol(), 0)


def moved(value: Value, bytes: int | None) -> Value:
    base, offset = as_pointer(value)
    offset = None if offset is None or bytes is None else offset + bytes
    return base if offset == 0 and not isinstance(base, Object) else Pointer(base, offset)


def base_of(value: Value) -> Base | None:
    """None for what is plainly no pointer."""
    if isinstance(value, Pointer):
        return value.base
    return value if isinstance(value, Symbol | Null) else None


def symbols_in(value: Value) -> list[Symbol]:
    if isinstance(value, Term):
        return [symbol for arg in value.args for symbol in symbols_in(arg)]
    return [value] if isinstance(value, Symbol) else []
