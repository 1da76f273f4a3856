"""What following all of a program's paths finds out."""

import z3

from tacls.compare.proving.guards import Condition, both, negated
from tacls.compare.proving.memory import Cell, Region, cell_at
from tacls.compare.proving.states import State
from tacls.compare.proving.unknowns import Unknowns
from tacls.compare.proving.values import (
    Address,
    Inexpressible,
    Partly,
    Symbolic,
    Unknown,
    is_number,
    require_lasting,
    resized,
    unequal,
    width,
)
from tacls.compare.running.coverage import Point
from tacls.compare.running.runner import Runner
from tacls.represent.interpreter.machine import NUMBERED_MEMORY
from tacls.represent.ir.types import PLAIN, Type
from tacls.represent.ir.values import UNDEFINED, Fault
from tacls.support import limits
from tacls.support.caching import Memo

_KNOWN_OPERATIONS_A_TERM = 25  # that take as long as making one term does


class TooLarge(Exception):
    """The formulas would pass their limit."""


class Paths:
    """A fault is noted beside the path, and does not end it. Whatever follows on that path is never looked at."""

    def __init__(self, runner: Runner, unknowns: Unknowns, most_terms: int = limits.SOLVED_OPERATIONS) -> None:
        self.runner = runner
        self.semantics = runner.program.context.semantics
        self.unknowns = unknowns
        self.ends: list[tuple[State, bool]] = []  # each with whether its variables can still be seen
        self.faults: list[Condition] = []
        self.past_the_bound: list[Condition] = []
        self.given_up: dict[str, list[Condition]] = {}  # by the reason
        self.reaching: dict[Point, list[Condition]] = {}
        self.outside: Memo[str, Region] = Memo(self._outside_array)
        self.allocations: list[tuple[Condition, Region]] = []  # those that the program may free
        self.needs_all_input = False  # a `scanf` would leave an old value behind, if the input ended
        self.given: dict[str, Symbolic] = {}
        self._work_left = most_terms * _KNOWN_OPERATIONS_A_TERM

    def spend(self, terms: int = 0, known: int = 0) -> None:
        self._work_left -= terms * _KNOWN_OPERATIONS_A_TERM + known
        if self._work_left < 0:
            raise TooLarge

    def _outside_array(self, name: str) -> Region:
        type = self.runner.arrays.get(name)
        return Region(None, lambda cell: self.unknowns.cell(name, cell, type) if type else 0, self.semantics)

    def allocated(self, size: Symbolic, fill: Symbolic, type: Type = PLAIN) -> Address:
        region = Region(size, lambda cell: fill, self.semantics)
        region.use_as(type)
        return Address(region, 0)

    def fault_if(self, state: State, condition: Condition) -> None:
        if condition is True:
            raise Fault
        if condition is not False:
            self.spend(2)
            self.faults.append(both(state.guard.condition, condition))

    def read(self, state: State, value: Symbolic) -> Symbolic:
        """A variable or a cell must hold something, though that may be an undefined value."""
        if isinstance(value, Partly) and value.otherwise is None:
            self.fault_if(state, negated(value.is_given))
            return value.value
        if isinstance(value, Unknown):  # it may stand for no value at all
            raise Inexpressible(value.reason)
        self.fault_if(state, value is None)
        return value

    def used(self, state: State, value: Symbolic) -> Symbolic:
        """As an operand, it must be defined too."""
        self.fault_if(state, value is UNDEFINED)
        return self.read(state, value._replace(otherwise=None) if isinstance(value, Partly) else value)

    def _cell(
        self, state: State, pointer: Symbolic, index: Symbolic, type: Type, slack: int = 0
    ) -> tuple[Region, Cell]:
        pointer, index = self.used(state, pointer), self.used(state, index)
        if is_number(pointer) and self.semantics.numbered_memory:
            pointer = Address(self.outside[NUMBERED_MEMORY], pointer)
        self.fault_if(state, self.semantics.typed_memory and isinstance(pointer, int))
        if not isinstance(pointer, Address) or not is_number(index):
            raise Inexpressible("an address as input")
        pointer.region.use_as(type)
        if width(index, bits := self.semantics.bits) > bits:
            if pointer.region.size is None:
                raise Inexpressible("a wide index into an array from outside")
            self.fault_if(state, unequal(index, narrow := resized(index, bits), bits))
            index = narrow
        cell = cell_at(pointer.offset, index, self.semantics.bits)
        self.spend(3 * isinstance(cell, z3.ExprRef))
        self.fault_if(state, pointer.region.refuses(cell, slack))
        return pointer.region, cell

    def load(self, state: State, pointer: Symbolic, index: Symbolic = 0, type: Type = PLAIN) -> Symbolic:
        region, cell = self._cell(state, pointer, index, type, self.semantics.read_slack)
        value, choices = region.load(state.guard, cell)
        self.spend(3 * (choices - 1), len(region.stores) // 20)
        return self.read(state, value)

    def may_hold_a_value(self, state: State, pointer: Symbolic, type: Type) -> bool:
        region, cell = self._cell(state, pointer, 0, type)
        return region.load(state.guard, cell)[0] is not None

    def store(self, state: State, pointer: Symbolic, index: Symbolic, value: Symbolic, type: Type = PLAIN) -> None:
        region, cell = self._cell(state, pointer, index, type)
        require_lasting(value)
        region.store(state.guard, cell, value)
