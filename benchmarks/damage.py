"""Damages one token of random programs, takes each fix that is still offered, mends the token and compares the runs.

python -m benchmarks.damage [FIRST_SEED]
"""

import sys
from concurrent.futures import ProcessPoolExecutor

from tests.helpers.behaviour import random_document
from tests.helpers.damage import check_damage

PROGRAMS = {"tac": 300, "toy": 300, "bril": 60}  # a Bril program has many more fixes


def attempt(language: str, seed: int) -> tuple[int, str]:
    try:
        fixes, _ = check_damage(random_document(language, seed), seed)
        return fixes, ""
    except AssertionError as error:
        return 0, f"=== {language}, seed {seed}\n{error}"


def main(first: int) -> int:
    failed = False
    with ProcessPoolExecutor() as pool:
        for language, count in PROGRAMS.items():
            results = list(pool.map(attempt, [language] * count, range(first, first + count), chunksize=5))
            failures = [failure for _, failure in results if failure]
            print(*failures, sep="\n", end="\n" * bool(failures))
            print(
                f"{language}: {count} programs, {sum(fixes for fixes, _ in results):,} fixes, {len(failures)} failures"
            )
            failed |= bool(failures)
    return failed


if __name__ == "__main__":
    raise SystemExit(main(int(sys.argv[1]) if sys.argv[1:] else 0))
