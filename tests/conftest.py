import gc
import logging

import pytest
from hypothesis import HealthCheck, settings

from tacls.read.languages import PARSING_FRAMES
from tacls.support import limits
from tacls.support.audience import set_audience
from tests.helpers.behaviour import Raising

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
limits.allow_recursion(PARSING_FRAMES)  # as parsing will; hypothesis warns if it happens under it


def pytest_collection_finish():
    """With Python's own thresholds, a sixth of the tests' time goes into looking for garbage."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)


@pytest.fixture(autouse=True)
def z3_has_time_enough(monkeypatch):
    """So that only its own count of work limits it, however busy the machine is."""
    monkeypatch.setattr("tacls.compare.proving.prover.WORK_A_MILLISECOND", 50)


@pytest.fixture(autouse=True)
def faults_fail_the_test(monkeypatch):
    monkeypatch.setattr(logging.getLogger("tacls"), "handlers", [Raising()])


@pytest.fixture(autouse=True)
def messages_start_as_for_the_command_line():
    """A server or a command that an earlier test ran in this process may have changed that."""
    set_audience(in_editor=False)
