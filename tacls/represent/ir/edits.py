"""Edits to a function, which each language spells as text. Indexes refer to the function before any edit."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from tacls.represent.ir.expressions import Expr
from tacls.represent.ir.instructions import Kind


class Unspellable(Exception):
    """The language has no way to write this edit."""


def fresh(key: object) -> str:
    """Stands for a new variable or label, which the language names. Equal keys mean the same one."""
    return f"?{key}"


def is_fresh(name: str) -> bool:
    return name.startswith("?")


class New(NamedTuple):
    """A statement or label to add."""

    kind: Kind
    dest: str | None = None
    args: tuple[Expr, ...] = ()
    targets: tuple[str | None, ...] = ()
    name: str = ""
    type: str | None = None
    copy_of: int | None = None  # keep this instruction's text, apart from its targets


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


Edit: TypeAlias = Substitute | SetDest | Retarget | Decide | Delete | Cut | Insert
