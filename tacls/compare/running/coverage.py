"""Counts how often a run enters each block, and how often each test is true."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from tacls.represent.interpreter.probes import Probe
from tacls.represent.ir.program import Function


class Point(NamedTuple):
    """A block, or one way out of the test at its end."""

    function: str
    block: int
    way: bool | None = None


class Coverage(Probe):
    def __init__(self) -> None:
        self._counters: dict[Point, int] = {}
        self._counts: list[int] = []
        self._reached: set[int] = set()  # counters, by the runs that count
        self._failed: set[int] = set()  # those of tests that were false in such a run
        self._tests: list[tuple[int, int]] = []  # the counters of a block, and of its test

    def names(self) -> Mapping[str, Any]:
        return {"counts": self._counts}

    def _count(self, point: Point) -> list[str]:
        self._counters[point] = len(self._counts)
        self._counts.append(0)
        return [f"counts[{self._counters[point]}] += 1"]

    def on_block(self, function: Function, block: int) -> list[str]:
        return self._count(Point(function.name, block))

    def on_true_branch(self, function: Function, block: int) -> list[str]:
        self._tests.append((self._counters[Point(function.name, block)], len(self._counts)))
        return self._count(Point(function.name, block, True))

    @property
    def size(self) -> int:
        return len(self._counts)

    def reset(self) -> None:
        self._counts[:] = [0] * len(self._counts)

    def features(self) -> set[tuple[int, int]]:
        """What sets the last run apart. Counts are rounded, so that one more iteration is seldom news."""
        counts = self._counts
        found = {(counter, count.bit_length()) for counter, count in enumerate(counts) if count}
        return found | {(test, 0) for block, test in self._tests if counts[block] > counts[test]}

    def was_passed(self, point: Point) -> bool:
        """By the last run."""
        block = self._counts[self._counters[point._replace(way=None)]]
        if point.way is None:
            return bool(block)
        true = self._counts[self._counters[point._replace(way=True)]]
        return bool(true if point.way else block - true)

    def keep(self, features: set[tuple[int, int]]) -> None:
        """For a run that counts."""
        for counter, size in features:
            (self._reached if size else self._failed).add(counter)

    def is_news(self, features: set[tuple[int, int]]) -> bool:
        """Whether no run that counts has been everywhere that this one was."""
        return any(counter not in (self._reached if size else self._failed) for counter, size in features)

    def reached(self) -> list[Point]:
        return [point for point, counter in self._counters.items() if counter in self._reached]

    def missed(self) -> list[Point]:
        points = [point for point, counter in self._counters.items() if counter not in self._reached]
        tests = (point for point, counter in self._counters.items() if point.way and counter not in self._failed)
        return points + [test._replace(way=False) for test in tests]
