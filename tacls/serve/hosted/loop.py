"""An event loop that never waits. Its owner runs it, and does the waiting."""

import asyncio


class SteppedLoop(asyncio.BaseEventLoop):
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
