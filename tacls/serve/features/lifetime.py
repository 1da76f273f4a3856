"""Starting, and ending: also when the editor dies without a word."""

import os
import sys
import threading
import time
from typing import NoReturn

from lsprotocol import types

from tacls.serve.server import Server


def leave(status: int) -> NoReturn:
    """At once: a thread may be deep in an analysis, or blocked on standard input."""
    sys.stderr.flush()
    os._exit(status)


def _is_alive(process: int) -> bool:
    try:
        os.kill(process, 0)
    except PermissionError:
        return True
    except (OSError, OverflowError):
        return False
    return True


def _watch(editor: int) -> None:
    is_parent = os.getppid() == editor
    while os.getppid() == editor if is_parent else _is_alive(editor):
        time.sleep(0.5)
    leave(1)


def register(server: Server) -> None:
    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        options = params.initialization_options
        server.options = options if isinstance(options, dict) else {}
        server.editor_settings = server.options.get("settings")
        server.collector.take_over()
        # An editor in another container cannot be seen. On Windows, only the closing pipe tells.
        if os.name == "posix" and (params.process_id or 0) > 0 and _is_alive(params.process_id or 0):
            threading.Thread(target=_watch, args=(params.process_id,), daemon=True).start()

    @server.feature(types.EXIT)
    def exit(params: None) -> None:
        leave(server.protocol.exit_status)
