"""What every transformation gives: places where it applies, why, and the edits."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence, Set
from enum import IntEnum
from itertools import islice
from typing import ClassVar, NamedTuple, Self, TypeVar

from tacls.analyse.calls.call_graph import WholeFile
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import first_events
from tacls.represent.ir.edits import Edit
from tacls.represent.ir.expressions import Expr
from tacls.support.words import shortened

Note = tuple[int, str]  # an instruction, and what it has to do with the matter
_MOST_NOTES = 5


class Cost(IntEnum):
    """What a rewrite does to the number of instructions executed."""

    FREE = 0  # no run executes more
    SETUP = 1  # no iteration executes more, but entering the loop does
    MORE = 2


class Rewrite(NamedTuple):
    title: str
    edits: Sequence[Edit]
    cost: Cost = Cost.FREE
    unsafe: bool = False  # right only if nothing overflows
    # Two rewrites cannot be made at once if one changes what the other assumes.
    changes: Set[Hashable] = frozenset()
    assumes: Set[Hashable] = frozenset()

    @property
    def full_title(self) -> str:
        return self.title + (" (unsafe: assumes no overflow)" if self.unsafe else "")


class Opportunity(ABC):
    """Cheap to find. The words and the edits are worked out only when they are wanted."""

    copies_code: ClassVar[bool] = False  # whether it applies then depends on other functions too
    keeps_ssa_form: ClassVar[bool] = True

    def __init__(self, flow: Flow, index: int, expr: Expr | None = None) -> None:
        self.flow = flow
        self.index = index
        self.expr = expr

    @classmethod
    @abstractmethod
    def find(cls, flow: Flow) -> Iterable[Self]: ...

    @classmethod
    def find_in(cls, document: WholeFile, flow: Flow) -> Iterable[Self]:
        """A rewrite that needs the code of other functions finds them in the document."""
        return opportunities(flow, cls)

    @abstractmethod
    def reason(self) -> str:
        """The fact that justifies the rewrite."""

    @abstractmethod
    def rewrites(self) -> Iterator[Rewrite]:
        """The ways to do it, the textbook's first."""

    def evidence(self) -> Iterable[Note]:
        return ()

    def nearest(self, events: Sequence[int], text: str, forward: bool = False) -> list[Note]:
        """A note at the first of these instructions on each path back from here, or onward."""
        return notes((hit.event for hit in first_events(self.flow.graph, self.index, events, forward)), text)

    def needs(self) -> Iterable["Opportunity"]:
        """Others that must be taken together with this one."""
        return ()

    def covers(self, index: int) -> bool:
        """Whether to offer it with the cursor on this instruction."""
        return index == self.index

    def show(self, expr: Expr | None = None) -> str:
        return shortened(self.flow.function.show(expr or self.expr or "", self.index), 60)


O = TypeVar("O", bound=Opportunity)  # noqa: E741


def _found(flow: Flow, kind: type[O]) -> list[O]:
    return list(kind.find(flow)) if flow.function.allows_conclusions else []


def opportunities(flow: Flow, kind: type[O]) -> list[O]:
    return flow.cautious.get(_found, kind)


def notes(indexes: Iterable[int | None], text: str) -> list[Note]:
    return [(index, text) for index in islice((at for at in indexes if at is not None), _MOST_NOTES)]
