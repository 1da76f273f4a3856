"""Memory as a list of stores. Each has its guard, so all paths can share one list."""

from collections.abc import Callable
from typing import NamedTuple

import z3

from tacls.compare.proving.guards import Condition, Guard, Term, both, either
from tacls.compare.proving.values import Inexpressible, Symbolic, chosen, integer
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import Type

Cell = int | Term  # an offset. A term has one bit more than an integer, so that adding an index cannot wrap


def cell_at(offset: Symbolic, index: Symbolic, bits: int) -> Cell:
    if isinstance(offset, int) and isinstance(index, int):
        return offset + index
    wide = [z3.SignExt(1, integer(each, bits)) for each in (offset, index) if not (isinstance(each, int) and each == 0)]
    return wide[0] + wide[1] if len(wide) == 2 else wide[0]


class _Store(NamedTuple):
    guard: Guard
    cell: Cell | None  # None clears them all
    value: Symbolic


class Region:
    """One allocation, or one array of outside memory, which has no size. Sizes and offsets count cells."""

    def __init__(self, size: Symbolic | None, first_value: Callable[[Cell], Symbolic], semantics: Semantics) -> None:
        self.size = size
        self.type: Type | None = None  # of its cells. Outside memory has none until it is used
        self.owner: object = None  # the function whose local it is
        self.ends_early = False  # before that function returns
        self.is_freed: Condition = False
        self.stores: list[_Store] = []
        self._first_value = first_value
        self._semantics = semantics

    def use_as(self, type: Type) -> None:
        self.type = self.type or type.bare
        if self.type != type.bare:
            raise Inexpressible("memory that is used as more than one type")

    def start_again(self, first_value: Callable[[Cell], Symbolic]) -> None:
        self.stores, self._first_value = [], first_value

    def refuses(self, cell: Cell, slack: int = 0) -> Condition:
        if self.size is None:
            return self.is_freed
        return either(self.is_freed, cell < 0, cell >= cell_at(self.size, slack, self._semantics.bits))

    def store(self, guard: Guard, cell: Cell | None, value: Symbolic) -> None:
        self.stores.append(_Store(guard, cell, value))

    def load(self, guard: Guard | None, cell: Cell) -> tuple[Symbolic, int]:
        """The value, and how many stores may have given it. Without a guard, it is that at the end of any run."""
        candidates: list[tuple[Condition, Symbolic]] = []
        for store in reversed(self.stores):
            is_there = store.cell is None or _is_same_cell(store.cell, cell)
            if is_there is not False:
                applies = both(bool(guard and guard.implies(store.guard)) or store.guard.condition, is_there)
                candidates.append((applies, self._first_value(cell) if store.cell is None else store.value))
                if applies is True:
                    break
        else:
            candidates.append((True, self._first_value(cell)))
        value = None
        for applies, stored in reversed(candidates):
            value = chosen(applies, stored, value, self._semantics)
        return value, len(candidates)


def _is_same_cell(one: Cell, other: Cell) -> Condition:
    are_one_term = not isinstance(one, int) and not isinstance(other, int) and one.eq(other)
    return True if are_one_term else one == other
