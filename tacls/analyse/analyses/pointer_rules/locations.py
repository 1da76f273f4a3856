"""What a pointer can point to, and the rules by which the points-to analysis follows a statement."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import NamedTuple

from tacls.represent.ir.expressions import Expr


@dataclass(frozen=True)
class Spot:
    """A place in one of C's arrays, structs or blocks. Two members that start at the same byte are one place."""

    owner: str | int  # a variable, or the index of an allocation
    offset: int | None = None  # in bytes; None for any place in it
    members: str = field(default="", compare=False)  # for people to read, as in ".in.x"
    depth: int = field(default=0, compare=False)  # how many members within members led to it

    @property
    def anywhere_inside(self) -> "Spot":
        return self if self.offset is None else Spot(self.owner)


# A variable; `a[]` for the cells of an array that is never declared; or the index of an allocation.
# In C, also a spot, `NULL`, `f()` for a function, and a string in quotes.
Location = str | int | Spot
Targets = frozenset[Location]
Pointers = dict[Location, Targets]  # what points nowhere is left out
ANYWHERE = "?"
NOWHERE: Targets = frozenset()
UNKNOWN: Targets = frozenset({ANYWHERE})


class Update(NamedTuple):
    written: Targets
    targets: Targets
    is_strong: bool


def held_by(location: Location, values: Pointers) -> Targets:
    """A member that has no entry of its own holds what any place in its object does."""
    found = values.get(location)
    return found or (values.get(location.anywhere_inside, NOWHERE) if isinstance(location, Spot) else NOWHERE)


class PointerRules(ABC):
    pointers: set[str]  # the variables that are used as such
    memory: Targets  # what they can point to, as far as that is known beforehand

    @abstractmethod
    def boundary(self) -> Pointers: ...

    @abstractmethod
    def evaluate(self, expr: Expr, values: Pointers) -> Targets: ...

    @abstractmethod
    def updates(self, index: int, before: Pointers) -> list[Update]: ...

    def assumed(self, test: Expr, outcome: bool, values: Pointers) -> Pointers:
        """What is left when a branch has gone this way."""
        return values

    def after_its_owner(self, spot: Spot) -> str:
        """As tables write it."""
        return spot.members
