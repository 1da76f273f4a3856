"""Keeps the garbage collector away from keystrokes.

A full collection of a large file's analyses takes longer than reanalysing it. Old versions are freed by
reference counts instead, and the collector runs only once memory has grown, and if possible in a pause.
"""

import asyncio
import gc
import sys

_PAUSE = 3.0  # seconds
_SLACK = 50_000  # blocks
_BLOCKS_PER_CONTAINER = 2


class Collector:
    def __init__(self) -> None:
        self._baseline = self._fixed = 0
        self._survivors = 0
        self._holds_closed_files = False
        self._timer: asyncio.TimerHandle | None = None

    def take_over(self) -> None:
        gc.disable()
        gc.freeze()  # the libraries are never garbage
        self._baseline = self._fixed = self._blocks()

    def after_work(self, grew_for_good: bool = False) -> None:
        """`grew_for_good` says that the growth is a newly opened file, and not garbage."""
        blocks = self._blocks()
        if grew_for_good:
            self._baseline = max(self._baseline, blocks)
        grown, held = blocks - self._baseline, self._baseline - self._fixed
        self._cancel_timer()
        if grown > 2 * held + 4 * _SLACK:
            self._collect()
        elif grown > held // 2 + _SLACK or self._holds_closed_files:
            self._collect_after_pause()

    def after_close(self) -> None:
        """One collection frees all the files that are closed before the next pause."""
        self._holds_closed_files = True
        self._collect_after_pause()

    def _collect_after_pause(self) -> None:
        self._cancel_timer()
        self._timer = asyncio.get_running_loop().call_later(_PAUSE, self._collect)

    def _cancel_timer(self) -> None:
        if self._timer:
            self._timer.cancel()

    def _collect(self) -> None:
        gc.collect()
        self._holds_closed_files = False
        self._survivors = 0 if sys.getallocatedblocks() else len(gc.get_objects())
        self._baseline = self._blocks()

    def _blocks(self) -> int:
        """Under WebAssembly, Python counts no blocks. It does count the containers made since the last collection."""
        return sys.getallocatedblocks() or _BLOCKS_PER_CONTAINER * (self._survivors + gc.get_count()[0])
