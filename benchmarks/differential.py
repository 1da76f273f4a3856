"""Optimises many random programs, and compares their runs before and after.

python -m benchmarks.differential [--programs 20000] [--first 0] [--check pipeline|passes|actions]
"""

import argparse
import logging
import traceback
from concurrent.futures import ProcessPoolExecutor

from tests.helpers import behaviour

LANGUAGES = ["tac", "tac", "bril", "toy"]


def attempt(job: tuple[str, int]) -> tuple[int, str]:
    check, seed = job
    language = LANGUAGES[seed % len(LANGUAGES)]
    logging.getLogger("tacls").handlers = [behaviour.Raising()]
    try:
        return len(getattr(behaviour, f"check_{check}")(language, seed).runs), ""
    except Exception:
        return 0, f"=== {check}, {language}, seed {seed}\n{traceback.format_exc(limit=-4)}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programs", type=int, default=20_000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--check", choices=["pipeline", "passes", "actions"], default="pipeline")
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    jobs = [(options.check, seed) for seed in range(options.first, options.first + options.programs)]
    runs = failures = 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for count, failure in pool.map(attempt, jobs, chunksize=10):
            runs, failures = runs + count, failures + bool(failure)
            if failure:
                print(failure, flush=True)
    print(f"{len(jobs):,} programs, {runs:,} runs without a fault compared, {failures} failures")
    return bool(failures)


if __name__ == "__main__":
    raise SystemExit(main())
