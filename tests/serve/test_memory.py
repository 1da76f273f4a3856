"""When the server collects garbage. The tests move the clock themselves."""

import asyncio
import gc
import sys
from unittest.mock import Mock

import pytest

from tacls.serve.memory import Collector


@pytest.fixture
def collect(monkeypatch):
    """Stands for a full collection, in a process that never grows."""
    monkeypatch.setattr(sys, "getallocatedblocks", lambda: 1)
    monkeypatch.setattr(gc, "collect", collect := Mock())
    return collect


async def let_pass(seconds):
    loop = asyncio.get_running_loop()
    later = loop.time() + seconds
    loop.time = lambda: later
    for _ in range(2):  # a timer that is due runs behind the tasks that are ready
        await asyncio.sleep(0)


async def test_closing_many_files_costs_one_collection(collect):
    collector = Collector()
    for _ in range(50):
        collector.after_close()
        await let_pass(0.1)
    assert collect.call_count == 0
    await let_pass(60)
    assert collect.call_count == 1


async def test_a_closed_file_is_freed_once_the_typing_pauses(collect):
    collector = Collector()
    collector.after_close()
    for _ in range(10):
        await let_pass(1)
        collector.after_work()
    assert collect.call_count == 0
    await let_pass(60)
    assert collect.call_count == 1

    collector.after_work()
    await let_pass(60)
    assert collect.call_count == 1
