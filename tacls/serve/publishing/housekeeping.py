"""Frees what the old versions of a buffer hold, at moments when no keystroke has to wait for that."""

from tacls.serve.buffers import Buffer
from tacls.serve.server import Server
from tacls.serve.workers import Lane

_MOST_VERSIONS = 3


class Housekeeper:
    def __init__(self, server: Server, buffer: Buffer) -> None:
        self._server = server
        self._buffer = buffer

    async def free_old_versions(self) -> None:
        await self._server.workers.run(Lane.ANALYSIS, self._buffer.release)

    def after_first_result(self, is_opening: bool) -> None:
        """Steady typing cancels every later step, so here old versions are freed in a way that is not cancelled."""
        if self._buffer.versions_held > _MOST_VERSIONS:
            self._server.workers.start(Lane.ANALYSIS, self._buffer.release)
        self._server.collector.after_work(grew_for_good=is_opening)

    def after_analysis(self, is_opening: bool) -> None:
        self._server.collector.after_work(grew_for_good=is_opening)
