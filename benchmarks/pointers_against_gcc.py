"""Compares random C programs that have pointers, structs and all the integer types with gcc, and counts false warnings.

python -m benchmarks.pointers_against_gcc [--programs 20000] [--seed 0] [--stages run,check,opt,fix,lower] [--keep DIR]
python -m benchmarks.pointers_against_gcc --show SEED

With --keep, the programs that fail are saved there, and the same command goes on from where it was stopped.
The stage `sanitize` tests the programs themselves, with clang's sanitizers.
"""

import argparse
import gc
import json
import logging
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from tests.helpers.batches import STAGES, Failure, tried
from tests.helpers.behaviour import Raising
from tests.helpers.programs.pointers import random_pointers
from tests.helpers.sanitizers import expected_of

BATCH = 50  # programs for each run of gcc


def report(seed: int, text: str, failure: Failure, folder: Path | None) -> None:
    print(f"seed {seed}: {failure.stage}: {failure.details}", flush=True)
    if folder:
        (folder / f"{seed}.c").write_text(text)
        if failure.changed:
            (folder / f"{seed}.{failure.stage}.txt").write_text(failure.changed)


def counted(options: argparse.Namespace, seeds: range) -> Counter[str]:
    logging.getLogger("tacls").handlers = [Raising()]
    gc.set_threshold(50_000)
    stages = [stage for stage in options.stages if stage in STAGES]
    counts = Counter(programs=len(seeds))
    for seed, trial in zip(seeds, tried(map(random_pointers, seeds), stages, options.interpret), strict=True):
        if "sanitize" in options.stages and ((expected := expected_of(trial.text)).flaw or expected.leaks):
            trial.failures.append(Failure("sanitize", expected.flaw or "it leaks"))
        counts.update(f"changed by {stage}" for stage in trial.rewritten)
        counts.update({f"FAILED {failure.stage}" for failure in trial.failures})
        counts["agree"] += not trial.failures
        for failure in trial.failures:
            report(seed, trial.text, failure, options.keep)
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--programs", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=0, help="the first")
    parser.add_argument("--stages", type=lambda words: words.split(","), default=list(STAGES))
    parser.add_argument("--interpret", action="store_true", help="also run in tacls what opt and fix write")
    parser.add_argument("--keep", type=Path, help="a folder for progress and failures; use a new one for new code")
    parser.add_argument("--show", type=int, metavar="SEED", help="only print that program")
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    if options.show is not None:
        print(random_pointers(options.show), end="")
        return 0
    if not set(options.stages) <= {*STAGES, "sanitize"}:
        parser.error(f"--stages takes any of {','.join(STAGES)},sanitize")
    done, progress = {}, None
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
        progress = options.keep / f"{'-'.join(options.stages + ['interpret'] * options.interpret)}.jsonl"
        progress.touch()
        done = dict(map(json.loads, progress.read_text().splitlines()))
    seeds, start = range(options.seed, options.seed + options.programs), time.monotonic()
    batches = [seeds[first : first + BATCH] for first in range(0, len(seeds), BATCH)]
    left = [batch for batch in batches if str(batch) not in done]
    with ProcessPoolExecutor(options.jobs) as pool:
        for batch, counts in zip(left, pool.map(partial(counted, options), left), strict=True):
            done[str(batch)] = counts
            if progress:
                with progress.open("a") as file:
                    print(json.dumps([str(batch), counts]), file=file)
    total = sum((Counter(done[str(batch)]) for batch in batches), Counter())
    print(", ".join(f"{count:,} {name}" for name, count in total.items()), f"({time.monotonic() - start:.0f} s)")
    return total["agree"] < total["programs"]


if __name__ == "__main__":
    raise SystemExit(main())
