"""Decides when a buffer is analysed."""

import asyncio
import time
from collections.abc import Awaitable, Callable

_SHORTEST_WAIT = 0.003  # seconds
_LONGEST_WAIT = 0.15


class Schedule:
    """At most one analysis runs. It starts at once, unless edits come faster than their results."""

    def __init__(self, analyse: Callable[[], Awaitable[None]]) -> None:
        self._analyse = analyse
        self._task: asyncio.Future[None] | None = None
        self._is_behind = False  # an edit has had no result yet
        self._started = 0.0
        self._cost = 0.0  # seconds that the last warnings took

    def stop(self) -> None:
        if self._task:
            self._task.cancel()

    def restart(self) -> None:
        self.stop()
        wait = min(_SHORTEST_WAIT + self._cost / 2, _LONGEST_WAIT) if self._is_behind else 0
        self._is_behind = True
        self._task = asyncio.ensure_future(self._after(wait))

    async def _after(self, wait: float) -> None:
        if wait:
            await asyncio.sleep(wait)
        self._started = time.perf_counter()
        await self._analyse()

    def caught_up(self) -> None:
        """The editor has its first result for the last edit."""
        self._is_behind = False
        self._cost = time.perf_counter() - self._started

    async def pause(self) -> None:
        """The next keystroke is likeliest just after a result, and would have to wait for whatever is running."""
        await asyncio.sleep(min(self._cost / 2, _LONGEST_WAIT))
