"""The lattice of the subsets of a universe. A set holds what is possible, so the meet is ∪."""

from collections.abc import Iterable

from tacls.analyse.lattices.lattice import Lattice, V


class SetLattice(Lattice[frozenset[V]]):
    def __init__(self, universe: Iterable[V]) -> None:
        self.top, self.bottom = frozenset(), frozenset(universe)

    def meet(self, a: frozenset[V], b: frozenset[V]) -> frozenset[V]:
        return a | b
