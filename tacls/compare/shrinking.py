"""Makes an input that shows a difference as small as it can: fewer values first, and then plainer ones."""

import math
from collections.abc import Callable, Iterator

from tacls.compare.drawing import PLAINEST
from tacls.compare.running.pair import Tried
from tacls.compare.running.trial import ARGUMENT, Item, Trial
from tacls.represent.ir.values import wrap

_SMALL_NUMBERS = sorted(range(-16, 17), key=lambda number: (abs(number), number < 0))
_MOST_STEPS = 2_500_000
_STEPS_A_RUN = 500  # what it costs to set one up


def _whole(item: Item) -> int | None:
    return int(item.text) if item.type in ("int", "float") and item.text.removeprefix("-").isdecimal() else None


def _weight(item: Item) -> tuple[float, int]:
    if (number := _whole(item)) is not None:
        return abs(number), number < 0
    if item.type == "float":
        size = abs(float(item.text))
        return size if math.isfinite(size) else math.inf, len(item.text)
    return (0, 0) if item.text in (PLAINEST.get(item.type), "&" + item.place) else (len(item.text), 1)


def _size(trial: Trial) -> tuple[int, list[tuple[float, int]]]:
    return len(trial), list(map(_weight, trial))


class Shrinking:
    def __init__(self, first: Tried, attempt: Callable[[Trial], Tried], bits: int) -> None:
        self._best = first
        self._attempt = attempt
        self._bits = bits
        self._seen = {first.trial}
        self._steps_left = _MOST_STEPS

    def smallest(self) -> Tried:
        before = None
        while before is not self._best and self._steps_left > 0:
            before = self._best
            self._drop_items()
            for position in range(len(before.trial)):
                self._simplify(position)
            self._trade()
        return self._best

    def _improves(self, trial: Trial) -> bool:
        if trial in self._seen or self._steps_left <= 0:
            return False
        numbers = (_whole(item) for item in set(trial).difference(self._best.trial) if item.type == "int")
        if any(number and number != wrap(number, self._bits) for number in numbers):  # as -INT_MIN is
            return False
        self._seen.add(trial)
        tried, best = self._attempt(trial), self._best
        self._steps_left -= tried.steps + _STEPS_A_RUN + 20 * len(trial)
        assert best.difference
        # A run that was only stopped is weaker evidence than one that went wrong.
        differs = tried.difference and (tried.difference.kind != "unfinished" or best.difference.kind == "unfinished")
        if differs and _size(tried.trial) < _size(best.trial):
            self._best = tried
        return self._best is tried

    def _drop_items(self) -> None:
        length = len(self._best.trial)
        while length:
            start = 0
            while start < len(trial := self._best.trial) and self._steps_left > 0:
                kept = [item for at, item in enumerate(trial) if item.place == ARGUMENT or not 0 <= at - start < length]
                if not self._improves(tuple(kept)) or len(self._best.trial) == len(trial):
                    start += length
            length //= 2

    def _simplify(self, position: int) -> None:
        """Alone, and then together with the items that equal it, since a test may need them to stay equal."""
        for together in (False, True):
            if position >= len(trial := self._best.trial) or self._steps_left <= 0:
                return
            item = trial[position]
            twins = {at for at, each in enumerate(trial) if each.text == item.text} if together else {position}

            def works(text: object, trial: Trial = trial, twins: set[int] = twins) -> bool:
                changed = (each._replace(text=str(text)) if at in twins else each for at, each in enumerate(trial))
                return self._improves(tuple(changed))

            if not any(map(works, _plainer(item))) and (number := _whole(item)):
                _bisect(number, works)

    def _trade(self) -> None:
        """A sum may have to stay, or a count to match the values after it."""
        trial = self._best.trial
        for at in range(len(trial) - 1):
            first, second = _whole(trial[at]), _whole(trial[at + 1])
            if first and second is not None and self._steps_left > 0:
                moved = trial[at]._replace(text="0"), trial[at + 1]._replace(text=str(first + second))
                fewer = trial[at]._replace(text=str(first - 1))
                if self._improves((*trial[:at], *moved, *trial[at + 2 :])) or (
                    trial[at + 1].place != ARGUMENT and self._improves((*trial[:at], fewer, *trial[at + 2 :]))
                ):
                    return


def _plainer(item: Item) -> Iterator[str]:
    candidates = [PLAINEST.get(item.type, "0")]
    if (number := _whole(item)) is not None:
        candidates = [*map(str, _SMALL_NUMBERS), str(abs(number))]
    elif item.type == "float":
        value = float(item.text)
        candidates += ["1.0", "-1.0", "0.5", "0.1", "2.0", *map(repr, (abs(value), round(value, 0), value // 2))]
    elif item.type == "text":
        candidates += [item.text[:at] + item.text[at + 1 :] for at in range(len(item.text))]
    elif item.type == "pointer":
        candidates = ["&" + item.place] if item.place != ARGUMENT else []
    return (text for text in candidates if _weight(item._replace(text=text)) < _weight(item))


def _bisect(number: int, works: Callable[[int], bool]) -> None:
    """Towards zero. Powers of two come first, since they keep the remainders that a test may look at."""
    sign, low, high = (1 if number > 0 else -1), 0, abs(number)
    for bits in range(5, high.bit_length()):
        if any(works(sign * each) for each in (high % (1 << bits), 1 << bits)):
            high = min(high, 1 << bits)
            break
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if works(sign * middle) else (middle, high)
