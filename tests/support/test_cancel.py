import threading

import pytest

from tacls.support.cancel import Cancelled, cancelled_by, interruptible


@pytest.mark.parametrize("count", [0, 1, 256, 1_000])
def test_an_interruptible_loop_sees_every_item_in_order(count):
    with cancelled_by(threading.Event()):
        assert list(interruptible(range(count))) == list(range(count))


def test_an_interruptible_loop_stops_soon_after_it_is_cancelled():
    signal, seen = threading.Event(), []
    with cancelled_by(signal), pytest.raises(Cancelled):
        for item in interruptible(range(100_000)):
            seen.append(item)
            if item == 1_000:
                signal.set()
    assert 1_000 < len(seen) < 1_500
