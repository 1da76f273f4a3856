"""Results for each line of a text. After an edit, only the lines that have changed are looked at again.

A line may be any item that stands for one, such as its parse. The function must be the same for every version.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import compress, count
from typing import Generic, TypeVar

from tacls.represent.text.diffing import changed_stretch

Line = TypeVar("Line")
T = TypeVar("T")


class PerLine(Generic[Line, T]):
    """`values[n]` is `compute(lines[n])`."""

    def __init__(
        self, compute: Callable[[Line], T], lines: Sequence[Line], earlier: "PerLine[Line, T] | None" = None
    ) -> None:
        old_lines, old = (earlier.lines, earlier.values) if earlier else ((), [])
        start, old_stop, new_stop = changed_stretch(old_lines, lines)
        self.lines: Sequence[Line] = lines
        self.values: list[T] = old.copy()
        self.values[start:old_stop] = map(compute, lines[start:new_stop])


class LinesWhere(Generic[Line]):
    """`numbers` holds, in order, the numbers of the lines that pass the test."""

    def __init__(
        self, test: Callable[[Line], object], lines: Sequence[Line], earlier: "LinesWhere[Line] | None" = None
    ) -> None:
        old_lines, old = (earlier.lines, earlier.numbers) if earlier else ((), [])
        start, old_stop, new_stop = changed_stretch(old_lines, lines)
        below, moved = old[bisect_left(old, old_stop) :], new_stop - old_stop
        self.lines: Sequence[Line] = lines
        self.numbers: list[int] = old[: bisect_left(old, start)]
        self.numbers += compress(count(start), map(test, lines[start:new_stop]))
        self.numbers += [number + moved for number in below] if moved else below
