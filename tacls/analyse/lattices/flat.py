"""The flat lattice. No member is above another, so two different members meet at the bottom.

        UNDEF
…  -2  -1  0  1  2  …
         NAC
"""

from tacls.analyse.lattices.lattice import Lattice

UNDEF = object()
NAC = None  # not a constant


class FlatLattice(Lattice[object]):
    top, bottom = UNDEF, NAC

    def meet(self, a: object, b: object) -> object:
        if a is UNDEF or b is UNDEF:
            return b if a is UNDEF else a
        return a if a == b else NAC
