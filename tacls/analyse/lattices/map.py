"""Maps from variables to the values of another lattice. Two maps meet variable by variable."""

from tacls.analyse.lattices.lattice import Lattice, V


class MapLattice(Lattice[dict[str, V]]):
    """A variable that is left out is at the top: it has no value yet."""

    def __init__(self, values: Lattice[V]) -> None:
        self.top, self._values = {}, values

    def meet(self, a: dict[str, V], b: dict[str, V]) -> dict[str, V]:
        return a | {name: self._values.meet(a.get(name, self._values.top), value) for name, value in b.items()}


class LiftedMapLattice(Lattice[dict[str, V] | None]):
    """Above all maps is None, for a point that no run gets to. A variable that is left out is at the bottom."""

    def __init__(self, values: Lattice[V]) -> None:
        self.top, self._values = None, values

    def meet(self, a: dict[str, V] | None, b: dict[str, V] | None) -> dict[str, V] | None:
        if a is None or b is None:
            return b if a is None else a
        if a == b:
            return a
        met, bottom = {}, self._values.bottom
        for name, mine in a.items():
            if name in b:
                value = mine if mine == b[name] else self._values.meet(mine, b[name])
                if value != bottom:
                    met[name] = value
        return met
