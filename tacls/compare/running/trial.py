"""One input for both programs. It grows while they run, so nobody need know how much they will read."""

import sys
from collections.abc import Callable, Iterator
from typing import NamedTuple

from tacls.represent.interpreter.given import name_and_cell
from tacls.represent.ir.floats import single
from tacls.represent.ir.types import F32, F64, I8, I16, I32, I64, U8, U16, U32, U64
from tacls.support import limits

# Where an item goes, if not into a variable or a cell. No name starts with a space.
ARGUMENT, LINE, RETURNED = " argument", " line", " returned"
STREAMS = (ARGUMENT, LINE, RETURNED)
OTHER = "other"  # the type of what no trial makes up, such as a struct
NARROW_INTEGERS = {"int8": I8, "uint8": U8, "int16": I16, "uint16": U16}
WIDE_INTEGERS = {"uint32": U32, "int64": I64, "uint64": U64}
# Most of C's types hold only some of the values of a type that is drawn.
WIDER = (
    {"bit": "int", "float32": "float"} | dict.fromkeys(NARROW_INTEGERS, "int") | dict.fromkeys(WIDE_INTEGERS, "long")
)
CELL_TYPES = NARROW_INTEGERS | WIDE_INTEGERS | {"int": I32, "bit": U8, "float32": F32, "float": F64}
_SPARE_LINES = 8


class Item(NamedTuple):
    place: str  # one of the streams, or what `--set` would name: `n` or `a[3]`
    type: str  # int, long, float, bool, char, text or pointer
    text: str

    @property
    def is_cell(self) -> bool:
        return name_and_cell(self.place)[1] is not None


Trial = tuple[Item, ...]
# Makes up an item for a place and a type. None ends the input, or leaves a variable without a value.
Draw = Callable[[str, str], Item | None]


def texts_at(trial: Trial, *places: str) -> list[str]:
    return [item.text for place in places for item in trial if item.place == place]


def fitted(item: Item | None, type: str | None) -> Item | None:
    """Converted as C would, if the type is a narrow one. Text that is no number stays, and stops the run."""
    if item is None or type not in WIDER:
        return item
    text = {"true": "1", "false": "0"}.get(item.text, item.text)
    try:
        if type == "float32":
            return Item(item.place, "float", repr(single(float(text))))
        number = min(abs(int(text)), 1) if type == "bit" else CELL_TYPES[type].fitted(int(text))
        return Item(item.place, WIDER[type], str(number))
    except ValueError:
        return item


class Supply:
    """Gives what a trial holds, and draws the rest. Both programs get the same, whichever asks first."""

    def __init__(self, trial: Trial, draw: Draw) -> None:
        self._draw = draw
        self._offered = {item.place: item for item in trial if item.place not in STREAMS}
        self._waiting: dict[str, Iterator[Item]] = {
            stream: iter([item for item in trial if item.place == stream]) for stream in STREAMS
        }
        self._streams: dict[str, list[Item]] = {stream: [] for stream in STREAMS}
        self._named: dict[str, Item | None] = {}
        self._replacing: set[str] = set()  # places that have a value even without an item
        self._ended: set[str] = set()
        self._draws_left = limits.FOUND_INPUTS
        self._most = dict.fromkeys(STREAMS, sys.maxsize)

    def end_input_soon(self) -> None:
        """Once BEFORE has run. A little more input shows what AFTER does with it, and an endless reader stops."""
        self._most[LINE] = len(self._streams[LINE]) + _SPARE_LINES

    def _drawn(self, place: str, type: str) -> Item | None:
        self._draws_left -= 1
        return self._draw(place, WIDER.get(type, type)) if self._draws_left >= 0 else None

    def nth(self, stream: str, position: int, type: str) -> Item | None:
        items = self._streams[stream]
        while position >= len(items) and stream not in self._ended:
            has_room = len(items) < self._most[stream]
            if has_room and (item := fitted(next(self._waiting[stream], None) or self._drawn(stream, type), type)):
                items.append(item)
            else:
                self._ended.add(stream)
        return items[position] if position < len(items) else None

    def named(self, place: str, type: str) -> Item | None:
        if place not in self._named:
            self._named[place] = fitted(self._offered.get(place) or self._drawn(place, type), type)
        return self._named[place]

    def replacing(self, place: str, type: str) -> Item | None:
        """For a global or a static, which keeps its first value if there is no item."""
        self._replacing.add(place)
        return self.named(place, type)

    @property
    def has_ended(self) -> bool:
        """Whether a program has asked for input that is not there."""
        return LINE in self._ended

    @property
    def is_exhausted(self) -> bool:
        return self._draws_left < 0

    @property
    def was_asked(self) -> bool:
        return bool(self._named or self._ended or any(self._streams.values()))

    def used(self) -> Trial:
        """What the runs asked for. A cell of outside memory holds 0 anyway."""
        asked = (item for item in self._named.values() if item)
        named = (item for item in asked if item.text != "0" or not item.is_cell or item.place in self._replacing)
        return (*self._streams[ARGUMENT], *named, *self._streams[LINE], *self._streams[RETURNED])
