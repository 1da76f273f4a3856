"""Widening and narrowing, for a lattice so tall that plain iteration would take too long to settle.

    Widening    IN[B] = IN[B] ∇ (the meet over B's predecessors)    until nothing changes, and then
    Narrowing   IN[B] = IN[B] Δ (the meet over B's predecessors)    until nothing changes again.

Both apply only at the heads of loops. Every other block keeps its usual equations.
"""

from abc import abstractmethod
from enum import Enum

from tacls.analyse.framework.analysis import Analysis, T


class Phase(Enum):
    WIDENING = "widening"
    NARROWING = "narrowing"


class WideningAnalysis(Analysis[T]):
    @abstractmethod
    def widen(self, head: int, old: T, new: T) -> T:
        """old ∇ new: a value that covers both. Repeating this must come to an end."""

    def narrow(self, head: int, old: T, new: T) -> T:
        """old Δ new: a value between the two. Repeating this must come to an end too."""
        return old


def loop_heads(order: list[int], sources: list[list[int]]) -> set[int]:
    """The blocks that get a value from one that is not visited before them. Every cycle has one."""
    turn = {block: position for position, block in enumerate(order)}
    return {block for block in order if any(turn.get(source, -1) >= turn[block] for source in sources[block])}
