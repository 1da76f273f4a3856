"""`tacls serve`: runs the language server on standard input and output."""

import asyncio
import sys
from argparse import Namespace
from contextlib import suppress

from tacls.serve.log import log_to_stderr
from tacls.serve.stdio import Stdio
from tacls.serve.workers import Threads


def execute(options: Namespace) -> int:
    transport = Stdio()
    log_to_stderr()
    # Analysis runs on another thread, and the one that answers the editor should not wait long for its turn.
    sys.setswitchinterval(0.001)

    from tacls.serve.application import create_server  # only now, so that nothing it prints gets among the messages

    server = create_server(transport, Threads())
    with suppress(KeyboardInterrupt):  # asyncio.run would wait for the thread that reads standard input
        asyncio.new_event_loop().run_until_complete(server.serve(transport.receive))
    transport.end(server.protocol.exit_status)
