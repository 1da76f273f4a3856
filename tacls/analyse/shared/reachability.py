"""The search that follows a relation as far as it goes."""

from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")


def reachable(starts: Iterable[T], following: Callable[[T], Iterable[T] | None]) -> list[T]:
    """The starts, then all that follow them, and so on. Each comes once."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for each in found:
        for other in following(each) or ():
            if other not in seen:
                seen.add(other)
                found.append(other)
    return found
