"""The server needs neither threads nor standard input: a host can run it a turn at a time."""

import asyncio
import gc
import json
import os
import sys
import threading
import time
import weakref
from collections import deque
from unittest.mock import MagicMock

import pytest

from tacls.serve.buffers import Buffer
from tacls.serve.features import notation
from tacls.serve.hosted.session import Session
from tacls.serve.workers import Lane, Threads
from tacls.support.cancel import checkpoint
from tests.helpers.wire import CAPABILITIES, position, span

URI = "untitled:a.tac"
DOCUMENT = {"textDocument": {"uri": URI}}


class Host:
    def __init__(self):
        self.incoming, self.later, self.outgoing, self.status = deque(), [], deque(), None
        self.session = Session(self)
        self.say("initialize", {"processId": os.getpid(), "capabilities": CAPABILITIES}, id=1)
        opened = {"uri": URI, "languageId": "tac", "version": 1, "text": "x = 1\nprint y"}
        self.say("textDocument/didOpen", {"textDocument": opened})

    def take(self):
        return self.incoming.popleft() if self.incoming else None

    def gather(self):
        while self.later:
            self.say(*self.later.pop())

    def send(self, message):
        self.outgoing.append(json.loads(message))

    def end(self, status):
        self.status = status

    def end_with_editor(self, process):
        assert process == os.getpid()

    def say(self, method, params=None, **id):
        self.incoming.append(json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **id}).encode())

    def hear(self, **wanted):
        while True:
            while not self.outgoing:
                idle_for = self.session.turn()
                time.sleep(0 if self.outgoing else idle_for)
            if wanted.items() <= (message := self.outgoing.popleft()).items():
                return message


@pytest.fixture
def host(monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", lambda _: pytest.fail("a thread was started"))
    host = Host()
    yield host
    host.say("textDocument/didClose", DOCUMENT)
    host.incoming.append(b"")
    host.session.turn()
    gc.unfreeze()  # the server takes the collector over
    gc.enable()


def test_a_whole_session_without_threads_or_streams(host):
    published = host.hear(method="textDocument/publishDiagnostics")
    assert {each["code"] for each in published["params"]["diagnostics"]} == {"dead-store", "uninitialized-use"}

    # The edit arrives right behind the request, which must still be answered for the text before it.
    host.say("textDocument/hover", DOCUMENT | {"position": position(1, 1)}, id=2)
    change = {"range": span(1, 6, 1, 7), "text": "x"}
    host.say("textDocument/didChange", {"textDocument": {"uri": URI, "version": 2}, "contentChanges": [change]})
    assert "IN: `y`" in host.hear(id=2)["result"]["contents"]["value"]
    assert host.hear(method="textDocument/publishDiagnostics")["params"]["diagnostics"] == []

    host.say("textDocument/didClose", DOCUMENT)
    host.say("shutdown", id=3)
    host.say("exit")
    host.hear(id=3)
    assert host.status == 0


def test_a_message_stops_a_job_that_has_begun(host, monkeypatch):
    def endless(*arguments):
        host.later.append(("$/cancelRequest", {"id": 2}))
        deadline = time.monotonic() + 30
        while time.monotonic() < deadline:
            checkpoint()
        pytest.fail("the job was not stopped")

    monkeypatch.setattr(notation, "notation_of", endless)
    host.say("tacls/notation", DOCUMENT, id=2)
    assert host.hear(id=2)["error"]["code"] == -32800
    host.say("textDocument/hover", DOCUMENT | {"position": position(1, 1)}, id=3)
    assert "Live" in host.hear(id=3)["result"]["contents"]["value"]


def test_a_request_does_not_overtake_a_parse_whose_lock_it_needs(host, monkeypatch):
    parse, held = Buffer.parse, MagicMock()  # a real lock would hang the test where this one fails it

    def slowly(buffer, snapshot):
        monkeypatch.setattr(Buffer, "parse", parse)
        lock, buffer.parsing = buffer.parsing, held
        host.say("textDocument/hover", DOCUMENT | {"position": position(1, 1)}, id=2)
        time.sleep(0.3)
        checkpoint()
        buffer.parsing = lock
        return parse(buffer, snapshot)

    monkeypatch.setattr(Buffer, "parse", slowly)
    assert "Live" in host.hear(id=2)["result"]["contents"]["value"]
    held.__enter__.assert_not_called()


def test_garbage_is_collected_where_python_counts_no_blocks(host, monkeypatch):
    monkeypatch.setattr(sys, "getallocatedblocks", lambda: 0)
    host.hear(method="textDocument/publishDiagnostics")

    def circle():
        """A function can be watched through a weak reference."""

    circle.holds, watched = [circle, *([] for _ in range(200_000))], weakref.ref(circle)
    del circle
    assert watched()
    host.say("textDocument/didChange", {"textDocument": {"uri": URI, "version": 2}, "contentChanges": [{"text": ""}]})
    host.hear(method="textDocument/publishDiagnostics")
    assert not watched()


async def test_work_runs_in_order_unless_it_is_dropped_before_its_turn():
    workers, done, gate = Threads(), [], threading.Event()
    jobs = [workers.start(Lane.ANALYSIS, gate.wait)]
    jobs += [workers.start(Lane.ANALYSIS, lambda number=number: done.append(number)) for number in range(3)]
    jobs[2].cancel()
    await asyncio.sleep(0)  # the cancellation reaches the pool in the next turn
    gate.set()
    await jobs[-1]
    assert done == [0, 2]
    with pytest.raises(ZeroDivisionError):
        await workers.run(Lane.REQUESTS, lambda: 1 // 0)
