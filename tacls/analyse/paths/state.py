"""All that is known at one point of a path, and what is left of it where two paths join."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from tacls.analyse.paths.conditions import Facts
from tacls.analyse.paths.memory import Cell, Contents, Memory
from tacls.analyse.paths.runs import Run
from tacls.analyse.paths.values import Event, Pointer, Symbol, Term, Value, base_of

Variables = dict[str, Value]  # one that is left out is not known


class Turn(NamedTuple):
    """The way that a path went at a branch."""

    event: Event
    outcome: bool
    was_open: bool  # it could have gone either way
    earlier: "Turn | None"


@dataclass(eq=False, slots=True)
class State:
    variables: Variables
    callers: tuple[Variables, ...]  # the variables of the calls that are waiting
    memory: Memory
    facts: Facts
    run: Run | None  # None for the paths that no input is known to take
    last_turn: Turn | None = None
    # The functions with static variables that have been called so far, if that is known.
    started: frozenset[str] | None = None

    def copy(self) -> "State":
        variables, memory, facts = self.variables.copy(), self.memory.copy(), self.facts.copy()
        return State(variables, self.callers, memory, facts, self.run, self.last_turn, self.started)

    @property
    def is_sure(self) -> bool:
        """Whether some run gets here in this state."""
        return self.run is not None and self.run.states == 1

    @property
    def size(self) -> int:
        return len(self.variables) + len(self.memory.contents) + len(self.facts)

    def resolved(self, value: Value) -> Value:
        """With what the tests have found out."""
        if self.facts and type(value) in (Symbol, Term) and isinstance(known := self.facts.get(value), int):
            return known
        return value

    def held(self) -> Iterator[Value]:
        for variables in (self.variables, *self.callers):
            yield from variables.values()

    def absorb(self, other: "State") -> bool:
        """Keeps only what holds in both. Says whether this state has lost anything. The other is of no more use."""
        before = self.variables, self.memory.contents.copy(), self.facts, self.started
        self.variables = {
            name: common
            for name, value in self.variables.items()
            if (common := value if value is other.variables.get(name) else self._common(value, other, name)) is not None
        }
        other.memory.expose(other.variables[name] for name in other.variables.keys() - before[0].keys())
        self._absorb_memory(other)
        self.facts = {subject: fact for subject, fact in self.facts.items() if other.facts.get(subject) == fact}
        self.started = self.started if self.started == other.started else None
        self.last_turn = _last_shared(self.last_turn, other.last_turn)
        return before != (self.variables, self.memory.contents, self.facts, self.started)

    def _common(self, mine: Value, other: "State", name: str) -> Value | None:
        return self._either(mine, other, other.variables.get(name))

    def _either(self, mine: Value, other: "State", theirs: Value | None) -> Value | None:
        """A value that stands for both. If there is none, an unknown pointer may now point where either did."""
        if theirs is not None:
            if mine == theirs:
                return mine
            if (known := self.resolved(mine)) == other.resolved(theirs):
                return known
            if (base := base_of(mine)) and base is base_of(theirs):
                return Pointer(base, None)
            other.memory.expose([theirs])
        self.memory.expose([mine])
        return None

    def _absorb_memory(self, other: "State") -> None:
        mine, theirs = self.memory, other.memory
        for memory, opposite in ((mine, theirs), (theirs, mine)):
            for owner in memory.contents.keys() - opposite.contents.keys():
                memory.keep(owner)
                memory.expose(cell.value for cell in memory.contents[owner].cells.values())
        cells = {}
        for owner, contents in list(mine.contents.items()):
            if (others := theirs.contents.get(owner)) and others is not contents:
                cells[owner] = self._common_cells(contents, other, others)
                if (contents.gone is None) != (others.gone is None):  # it may have been freed, so it does not leak
                    mine.expose([Pointer(owner, 0)])
        joined = {}
        for owner, contents in mine.contents.items():
            if (others := theirs.contents.get(owner)) is contents:
                joined[owner] = contents
            elif others:
                common = cells.get(owner, contents.cells)
                is_whole = len(common) == len(contents.cells) == len(others.cells) and others.rest is not None
                is_exposed, gone = contents.is_exposed or others.is_exposed, others.gone and contents.gone
                joined[owner] = Contents(common, contents.rest if is_whole else None, is_exposed, gone)
        mine.contents = joined

    def _common_cells(self, mine: Contents, other: "State", theirs: Contents) -> dict[int, Cell]:
        found = {}
        for offset, (type, value) in mine.cells.items():
            cell = theirs.cells.get(offset)
            common = self._either(value, other, cell.value if cell and cell.type == type else None)
            if common is not None:
                found[offset] = Cell(type, common)
        other.memory.expose(cell.value for offset, cell in theirs.cells.items() if offset not in found)
        return found


def _last_shared(a: Turn | None, b: Turn | None) -> Turn | None:
    while a and b and a is not b:
        a, b = (a.earlier, b) if a.event.time > b.event.time else (a, b.earlier)
    return a and b
