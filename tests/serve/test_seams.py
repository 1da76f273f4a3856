"""The server needs neither threads nor standard input: it takes any transport, and any workers."""

import asyncio
import gc
import json
import os
import threading

import pytest

from tacls.serve.application import create_server
from tacls.serve.transport import Transport
from tacls.serve.workers import EventLoopTurns, Lane, Threads
from tests.helpers.wire import CAPABILITIES, position, span

URI = "untitled:a.tac"


class Queues(Transport):
    def __init__(self):
        self.incoming, self.outgoing, self.status = asyncio.Queue(), asyncio.Queue(), None

    async def receive(self):
        return await self.incoming.get()

    def send(self, message):
        self.outgoing.put_nowait(json.loads(message))

    def end(self, status):
        self.status = status
        self.incoming.put_nowait(None)

    def say(self, method, params=None, **id):
        self.incoming.put_nowait(json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **id}).encode())

    async def hear(self, **wanted):
        while not wanted.items() <= (message := await asyncio.wait_for(self.outgoing.get(), 60)).items():
            pass
        return message


@pytest.fixture
def no_threads(monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", lambda _: pytest.fail("a thread was started"))
    yield
    gc.unfreeze()  # the server takes the collector over
    gc.enable()


async def test_a_whole_session_without_threads_or_streams(no_threads):
    editor, document = Queues(), {"textDocument": {"uri": URI}}
    serving = asyncio.ensure_future(create_server(editor, EventLoopTurns()).serve())
    editor.say("initialize", {"processId": os.getpid(), "capabilities": CAPABILITIES}, id=1)
    opened = {"uri": URI, "languageId": "tac", "version": 1, "text": "x = 1\nprint y"}
    editor.say("textDocument/didOpen", {"textDocument": opened})
    published = await editor.hear(method="textDocument/publishDiagnostics")
    assert {each["code"] for each in published["params"]["diagnostics"]} == {"dead-store", "uninitialized-use"}

    # The edit arrives right behind the request, which must still be answered for the text before it.
    editor.say("textDocument/hover", document | {"position": position(1, 1)}, id=2)
    change = {"range": span(1, 6, 1, 7), "text": "x"}
    editor.say("textDocument/didChange", {"textDocument": {"uri": URI, "version": 2}, "contentChanges": [change]})
    assert "| Live | `y` |" in (await editor.hear(id=2))["result"]["contents"]["value"]
    assert (await editor.hear(method="textDocument/publishDiagnostics"))["params"]["diagnostics"] == []

    editor.say("shutdown", id=3)
    editor.say("exit")
    await asyncio.wait_for(serving, 60)
    assert editor.status == 0


@pytest.mark.parametrize("kind", [Threads, EventLoopTurns])
async def test_work_runs_in_order_unless_it_is_dropped_before_its_turn(kind):
    workers, done, gate = kind(), [], threading.Event()
    jobs = [workers.start(Lane.ANALYSIS, gate.wait)]
    jobs += [workers.start(Lane.ANALYSIS, lambda number=number: done.append(number)) for number in range(3)]
    jobs[2].cancel()
    if kind is Threads:
        await asyncio.sleep(0)  # the cancellation reaches the pool in the next turn
    gate.set()
    await jobs[-1]
    assert done == [0, 2]
    with pytest.raises(ZeroDivisionError):
        await workers.run(Lane.REQUESTS, lambda: 1 // 0)
