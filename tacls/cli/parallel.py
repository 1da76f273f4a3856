"""Shares the work on many files among the cores."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Job = TypeVar("Job")
T = TypeVar("T")


def in_parallel(work: Callable[[Job], T], jobs: Sequence[Job], is_worthwhile: bool) -> Iterator[T]:
    """The results come in the order of the jobs."""
    if len(jobs) < 2 or not is_worthwhile or sys.platform == "emscripten":  # which has no processes
        yield from map(work, jobs)
        return
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor(min(len(jobs), os.cpu_count() or 1, 32)) as pool:
        yield from pool.map(work, jobs, chunksize=1 + len(jobs) // 200)
