"""Caches."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, Self, TypeVar, overload

K = TypeVar("K")
T = TypeVar("T")


class lazy(Generic[T]):
    """Like `functools.cached_property`, without the lock that Python 3.11 shares among all instances."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type) -> T: ...
    def __get__(self, instance: object, owner: type) -> "T | Self":
        if instance is None:
            return self
        value: T = instance.__dict__.setdefault(self._compute.__name__, self._compute(instance))
        return value


class Memo(dict[K, T]):
    """A dictionary that computes what it lacks."""

    def __init__(self, compute: Callable[[K], T]) -> None:
        self._compute = compute

    def __missing__(self, key: K) -> T:
        return self.setdefault(key, self._compute(key))

    def trim(self, in_use: Sequence[K]) -> None:
        """Forget everything else, once enough has piled up to be worth a sweep."""
        if len(self) > 2 * len(in_use) + 200:
            for key in self.keys() - in_use:
                self.pop(key, None)  # another thread may be trimming too
