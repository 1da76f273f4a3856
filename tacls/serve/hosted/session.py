"""A server that its host runs a turn at a time."""

import asyncio
from typing import Protocol

from tacls.serve.application import create_server
from tacls.serve.hosted.jobs import Jobs
from tacls.serve.hosted.loop import SteppedLoop
from tacls.serve.transport import Transport


class Host(Protocol):
    """Its last four methods are those of a `Transport`."""

    def take(self) -> bytes | None:
        """A message that has arrived, if there is one. An empty one says that there will be no more."""

    def gather(self) -> None:
        """Let messages arrive in the middle of a turn, if that can be done."""

    def send(self, message: bytes) -> None: ...

    def end(self, status: int) -> None: ...

    def end_with_editor(self, process: int) -> None: ...

    def path_of(self, uri: str) -> str | None: ...


class Session(Transport):
    def __init__(self, host: Host) -> None:
        self._host = host
        self._inbox: asyncio.Queue[bytes | None] = asyncio.Queue()
        self._loop = SteppedLoop()
        self._jobs = Jobs(self._listen_during_job)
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
        server = create_server(self, self._jobs)
        await server.serve()
        self.end(server.protocol.exit_status)

    def _listen(self) -> float | None:
        while (message := self._host.take()) is not None:
            self._inbox.put_nowait(message or None)
        return self._loop.run_until_idle()

    def _listen_during_job(self) -> None:
        self._host.gather()
        self._listen()

    async def receive(self) -> bytes | None:
        return await self._inbox.get()

    def send(self, message: bytes) -> None:
        self._host.send(message)

    def end(self, status: int) -> None:
        self._host.end(status)

    def end_with_editor(self, process: int) -> None:
        self._host.end_with_editor(process)

    def path_of(self, uri: str) -> str | None:
        return self._host.path_of(uri)
