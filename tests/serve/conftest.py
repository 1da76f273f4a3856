import pytest

from tests.helpers.wire import Wire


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
