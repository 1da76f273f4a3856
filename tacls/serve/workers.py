"""Where the server's work runs. Nothing else in the server knows whether there are threads."""

import asyncio
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from enum import Enum, auto
from typing import TypeVar

from tacls.support.cancel import cancelled_by, checkpoint

T = TypeVar("T")


class Lane(Enum):
    ANALYSIS = auto()  # what follows an edit: one job at a time, in the order that they were started
    REQUESTS = auto()


class Workers(ABC):
    @abstractmethod
    def start(self, lane: Lane, work: Callable[[], T]) -> "asyncio.Future[T]":
        """Begins the work later. Cancelling the future before then drops it."""

    async def run(self, lane: Lane, work: Callable[[], T]) -> T:
        """Cancelling the caller also stops work that has begun, at its next checkpoint."""
        is_unwanted = self._new_signal()

        def stoppable() -> T:
            with cancelled_by(is_unwanted):
                checkpoint()
                return work()

        try:
            return await self.start(lane, stoppable)
        finally:
            is_unwanted.set()

    def _new_signal(self) -> threading.Event:
        return threading.Event()


class Threads(Workers):
    """The event loop stays free to read the editor's next message."""

    def __init__(self) -> None:
        self._pools = {
            Lane.ANALYSIS: ThreadPoolExecutor(1, "analysis"),
            Lane.REQUESTS: ThreadPoolExecutor(4, "request"),  # so that a slow request does not hold up a hover
        }

    def start(self, lane: Lane, work: Callable[[], T]) -> "asyncio.Future[T]":
        return asyncio.wrap_future(self._pools[lane].submit(work))
