"""Serves an editor that has started tacls as a process, over standard input and output."""

import asyncio
import os
import re
import sys
import threading
import time
from typing import NoReturn

from pygls.uris import to_fs_path

from tacls.serve.transport import Transport

_LENGTH = re.compile(rb"Content-Length: (\d+)\r\n")
_WATCH_INTERVAL = 0.5  # seconds


class Stdio(Transport):
    def __init__(self) -> None:
        # A stray print must not get among the messages, so it goes to standard error from here on.
        self._output = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    async def receive(self) -> bytes | None:
        return await asyncio.to_thread(_next_message)

    def send(self, message: bytes) -> None:
        try:
            self._output.write(b"Content-Length: %d\r\n\r\n%s" % (len(message), message))
            self._output.flush()
        except OSError:  # the editor has gone
            self.end(1)

    def end(self, status: int) -> NoReturn:
        """At once: a thread may be deep in an analysis, or waiting for standard input."""
        sys.stderr.flush()
        os._exit(status)

    def path_of(self, uri: str) -> str | None:
        return to_fs_path(uri)

    def end_with_editor(self, process: int) -> None:
        # An editor in another container cannot be seen. On Windows, only the closing pipe tells.
        if os.name == "posix" and _is_alive(process):
            threading.Thread(target=self._watch, args=(process,), daemon=True).start()

    def _watch(self, editor: int) -> None:
        is_parent = os.getppid() == editor
        while os.getppid() == editor if is_parent else _is_alive(editor):
            time.sleep(_WATCH_INTERVAL)
        self.end(1)


def _next_message() -> bytes | None:
    """It follows its headers and an empty line."""
    length = 0
    while line := sys.stdin.buffer.readline():
        if match := _LENGTH.fullmatch(line):
            length = length or int(match[1])
        elif length and not line.strip():
            return sys.stdin.buffer.read(length) or None
    return None


def _is_alive(process: int) -> bool:
    try:
        os.kill(process, 0)
    except PermissionError:
        return True
    except (OSError, OverflowError):
        return False
    return True
