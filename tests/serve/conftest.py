import os
import shlex
import sys
from pathlib import Path

import pytest

from tests.helpers.wire import WASM_SERVER, Wire


@pytest.fixture(scope="session")
def shared_server():
    with Wire() as wire:
        yield wire.start(initializationOptions={"flowGraphCommand": True})


@pytest.fixture
def wire(shared_server):
    """A started server. A test that changes its state for good starts its own."""
    yield shared_server
    for uri in shared_server.versions:
        shared_server.notify("textDocument/didClose", {"textDocument": {"uri": uri}})
    shared_server.request("tacls/catalog")
    shared_server.versions.clear()
    shared_server.seen.clear()
    assert shared_server.logged() == ""


@pytest.fixture
def editor_environment(tmp_path):
    """In which an editor finds the server under test as `tacls`."""
    if WASM_SERVER:
        (tmp_path / "tacls").write_text(f'#!/bin/sh\nexec node {shlex.quote(WASM_SERVER)} "$@"\n')
        (tmp_path / "tacls").chmod(0o755)
    folders = (str(tmp_path), str(Path(sys.executable).parent), os.environ["PATH"])
    return {"PATH": os.pathsep.join(folders), "HOME": str(tmp_path), "LANG": "C.UTF-8"}
