"""What a call of a function may do, as its caller sees it.

A summary names no line, so an edit that leaves the function's effects alone gives an equal one.
"""

from enum import Enum, StrEnum
from typing import NamedTuple

from tacls.represent.ir.expressions import source_name
from tacls.represent.ir.program import Function

_NONE: frozenset[str] = frozenset()


class Returns(StrEnum):
    NEVER = "never"
    MAYBE = "maybe"
    SURELY = "surely"  # unless it faults


class Effect(Enum):
    INPUT = "input"
    OUTPUT = "output"
    STOPS = "stops"  # it may end the program
    ALLOCATES = "allocates"  # its result may be new memory, so no two results are equal
    UNKNOWN = "unknown"  # it may do anything


class Summary(NamedTuple):
    """Memory is a set of origins, as `Aliases` has them, in which a parameter stands for what it points to."""

    reads: frozenset[str] = _NONE  # globals and statics
    writes: frozenset[str] = _NONE
    loads: frozenset[str] = _NONE  # memory
    stores: frozenset[str] = _NONE
    effects: frozenset[Effect] = frozenset()
    returns: Returns = Returns.MAYBE
    arity: int | None = None
    is_harmless: bool = False  # it is pure and returns without a fault, whatever it is given

    @property
    def is_pure(self) -> bool:
        """Whether its result is all that a call gives. That may depend on the globals and memory that it reads."""
        return not (self.writes or self.stores or self.effects)

    @property
    def is_unknown(self) -> bool:
        return Effect.UNKNOWN in self.effects


ANYTHING = Summary(effects=frozenset({Effect.UNKNOWN}))


def public_name(function: Function, name: str) -> str:
    """What summaries call a global or a static. Two functions may each have a static of one name."""
    return f"{source_name(name)} of {function.name}" if name in function.statics else name
