"""Compares random C programs with gcc: run as written, after `opt`, after `--fix`, and after `lower`.

python -m benchmarks.against_gcc [--programs 20000] [--first 0]
"""

import argparse
import logging
import tempfile
import traceback
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial

from tests.helpers.behaviour import Raising, inputs
from tests.helpers.gcc import BRIEF_HEADERS, Gcc
from tests.helpers.programs import is_sysy, random_c

# gcc 12 turns `0.0 - i` into `-i`, which gives -0.0 where IEEE 754 gives 0.0. This flag stops that.
KEEPS_SIGN_OF_ZERO = "-frounding-math"


@cache
def compiler(folder: str, *flags: str) -> Gcc:
    """One for each process."""
    logging.getLogger("tacls").handlers = [Raising()]
    return Gcc(tempfile.mkdtemp(dir=folder), BRIEF_HEADERS, flags)


def difference(folder: str, seed: int, *flags: str) -> str:
    try:
        compiler(folder, *flags).check(random_c(seed), " ".join(inputs(seed)), is_sysy(seed))
    except Exception:
        return f"=== seed {seed}\n{traceback.format_exc(limit=-4)}"
    return ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programs", type=int, default=20_000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    seeds, failures, zeros = range(options.first, options.first + options.programs), 0, 0
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(options.jobs) as pool:
        for seed, story in zip(seeds, pool.map(partial(difference, folder), seeds, chunksize=10), strict=True):
            if story and difference(folder, seed, KEEPS_SIGN_OF_ZERO):
                failures += 1
                print(story, flush=True)
            elif story:
                zeros += 1
    print(f"{len(seeds):,} programs: {failures} differ from gcc, and {zeros} more agree only with {KEEPS_SIGN_OF_ZERO}")
    return bool(failures)


if __name__ == "__main__":
    raise SystemExit(main())
