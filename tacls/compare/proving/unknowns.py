"""The inputs, as z3's unknowns, and the way back from z3's answer to a trial."""

from collections.abc import Iterator
from functools import partial

import z3

from tacls.compare.proving.guards import Condition, Term, both
from tacls.compare.proving.memory import Cell
from tacls.compare.proving.operators import converted
from tacls.compare.proving.values import Symbolic, Unknown, integer
from tacls.compare.running.trial import (
    ARGUMENT,
    CELL_TYPES,
    LINE,
    OTHER,
    RETURNED,
    STREAMS,
    WIDE_INTEGERS,
    WIDER,
    Item,
    Trial,
)
from tacls.support.caching import Memo

_SIZES = (16, 2**10, 2**20)
_STAND_INS = {"float": "1.0", "char": "a", "pointer": "&array", OTHER: "0"}  # for the arguments that z3 does not choose
_NOT_FOLLOWED = {
    "float": "floats",
    "float32": "floats",
    "char": "characters as input",
    "pointer": "an address as input",
    OTHER: "a struct or an address as input",
}


class Unknowns:
    """Both programs share them."""

    def __init__(self, bits: int, argument_types: list[str]) -> None:
        self._bits = bits
        self._argument_types = argument_types
        self._scalars: dict[tuple[str, int], Term] = {}
        self._arrays: Memo[str, Term] = Memo(self._new_array)
        self._cells: dict[tuple[str, int], Term] = {}
        self.forms: Memo[str, int] = Memo(lambda _: len(self.forms))  # a number for each way to write a value

    def _new_array(self, name: str) -> Term:
        return z3.Function(f"array{len(self._arrays)}", z3.BitVecSort(self._bits + 1), z3.BitVecSort(self._bits))

    def _scalar(self, place: str, position: int, type: str) -> Symbolic:
        if WIDER.get(type, type) not in ("int", "long", "bool", "pointer or number"):
            return Unknown(_NOT_FOLLOWED.get(type, "an address as input"))
        make = z3.Bool if type == "bool" else partial(z3.BitVec, bv=64 if type in WIDE_INTEGERS else self._bits)
        term = self._scalars.setdefault((place, position), make(f"input{len(self._scalars)}"))
        return _narrowed(term, type, self._bits)

    def word(self, position: int) -> Symbolic:
        """The arguments come first, and then the input."""
        if position < len(self._argument_types):
            return self._scalar(ARGUMENT, position, self._argument_types[position])
        return self._scalar(LINE, position - len(self._argument_types), "int")

    @property
    def has_lines(self) -> bool:
        return (LINE, 0) in self._scalars

    def returned(self, position: int, type: str = "int") -> Symbolic:
        return self._scalar(RETURNED, position, type)

    def variable(self, name: str, type: str) -> Symbolic:
        return self._scalar(name, 0, type)

    def cell(self, array: str, cell: Cell, type: str = "int") -> Symbolic:
        if WIDER.get(type, type) != "int":
            return Unknown(
                _NOT_FOLLOWED.get(type, f"an array of {'truth values' if type == 'bool' else 'wide integers'}")
            )
        term = z3.BitVecVal(cell, self._bits + 1) if isinstance(cell, int) else cell
        self._cells[array, term.get_id()] = term
        return _narrowed(self._arrays[array](term), type, self._bits)

    def smallness(self) -> Iterator[Condition]:
        """Conditions that keep the inputs small, the strictest first."""
        terms = [*self._scalars.values(), *(self._arrays[array](cell) for (array, _), cell in self._cells.items())]
        for size in (size for size in _SIZES if size.bit_length() < self._bits):
            yield both(*(z3.And(-size <= term, term <= size) for term in terms if z3.is_bv(term)))

    def trial(self, model: Term) -> Trial:
        def item(place: str, term: Term) -> Item:
            value = model.eval(term, model_completion=True)
            if z3.is_bool(value):
                return Item(place, "bool", str(z3.is_true(value)).lower())
            return Item(place, "long" if term.size() > self._bits else "int", str(value.as_signed_long()))

        items = [item(place, term) for (place, _), term in self._scalars.items() if place not in STREAMS]
        for position, type in enumerate(self._argument_types):
            term, type = self.word(position), WIDER.get(type, type)
            items.append(Item(ARGUMENT, type, _STAND_INS[type]) if isinstance(term, Unknown) else item(ARGUMENT, term))
        items += [item(key[0], self._scalars[key]) for key in sorted(self._scalars) if key[0] in (LINE, RETURNED)]
        cells = {f"{array}[{item('', at).text}]": self._arrays[array](at) for (array, _), at in self._cells.items()}
        return (*items, *(item(place, term) for place, term in cells.items()))


def _narrowed(term: Term, type: str, bits: int) -> Term:
    """As `fitted` does it, so that a trial may hold the wide value."""
    if type == "bit":
        return integer(term != 0, bits)
    return converted(term, CELL_TYPES[type], bits) if type in WIDER else term
