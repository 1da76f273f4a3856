"""Edits to a function, which each language spells as text. Indexes refer to the function before any edit."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from tacls.represent.ir.expressions import Expr
from tacls.represent.ir.instructions import Kind

# The first part of an insertion's rank. Insertions at one index come in this order.
AFTER_STATEMENT, FALLING_THROUGH, AFTER_JUMP, BEFORE_BLOCK, BLOCK_LABEL = range(5)


class Unspellable(Exception):
    """The language has no way to write this edit."""


def fresh(key: object) -> str:
    """Stands for a new variable or label, which the language names. Equal keys mean the same one."""
    return f"?{key}"


def is_fresh(name: str) -> bool:
    return name.startswith("?")


def borrowed(call: object, function: str, name: str) -> str:
    """A fresh name for a variable or label that is copied out of a function. Equal calls get the same prefix."""
    return fresh(f"{call}\0{function}\0{name}")


def parts_of_borrowed(name: str) -> list[str] | None:
    return name.split("\0") if is_fresh(name) and "\0" in name else None


class Quote(NamedTuple):
    """An instruction of another function, with other values for its variables."""

    function: str
    at: int
    renamed: tuple[tuple[str, Expr], ...]


class New(NamedTuple):
    """A statement or label to add."""

    kind: Kind
    dest: str | None = None
    args: tuple[Expr, ...] = ()
    targets: tuple[str | None, ...] = ()
    name: str = ""
    type: str | None = None
    copy_of: int | None = None  # keep this instruction's text, apart from its targets
    quote: Quote | None = None  # keep that instruction's text, apart from its variables and targets
    edge: tuple[int, int] | None = None  # no statement, but a mark: φ-functions take their operands for this old edge


# Not frozen, although nothing changes them: that would add about 5 ms to the start of every command.
@dataclass(unsafe_hash=True, repr=False)
class Substitute:
    """Write `new` wherever the instruction has `old`."""

    index: int
    old: Expr
    new: Expr


@dataclass(unsafe_hash=True, repr=False)
class SetDest:
    index: int
    dest: str | None


@dataclass(unsafe_hash=True, repr=False)
class Retarget:
    index: int
    targets: tuple[str | None, ...]


@dataclass(unsafe_hash=True, repr=False)
class Decide:
    """The branch always goes this way."""

    index: int
    outcome: bool


@dataclass(unsafe_hash=True, repr=False)
class Delete:
    index: int


@dataclass(unsafe_hash=True, repr=False)
class Cut:
    """Like `Delete`, for code that never runs: its side effects go too."""

    index: int


@dataclass(unsafe_hash=True, repr=False)
class Insert:
    """Add before the instruction. Insertions at one index are ordered by rank."""

    index: int
    new: New
    rank: tuple[int, ...] = (9,)


@dataclass(unsafe_hash=True, repr=False)
class Renumber:
    """Give the function's numbered values and blocks the numbers that its language requires."""

    index: int


# A language without jumps cannot take the next three as single statements. It rebuilds the one around `index`.
@dataclass(unsafe_hash=True, repr=False)
class InlineCall:
    """Write the callee's body in front of the statement, or with `value`, just that in the place of the call."""

    index: int
    value: Expr | None = None
    substituted: tuple[tuple[str, Expr], ...] = ()  # parameters that need no variable of their own
    assigns_target: bool = False  # each `return` assigns the call's own target
    may_jump: bool = False  # a `return` may become a `goto`
    reads_state: bool = True  # the callee reads a global or memory
    has_effects: bool = True  # it writes one, has input or output, or makes a call


@dataclass(unsafe_hash=True, repr=False)
class LoopBack:
    """In the place of a tail call, make these assignments and start the function again."""

    index: int
    moves: tuple[tuple[str, str, bool], ...]  # a variable, the parameter whose new value it gets, and if that is saved


@dataclass(unsafe_hash=True, repr=False)
class Repeat:
    """Write the body of the loop with this test several times."""

    index: int
    times: int
    keeps_loop: bool


Restructuring: TypeAlias = InlineCall | LoopBack | Repeat
Edit: TypeAlias = Substitute | SetDest | Retarget | Decide | Delete | Cut | Insert | Renumber | Restructuring
