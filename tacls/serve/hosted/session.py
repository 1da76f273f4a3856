"""A server that its host runs a turn at a time."""

import asyncio
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeVar

from tacls.serve.application import create_server
from tacls.serve.buffers import Buffer
from tacls.serve.transport import Transport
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
    """Workers without threads. Jobs wait in line, and one that runs lets the server listen at its checkpoints."""

    def __init__(self, listen: Callable[[], object], is_parsing: Callable[[], bool]) -> None:
        """`listen` handles the editor's new messages, which may add jobs or cancel the one that is running."""
        self._listen = listen
        self._is_parsing = is_parsing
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
        # A job that overtook a parse would wait for its lock for ever, since there is only one thread.
        if time.monotonic() > self._listen_at and not self._is_parsing():
            self._listen()
            while job := self._next_to_overtake():
                self._waiting.remove(job)
                self._run(job)
                self._listen()
            self._listen_at = time.monotonic() + _DEAF_FOR

    def _next_to_overtake(self) -> _Job | None:
        """A slow job must not hold up a hover."""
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


class SteppedLoop(asyncio.BaseEventLoop):
    """An event loop that never waits. Its owner runs it, and does the waiting."""

    def __init__(self) -> None:
        super().__init__()
        self._selector = self
        self._idle_for: float | None = None

    def run_until_idle(self) -> float | None:
        """Gives the seconds until its next timer, if it has one."""
        self.run_forever()
        return self._idle_for

    # What BaseEventLoop asks of a subclass. There are no sockets to select among, and no other thread to wake it.

    def select(self, timeout: float | None) -> list[object]:
        if timeout != 0:
            self._idle_for = timeout
            self.stop()
        return []

    def _process_events(self, events: list[object]) -> None:
        pass

    def _write_to_self(self) -> None:
        pass


class Host(Transport, Protocol):
    def take(self) -> bytes | None:
        """A message that has arrived, if there is one. An empty one says that there will be no more."""

    def gather(self) -> None:
        """Let messages arrive in the middle of a turn, if that can be done."""


class Session:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._inbox: asyncio.Queue[bytes | None] = asyncio.Queue()
        self._loop = SteppedLoop()
        self._buffers: dict[str, Buffer] = {}
        self._jobs = Jobs(self._listen_during_job, self._is_parsing)
        self._serving = self._loop.create_task(self._serve())

    def turn(self) -> float | None:
        """Handles what has arrived, and does one job. Gives the seconds until there is more to do, messages aside."""
        idle_for = self._listen()
        if self._jobs.are_waiting:
            self._jobs.run_next()
            idle_for = self._listen()
        if self._serving.done():
            self._serving.result()  # a fault must reach the host
        return 0 if self._jobs.are_waiting else idle_for

    async def _serve(self) -> None:
        server = create_server(self._host, self._jobs)
        self._buffers = server.buffers
        await server.serve(self._inbox.get)
        self._host.end(server.protocol.exit_status)

    def _is_parsing(self) -> bool:
        return any(buffer.parsing.locked() for buffer in self._buffers.values())

    def _listen(self) -> float | None:
        while (message := self._host.take()) is not None:
            self._inbox.put_nowait(message or None)
        return self._loop.run_until_idle()

    def _listen_during_job(self) -> None:
        self._host.gather()
        self._listen()
