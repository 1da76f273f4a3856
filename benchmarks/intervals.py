"""Checks that every value in a run lies inside its interval, and that each index-out-of-bounds warning comes true.

python -m benchmarks.intervals [--programs 8000] [--first 0]

With TACLS_CORPUS set, it also watches the start of each recorded run of the corpus.
"""

import argparse
from collections import Counter

from tacls.represent.interpreter import run
from tests import corpus
from tests.helpers import ranges


def watch_corpus(steps: int) -> None:
    cases = corpus.bril_cases("benchmarks") + corpus.bril_cases("semantics") + corpus.cmm_cases() + corpus.decaf_cases()
    checked = 0
    for case in cases:
        watcher = ranges.Watcher(document := case.document())
        for words, arguments, _ in case.runs:
            run(document.program, words, arguments=arguments, max_steps=steps, observe=watcher)
        checked += watcher.checked
    runs = sum(len(case.runs) for case in cases)
    print(
        f"Corpus: {len(cases)} programs, {runs} runs of up to {steps:,} steps, {checked:,} values inside their bounds"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programs", type=int, default=8_000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--steps", type=int, default=10_000, help="of each run of the corpus")
    options, counts = parser.parse_args(), Counter[str]()
    for seed in range(options.first, options.first + options.programs):
        kind = ranges.KINDS[seed % len(ranges.KINDS)]
        try:
            counts["values"] += ranges.check_values(kind, seed)
            counts["warnings"] += ranges.check_overrun(seed)
        except AssertionError as failure:
            counts["failures"] += 1
            print(f"=== {kind}, seed {seed}\n{failure}", flush=True)
    print(f"{options.programs:,} programs: {counts['values']:,} values inside their bounds")
    print(f"{options.programs:,} loops over an array: {counts['warnings']:,} warnings that came true")
    print(f"{counts['failures']} failures")
    if corpus.ROOT:
        watch_corpus(options.steps)
    return bool(counts["failures"])


if __name__ == "__main__":
    raise SystemExit(main())
