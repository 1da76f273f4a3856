"""What is known on a set of paths, and how two such sets become one."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from tacls.compare.proving.guards import Condition, Guard
from tacls.compare.proving.values import Symbolic, chosen
from tacls.represent.ir.program import Semantics


class Piece(NamedTuple):
    """Of output. Equal pieces are equal text."""

    form: Symbolic  # a number that says how the value is written
    value: Symbolic


class Trips(NamedTuple):
    made: int
    guard: Guard  # at the start of the last
    all: int = 0  # with those that the input has no say in


@dataclass
class State:
    guard: Guard
    variables: dict[str, Symbolic] = field(default_factory=dict)  # of the running function
    globals: dict[Hashable, Symbolic] = field(default_factory=dict)
    trips: dict[int, Trips] = field(default_factory=dict)  # by the header of each loop that it is in
    pushed: tuple[Symbolic, ...] = ()
    output: tuple[Piece, ...] = ()
    words_read: int = 0
    stand_in_calls: int = 0
    result: Symbolic = None

    def under(self, guard: Guard) -> "State":
        return replace(self, guard=guard, variables=self.variables.copy(), globals=self.globals.copy())

    @property
    def shape(self) -> Hashable:
        """Only states of one shape can be merged."""
        trips = tuple((header, each.made) for header, each in sorted(self.trips.items()))
        return len(self.pushed), len(self.output), self.words_read, self.stand_in_calls, trips


def merge(one: State, other: State, semantics: Semantics) -> tuple[State, int]:
    """One state for two of the same shape, and how many choices between values that has taken."""
    test: Condition = one.guard.against(other.guard)
    choices = 1

    def either(yes: Symbolic, no: Symbolic) -> Symbolic:
        nonlocal choices
        value = yes if yes is no else chosen(test, yes, no, semantics)
        choices += value is not yes
        return value

    def by_name(yes: dict[Any, Symbolic], no: dict[Any, Symbolic]) -> dict[Any, Symbolic]:
        return {name: either(yes.get(name), no.get(name)) for name in yes | no}

    pieces = zip(one.output, other.output, strict=True)
    merged = replace(
        one,
        guard=one.guard.joined(other.guard),
        variables=by_name(one.variables, other.variables),
        globals=by_name(one.globals, other.globals),
        pushed=tuple(map(either, one.pushed, other.pushed)),
        output=tuple(yes if yes is no else Piece(*map(either, yes, no)) for yes, no in pieces),
        result=either(one.result, other.result),
    )
    return merged, choices
