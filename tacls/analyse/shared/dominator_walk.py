"""A walk down the dominator tree that keeps what each variable holds, as renaming to SSA form does."""

from collections.abc import Iterator, Sequence
from typing import Generic, TypeVar

from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.support.cancel import checkpoint

T = TypeVar("T")


class DominatorWalk(Generic[T]):
    """On its way back out of a block it undoes the block's assignments, so `held` has only those of dominators."""

    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self.held: dict[str, T | None] = {}
        self._undo: list[list[tuple[str, T | None]]] = [[]]

    def blocks(self) -> Iterator[tuple[int, Sequence[int]]]:
        """Each with its instructions. The entry and the exit have none."""
        graph = self._flow.graph
        for block, entering in self._flow.get(dominator_tree).walk():
            if entering:
                checkpoint()
                self._undo.append([])
                yield block, graph.ranges[block] if block < graph.count else ()
            else:
                for name, value in reversed(self._undo.pop()):
                    self.hold(name, value)

    def assign(self, name: str, value: T | None) -> None:
        self._undo[-1].append((name, self.held.get(name)))
        self.hold(name, value)

    def hold(self, name: str, value: T | None) -> None:
        """Every change comes through here, whether it is made or undone."""
        self.held[name] = value
