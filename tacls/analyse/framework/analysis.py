"""What an analysis states: direction, boundary, initial value, meet and transfer."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import ClassVar, Generic, NamedTuple, TypeAlias, TypeVar

from tacls.represent.control_flow.flow import Flow
from tacls.support.cancel import interruptible

T = TypeVar("T")


class Definition(NamedTuple):
    """Shown as `x@3`, or to people by the label that names its statement."""

    variable: str
    at: int
    label: str = ""


class Use(NamedTuple):
    """A read, shown as `x@3`."""

    variable: str
    at: int


# Text, or parts among which an int is an instruction to be shown as its line: results outlive line numbers.
Fact: TypeAlias = str | Definition | Use | tuple[str | int, ...]


class Described:
    """What an analysis tells the tables about itself."""

    name: ClassVar[str] = "analysis"
    title: ClassVar[str] = ""
    forward: ClassVar[bool] = True
    columns: ClassVar[dict[str, str]] = {"gen": "GEN", "kill": "KILL", "in": "IN", "out": "OUT"}
    legend: ClassVar[str] = ""  # how to read a fact


class Analysis(Described, ABC, Generic[T]):
    meet_symbol: ClassVar[str] = "∧"
    # Code that cannot run must not weaken what holds on all paths.
    ignores_unreachable: ClassVar[bool] = True

    def __init__(self, flow: Flow) -> None:
        self.flow = flow
        self.instrs = flow.instrs

    @abstractmethod
    def boundary(self) -> T:
        """OUT[ENTRY], or IN[EXIT] for a backward analysis."""

    @abstractmethod
    def initial(self) -> T:
        """The top of the lattice, which every other value starts from."""

    @abstractmethod
    def meet(self, a: T, b: T) -> T: ...

    @abstractmethod
    def transfer(self, index: int, value: T) -> T:
        """The value on the other side of `self.instrs[index]`. It must not change `value`."""

    @abstractmethod
    def facts(self, value: T) -> Sequence[Fact]:
        """The value, as tables show it."""

    def all_facts(self) -> Sequence[Fact] | None:
        """The universe, if the values are sets."""
        return None

    def edge(self, source: int, target: int, value: T) -> T:
        """The value on the other side of an edge between blocks."""
        return value

    def transfer_all(self, indexes: range, value: T) -> T:
        for index in indexes if self.forward else reversed(indexes):
            value = self.transfer(index, value)
        return value


def members(bits: int) -> Iterator[int]:
    digits = bin(bits)[:1:-1]
    position = digits.find("1")
    while position >= 0:
        yield position
        position = digits.find("1", position + 1)


def grouped(keys: Iterable[T]) -> dict[T, int]:
    """Given a key for each member of a universe, the set of the members that have each key."""
    groups: dict[T, int] = {}
    for position, key in enumerate(interruptible(keys)):
        groups[key] = groups.get(key, 0) | 1 << position
    return groups


class BitAnalysis(Analysis[int]):
    """Sets as bit vectors, with transfer functions of the form GEN ∪ (x − KILL)."""

    must: ClassVar[bool] = False  # the meet is ∩, not ∪
    size: int  # of the universe
    hidden = 0  # members that stand for nothing in the source

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.meet_symbol = "∩" if cls.must else "∪"
        cls.ignores_unreachable = cls.must

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self._summaries: dict[range, tuple[int, int]] = {}

    @abstractmethod
    def gen_kill(self, index: int) -> tuple[int, int]: ...

    def fact(self, member: int) -> Fact:
        """A member, as tables show it. An analysis that only rewrites use need not say."""
        return str(member)

    def boundary(self) -> int:
        return 0

    def initial(self) -> int:
        return (1 << self.size) - 1 if self.must else 0

    def meet(self, a: int, b: int) -> int:
        return a & b if self.must else a | b

    def transfer(self, index: int, value: int) -> int:
        gen, kill = self.gen_kill(index)
        return gen | (value & ~kill)

    def transfer_all(self, indexes: range, value: int) -> int:
        gen, kill = self.summary(indexes)
        return gen | (value & ~kill)

    def summary(self, indexes: range) -> tuple[int, int]:
        """GEN and KILL of a run of instructions."""
        found = self._summaries.get(indexes)
        if found is None:
            found = self._summaries[indexes] = self._composed(indexes)
        return found

    def _composed(self, indexes: range) -> tuple[int, int]:
        gens = kills = 0
        for index in indexes if self.forward else reversed(indexes):
            gen, kill = self.gen_kill(index)
            gens, kills = gen | (gens & ~kill), kills | kill
        return gens, kills

    def events(self, member: int) -> list[int]:
        """The instructions that generate or kill a fact."""
        return [at for at in self.affecting(member) if any(bits >> member & 1 for bits in self.gen_kill(at))]

    def affecting(self, member: int) -> Sequence[int]:
        """Those to look among, in order. Narrowing them down only makes hovers quicker."""
        return range(len(self.instrs))

    def origins_of(self, variables: Iterable[str]) -> int:
        """The facts that say where these variables get their values. A hover lists them first."""
        return 0

    def table_entry(self, indexes: range) -> tuple[int, int]:
        """GEN and KILL as the textbook lists them."""
        return self.summary(indexes)

    def facts(self, value: int) -> list[Fact]:
        return [self.fact(member) for member in members(value & ~self.hidden)]

    def all_facts(self) -> list[Fact]:
        return self.facts((1 << self.size) - 1)

    def synonyms(self, member: int) -> Sequence[Fact]:
        """Other ways in which a user may write the fact."""
        return ()
