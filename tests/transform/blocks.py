"""Exercises on one line: "r: t = a + b; r = t - a" is that block, with r as its only output."""

import re

from tests.helpers.behaviour import Baseline, optimized
from tests.helpers.fixtures import document

_INPUTS = "abcdkmnxy"


def block_after(exercise, passes=None):
    """The optimised block, without spaces around operators. It must print what it did, on every input tried."""
    outputs, _, block = exercise.partition(": ")
    reads = [f"read {name}" for name in _INPUTS]
    runnable = document("\n".join([*reads, *block.split("; "), f"print {outputs}"]))
    baseline, names = Baseline(runnable), passes and passes.split(",")
    assert baseline.runs
    baseline.check(optimized(runnable, names), exercise, no_slower=passes is None)
    fragment = document("\n".join([f"# outputs: {outputs}", *block.split("; ")]))
    lines = optimized(fragment, names).source.text.splitlines()[1:]
    return "; ".join(re.sub(r" ?([-=+*/^&|]) ?", r"\1", line.strip()) for line in lines)


def assert_unchanged(exercise, passes):
    assert block_after(exercise, passes) == exercise.partition(": ")[2]
