"""The language server. It is the only package that knows LSP; each feature is a module."""

import logging
import os
import sys


def serve() -> int:
    # A stray print must not enter the protocol stream.
    stream = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    logging.basicConfig(stream=sys.stderr, level=logging.WARNING, format="%(levelname)s %(name)s: %(message)s")
    logging.getLogger("pygls").setLevel(logging.CRITICAL)  # what it would log is answered or logged here
    # Analysis runs on another thread, and the one that answers the editor should not wait long for its turn.
    sys.setswitchinterval(0.001)

    from tacls.serve.application import create_server
    from tacls.serve.features.lifetime import leave

    server = create_server()
    server.start_io(sys.stdin.buffer, stream)
    leave(server.protocol.exit_status)
