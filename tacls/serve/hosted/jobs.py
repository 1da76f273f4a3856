"""Workers without threads. Jobs wait in line, and one that runs lets the server listen at its checkpoints."""

import asyncio
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any, TypeVar

from tacls.serve.workers import Lane, Workers
from tacls.support.cancel import Cancelled

T = TypeVar("T")
_DEAF_FOR = 0.015  # seconds


class Jobs(Workers):
    def __init__(self, listen: Callable[[], object]) -> None:
        """`listen` handles the editor's new messages, which may cancel the job that is running."""
        self._listen = listen
        self._lines: dict[Lane, deque[tuple[asyncio.Future[Any], Callable[[], Any]]]] = {
            Lane.REQUESTS: deque(),  # first, since somebody is waiting for these
            Lane.ANALYSIS: deque(),
        }
        self._listen_at = 0.0

    def start(self, lane: Lane, work: Callable[[], T]) -> "asyncio.Future[T]":
        future: asyncio.Future[T] = asyncio.get_running_loop().create_future()
        self._lines[lane].append((future, work))
        return future

    @property
    def are_waiting(self) -> bool:
        return any(self._lines.values())

    def run_next(self) -> None:
        """Call this between turns of the event loop."""
        future, work = next(filter(None, self._lines.values())).popleft()
        if future.cancelled():
            return
        self._listen_at = time.monotonic() + _DEAF_FOR
        try:
            result = work()
        except (Exception, Cancelled) as error:
            if not future.cancelled():
                future.set_exception(error)
        else:
            if not future.cancelled():
                future.set_result(result)

    def _new_signal(self) -> threading.Event:
        return _Signal(self._listen_if_due)

    def _listen_if_due(self) -> None:
        if time.monotonic() > self._listen_at:
            self._listen()
            self._listen_at = time.monotonic() + _DEAF_FOR


class _Signal(threading.Event):
    """Nothing else runs that could set it, so asking it is what gives the server its chance to."""

    def __init__(self, listen: Callable[[], None]) -> None:
        super().__init__()
        self._listen = listen

    def is_set(self) -> bool:
        if asyncio.events._get_running_loop():  # the checkpoint is in a message's handler, and not in the job
            return False
        self._listen()
        return super().is_set()
