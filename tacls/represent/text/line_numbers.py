"""Sorted lists of line numbers."""

from bisect import bisect_left
from collections.abc import Iterable

from tacls.represent.text.diffing import Stretch


def between(numbers: list[int], start: int, stop: int) -> list[int]:
    """Those from `start` up to, but without, `stop`."""
    return numbers[bisect_left(numbers, start) : bisect_left(numbers, stop)]


def renumbered(numbers: list[int], stretch: Stretch, inside: Iterable[int] = ()) -> list[int]:
    """Where those lines are after an edit. `inside` takes the place of the ones in the stretch that it changed."""
    if not numbers:
        return list(inside)
    start, old_stop, new_stop = stretch
    below, moved = numbers[bisect_left(numbers, old_stop) :], new_stop - old_stop
    return [*numbers[: bisect_left(numbers, start)], *inside, *([each + moved for each in below] if moved else below)]
