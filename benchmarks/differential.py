"""Optimises many random programs, and compares their runs before and after.

python -m benchmarks.differential [--programs 20000] [--first 0] [--check pipeline] [--algebra | --recursion | --ssa]
"""

import argparse
import logging
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from tests.helpers import behaviour
from tests.helpers.programs import NOTATIONS

LANGUAGES = ["tac", "tac", "bril", "toy"]


def attempt(job: tuple[str, str, int]) -> tuple[int, set[str], str]:
    check, language, seed = job
    logging.getLogger("tacls").handlers = [behaviour.Raising()]
    try:
        baseline = getattr(behaviour, f"check_{check}")(language, seed)
        return len(baseline.runs), baseline.passes_used, ""
    except Exception:
        return 0, set(), f"=== {check}, {language}, seed {seed}\n{traceback.format_exc(limit=-4)}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programs", type=int, default=20_000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--check", choices=["pipeline", "runs", "passes", "calls", "actions"], default="pipeline")
    parser.add_argument("--algebra", action="store_true", help="programs that are mostly sums, products and copies")
    parser.add_argument("--recursion", action="store_true", help="several functions, with recursion and globals")
    parser.add_argument("--ssa", action="store_true", help="the programs in SSA form")
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    languages = [f"algebra in {language}" for language in LANGUAGES] if options.algebra else LANGUAGES
    languages = [f"recursion in {notation}" for notation in NOTATIONS] if options.recursion else languages
    languages = [f"ssa of {language}" for language in languages] if options.ssa else languages
    seeds = range(options.first, options.first + options.programs)
    jobs = [(options.check, languages[seed % len(languages)], seed) for seed in seeds]
    changed_by = Counter[str]()
    runs = failures = 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for count, passes, failure in pool.map(attempt, jobs, chunksize=10):
            runs, failures = runs + count, failures + bool(failure)
            changed_by.update(passes)
            if failure:
                print(failure, flush=True)
    print(f"{len(jobs):,} programs, {runs:,} runs without a fault compared, {failures} failures")
    if changed_by:
        print("Programs that each pass changed:", ", ".join(f"{name} {n:,}" for name, n in changed_by.most_common()))
    return bool(failures)


if __name__ == "__main__":
    raise SystemExit(main())
