"""The faults that a walk meets, and which of them it has shown.

A fault is shown if some run surely gets to it. It is also shown if every path that gets to the instruction has it.
A leak is also shown if no path at all frees the memory, or hands it on. In a function that nothing calls, it is
enough that every path to a `return` loses the memory there. Elsewhere, that `return` may be for an error that never
happens.
"""

from collections.abc import Hashable
from enum import Enum, auto
from typing import NamedTuple

from tacls.analyse.paths.runs import Example
from tacls.analyse.paths.state import State, Turn
from tacls.analyse.paths.values import Base, Event, Null, Place
from tacls.represent.ir.expressions import Expr, is_hidden


class Mistake(Enum):
    NULL = auto()
    USE_AFTER_FREE = auto()
    DOUBLE_FREE = auto()
    USE_AFTER_BLOCK = auto()
    RETURNS_LOCAL = auto()
    LEAVES_LOCAL = auto()  # in a global, or in the caller's memory
    LEAK = auto()


class Fault(NamedTuple):
    mistake: Mistake
    event: Event
    base: Base  # what the pointer points to
    cause: Event  # where it became null, was freed or ended. For a leak or a local that is handed out, where it began
    pointer: Expr | None = None  # as the instruction has it
    holder: str = ""  # the variable that has the pointer, if the instruction does not name it
    last_turn: Turn | None = None
    example: Example | None = None  # the input of a run that gets here
    is_on_every_path: bool = False


class Log:
    def __init__(self) -> None:
        self.kept: set[Place] = set()  # the allocations whose memory is freed or handed on
        self.unfollowed: set[Place] = set()  # calls
        self.is_complete = True  # every path was followed to its end
        self._passed: set[tuple[Place, Expr | None]] = set()
        self._faults: dict[Hashable, Fault] = {}
        self._always_lost: dict[Place, set[Place]] = {}  # by `return`: the allocations

    def passes(self, place: Place, pointer: Expr | None) -> None:
        """On some path, nothing is known to be wrong with this pointer."""
        self._passed.add((place, pointer))

    def returns_without(self, place: Place, allocations: list[Place]) -> None:
        self._always_lost.setdefault(place, set(allocations)).intersection_update(allocations)

    def add(self, fault: Fault, state: State) -> None:
        run = state.run if state.is_sure else None
        # A program that reads a list or commands in a loop may rely on what it is given.
        if run and not (fault.mistake is Mistake.NULL and run.has_chosen_in_a_loop):
            fault = fault._replace(example=run.example)
        fault = fault._replace(last_turn=state.last_turn)
        if fault.example is None and fault.mistake is not Mistake.LEAK and _may_be_guarded(fault):
            self.passes(fault.event.place, fault.pointer)
            return
        key = fault.mistake, fault.event.place, fault.cause.place if fault.mistake is Mistake.LEAK else fault.pointer
        earlier = self._faults.get(key)
        if earlier is None or (earlier.example is None and fault.example is not None):
            self._faults[key] = fault

    def shown(self) -> list[Fault]:
        """In the order in which they were met."""
        faults = (fault._replace(is_on_every_path=self._is_on_every_path(fault)) for fault in self._faults.values())
        return [
            each for each in faults if each.is_on_every_path or each.example is not None or self._is_always_lost(each)
        ]

    def _is_always_lost(self, fault: Fault) -> bool:
        is_leak = fault.mistake is Mistake.LEAK
        return is_leak and self.is_complete and fault.cause.place in self._always_lost.get(fault.event.place, ())

    def _is_on_every_path(self, fault: Fault) -> bool:
        place = (fault.cause if fault.mistake is Mistake.LEAK else fault.event).place
        if not self.is_complete or any(place[:length] in self.unfollowed for length in range(1, len(place))):
            return False
        return place not in self.kept if fault.mistake is Mistake.LEAK else (place, fault.pointer) not in self._passed


def _may_be_guarded(fault: Fault) -> bool:
    """Whether a test that was not decided may be what keeps the pointer from being used.

    It is right to pass a null pointer around, or to hand a function what it will not look at.
    """
    if isinstance(fault.base, Null) and fault.base.is_tested:
        test = fault.cause.activation.function.instrs[fault.cause.at]
        if any(map(is_hidden, test.reads)):  # only a plain test shows that its writer expects a null pointer
            return True
    since, call = fault.cause.time if fault.mistake is Mistake.NULL else fault.event.time, fault.event.activation.call
    while call:
        since, call = min(since, max(call.time, fault.cause.time)), call.activation.call
    turn = fault.last_turn
    while turn and turn.event.time > since:
        if turn.was_open:
            return True
        turn = turn.earlier
    return False
