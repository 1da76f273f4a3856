"""The numbers that glibc's `rand` gives: each is the sum of the 3rd and the 31st before it."""

from collections import deque
from collections.abc import Iterator
from itertools import islice

from tacls.represent.ir.values import wrap

_KEPT, _NEAR, _DISCARDED = 31, 3, 310


def random_numbers(seed: int = 1) -> Iterator[int]:
    return islice(_sums(seed), _DISCARDED, None)


def _sums(seed: int) -> Iterator[int]:
    last = deque([wrap(seed, 32) or 1], _KEPT)
    while len(last) < _KEPT:
        last.append(16807 * last[-1] % (2**31 - 1))
    last.rotate(-_NEAR)
    while True:
        last.append((last[0] + last[-_NEAR]) % 2**32)
        yield last[-1] >> 1
