"""Lets a long computation give way when its result is no longer wanted."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import TypeVar

T = TypeVar("T")
_BATCH = 256


class Cancelled(BaseException):
    """Not an `Exception`, so that code which contains faults lets it through."""


class _Current(threading.local):
    signal: threading.Event | None = None


_current = _Current()


@contextmanager
def cancelled_by(signal: threading.Event) -> Iterator[None]:
    """Inside this block, `checkpoint` raises on this thread once `signal` is set."""
    outer, _current.signal = _current.signal, signal
    try:
        yield
    finally:
        _current.signal = outer


def checkpoint() -> None:
    signal = _current.signal
    if signal is not None and signal.is_set():
        raise Cancelled


def interruptible(items: Iterable[T]) -> Iterator[T]:
    """The same items, with a checkpoint now and then. It is for loops over all of a function's instructions."""
    return chain.from_iterable(_batches(iter(items)))


def _batches(items: Iterator[T]) -> Iterator[list[T]]:
    while batch := list(islice(items, _BATCH)):
        checkpoint()
        yield batch
