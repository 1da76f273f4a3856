"""What a lattice states. As in the Dragon book, a value starts at the top, and each meet can only move it down."""

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

V = TypeVar("V")


class Lattice(ABC, Generic[V]):
    top: V  # no value has got here yet
    bottom: V  # it may be anything. Only the lattice of a single variable needs this

    @abstractmethod
    def meet(self, a: V, b: V) -> V:
        """The highest value that covers both."""
