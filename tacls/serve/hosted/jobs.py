"""Workers without threads. Jobs wait in line, and one that runs lets the server listen at its checkpoints."""

import asyncio
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from tacls.serve.workers import Lane, Workers
from tacls.support.cancel import Cancelled

T = TypeVar("T")
_DEAF_FOR = 0.005  # seconds
_SLOW = 0.25  # seconds


class _Job(NamedTuple):
    lane: Lane
    work: Callable[[], Any]
    future: asyncio.Future[Any]


class Jobs(Workers):
    def __init__(self, listen: Callable[[], object]) -> None:
        """`listen` handles the editor's new messages, which may add jobs or cancel the one that is running."""
        self._listen = listen
        self._waiting: deque[_Job] = deque()
        self._running: list[tuple[_Job, float]] = []  # with the time when it began
        self._listen_at = 0.0

    def start(self, lane: Lane, work: Callable[[], T]) -> asyncio.Future[T]:
        future: asyncio.Future[T] = asyncio.get_running_loop().create_future()
        self._waiting.append(_Job(lane, work, future))
        return future

    @property
    def are_waiting(self) -> bool:
        return bool(self._waiting)

    def run_next(self) -> None:
        """Call this between turns of the event loop."""
        self._run(self._waiting.popleft())

    def _run(self, job: _Job) -> None:
        if job.future.cancelled():
            return
        self._running.append((job, time.monotonic()))
        self._listen_at = time.monotonic() + _DEAF_FOR
        try:
            result = job.work()
        except (Exception, Cancelled) as error:
            if not job.future.cancelled():
                job.future.set_exception(error)
        else:
            if not job.future.cancelled():
                job.future.set_result(result)
        finally:
            self._running.pop()

    def _new_signal(self) -> threading.Event:
        return _Signal(self._at_checkpoint)

    def _at_checkpoint(self) -> None:
        if time.monotonic() > self._listen_at:
            self._listen()
            while job := self._next_to_overtake():
                self._waiting.remove(job)
                self._run(job)
                self._listen()
            self._listen_at = time.monotonic() + _DEAF_FOR

    def _next_to_overtake(self) -> _Job | None:
        """A slow job must not hold up a hover. The parser has no checkpoints, so its lock is free here."""
        (slow, began), *inner = self._running
        if inner or slow.future.cancelled() or time.monotonic() - began < _SLOW:
            return None
        return next((job for job in self._waiting if Lane.REQUESTS in (job.lane, slow.lane)), None)


class _Signal(threading.Event):
    """Nothing else runs that could set it, so asking it is what gives the server its chance to."""

    def __init__(self, at_checkpoint: Callable[[], None]) -> None:
        super().__init__()
        self._at_checkpoint = at_checkpoint

    def is_set(self) -> bool:
        if asyncio.events._get_running_loop():  # the checkpoint is in a message's handler, and not in the job
            return False
        self._at_checkpoint()
        return super().is_set()
