"""What JavaScript calls in Python. runtime.ts has the same interface from its side."""

import asyncio
import gc
import marshal
import os
import pkgutil
import sys
import zipfile
from collections.abc import Callable, Iterable
from typing import Any

import generated_code
from pyodide.ffi import can_run_sync, run_sync


def prepare() -> None:
    """lark wants its tables in a real folder, and would take seconds to make them again."""
    with zipfile.ZipFile(os.path.dirname(__file__)) as archive:
        archive.extractall("/", [name for name in archive.namelist() if name.endswith(".tables")])


def _leave_pyodides_loop() -> None:
    """Pyodide declares its loop to be running at every entry. The server has one that can listen during a job."""
    asyncio.events._set_running_loop(None)


class _Host:
    """A `ServerHost` of JavaScript's, in Python's types."""

    def __init__(self, host: Any) -> None:
        self._host = host
        self.end = host.end
        self.end_with_editor = host.endWithEditor

    def take(self) -> bytes | None:
        message = self._host.take()
        return None if message is None else message.to_bytes()

    def gather(self) -> None:
        if can_run_sync():  # only in a turn that the host has made ready for this
            run_sync(self._host.gather())
            _leave_pyodides_loop()

    def send(self, message: bytes) -> None:
        self._host.send(message.decode())

    def path_of(self, uri: str) -> str | None:
        path: str | None = self._host.pathOf(uri)
        return path


def serve(host: Any) -> Callable[[], float | None]:
    gc.disable()  # the imports make no garbage, and the server has its own times for collecting
    generated_code.import_lsprotocol(marshal.loads(pkgutil.get_data(__name__, generated_code.FILE_NAME) or b""))

    from tacls.serve.hosted.session import Session
    from tacls.serve.log import log_to_stderr

    log_to_stderr()
    session = Session(_Host(host))
    default = frames = sys.getrecursionlimit()

    def turn() -> float | None:
        """Pyodide gives a turn that can be suspended only the default room for recursion, whatever the limit says."""
        nonlocal frames
        _leave_pyodides_loop()
        sys.setrecursionlimit(frames)
        idle_for = session.turn()
        frames = sys.getrecursionlimit()
        sys.setrecursionlimit(default)
        return idle_for

    return turn


def command(arguments: Iterable[str]) -> int:
    from tacls.cli import main

    # Input that one command has left unread is not for the next.
    sys.stdin = open(0, encoding="utf-8", closefd=False)  # noqa: SIM115
    try:
        return main(list(arguments))
    except SystemExit as stop:  # argparse, after its help or a complaint
        return int(stop.code or 0)
