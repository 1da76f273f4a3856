"""Runs folders of single-file C tests, and compares the output and the exit status of each with gcc's.

python -m benchmarks.c_suites FOLDER_OR_FILE... [--after opt,fix,lower] [--totals] [--jobs 1]

A file counts only if gcc builds it, and it runs clean under clang's sanitizers. It is then right, declined with an
error, stopped by a fault, slow, or WRONG. Each warning of a fault in it is listed as false, so read those: the fault
may be one that the sanitizers miss, or in code that does not run.

It needs gcc, clang-16 and libclang-rt-16-dev. What they say of a file is kept in the cache.
"""

import argparse
import hashlib
import json
import logging
import signal
import traceback
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from tacls.read.document import Document
from tacls.support.errors import TaclsError
from tests.helpers.behaviour import Raising
from tests.helpers.gcc import REWRITERS, false_warnings, own_outcome
from tests.helpers.sanitizers import GCC, Expected, built_and_run, expected_of

FAILURES = ("WRONG", "CRASH", "FALSE WARNING")
Verdict = tuple[str, str]  # a word for the totals, and the details


class OutOfTime(BaseException):
    """Not an `Exception`, since tacls would contain that."""


def give_up(*_: object) -> None:
    raise OutOfTime


def cached_expectation(text: str, cache: Path) -> Expected:
    entry = cache / hashlib.sha256(text.encode("utf-8", "surrogateescape")).hexdigest()
    if not entry.exists():
        entry.write_text(json.dumps(expected_of(text)))
    return Expected(*json.loads(entry.read_text()))


def compared(status: int, output: str, expected: Expected) -> Verdict:
    if output != expected.output:
        pairs = zip([*output.split("\n"), None], [*expected.output.split("\n"), None], strict=False)
        return "WRONG", next(f"prints {ours!r} for {theirs!r}" for ours, theirs in pairs if ours != theirs)
    return ("right", "") if status == expected.status else ("WRONG", f"exits with {status} for {expected.status}")


def interpreted(document: Document, expected: Expected, steps: int) -> Verdict:
    status, output = own_outcome(document, "", steps)
    if isinstance(status, str):
        return "slow" if f"{steps:,}" in status else "stopped", status
    return compared(status, output.decode("latin-1"), expected)


def rewritten(stage: str, document: Document, expected: Expected, steps: int) -> Verdict:
    changed = REWRITERS[stage](document)
    if stage != "lower" and changed.source.text != document.source.text:
        ran = built_and_run(GCC, changed.source.text)
        word, details = ("WRONG", ran) if isinstance(ran, str) else compared(ran.status, ran.output, expected)
        if word != "right":
            return word, f"with gcc: {details}"
    if changed.program.blocking_errors:
        return "WRONG", f"cannot be read back: {changed.program.blocking_errors[0].message}"
    word, details = interpreted(changed, expected, 10 * steps)
    return "WRONG" if word == "stopped" else word, details


def judged(stage: str, document: Document, expected: Expected, options: argparse.Namespace) -> list[Verdict]:
    signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, options.seconds)
    try:
        if stage == "check":
            return [("FALSE WARNING", each) for each in false_warnings(document, expected.leaks)] or [("right", "")]
        if stage == "run":
            return [interpreted(document, expected, options.steps)]
        return [rewritten(stage, document, expected, options.steps)]
    except TaclsError as error:
        return [("declined", str(error))]
    except OutOfTime:
        return [("slow", f"over {options.seconds} s")]
    except Exception:
        return [("CRASH", traceback.format_exc(limit=-3))]
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def verdicts(options: argparse.Namespace, path: Path) -> list[tuple[str, Verdict]]:
    """Each with its stage. Only a file that runs right is rewritten."""
    logging.getLogger("tacls").handlers = [Raising()]
    text = path.read_bytes().decode("utf-8", "surrogateescape")
    expected = cached_expectation(text, options.cache)
    if expected.flaw:
        return [("compilers", ("left out", expected.flaw))]
    try:
        document = Document.of(text, "toy")
    except Exception:
        return [("run", ("CRASH", traceback.format_exc(limit=-3)))]
    [first] = judged("run", document, expected, options)
    stages = ["check", *(options.after if first[0] == "right" else ())]
    return [("run", first), *((stage, each) for stage in stages for each in judged(stage, document, expected, options))]


def totals(counts: Counter[tuple[str, str]]) -> Iterator[str]:
    for stage in dict.fromkeys(stage for stage, _ in counts):
        words = Counter({word: count for (each, word), count in counts.items() if each == stage})
        share = f" ({words['right'] / words.total():.0%} of {words.total()} right)" if stage == "run" else ""
        yield f"  {stage}: {', '.join(f'{count} {word}' for word, count in words.most_common())}{share}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("suites", nargs="+", type=Path)
    parser.add_argument("--after", type=lambda words: words.split(","), default=[], help="any of opt,fix,lower")
    parser.add_argument("--totals", action="store_true", help="name no files")
    parser.add_argument("--all", action="store_true", help="also name the files that are right")
    parser.add_argument("--steps", type=int, default=10_000_000)
    parser.add_argument("--seconds", type=int, default=20, help="of processor time, for one stage of one file")
    parser.add_argument("--cache", type=Path, default=Path.home() / ".cache" / "tacls-c-suites")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    if not set(options.after) <= set(REWRITERS):
        parser.error(f"--after takes any of {','.join(REWRITERS)}")
    options.cache.mkdir(parents=True, exist_ok=True)
    has_failed = False
    with ProcessPoolExecutor(options.jobs) as pool:
        for suite in options.suites:
            paths, counts = sorted(suite.rglob("*.c")) if suite.is_dir() else [suite], Counter()
            for path, found in zip(paths, pool.map(partial(verdicts, options), paths), strict=True):
                for stage, (word, details) in found:
                    counts[stage, word] += 1
                    has_failed |= word in FAILURES
                    if not options.totals and (options.all or word != "right"):
                        print(f"{path}: {stage}: {word}{details and ': '}{details}", flush=True)
            print(suite, *totals(counts), sep="\n", flush=True)
    return has_failed


if __name__ == "__main__":
    raise SystemExit(main())
