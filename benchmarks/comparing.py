"""How well `tacls compare` tells a right optimisation from a wrong one, on the corpus.

TACLS_CORPUS=… python -m benchmarks.comparing [--mutants 5] [--seed 0] [--no-prove] [--only opt|mutants] [--each]

A mutant is known to change behaviour if it fails one of the program's recorded runs. `compare` is not given the
recorded input, and Bril's `# ARGS:` comments are taken out. A time is that of the whole command, start-up included.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from itertools import islice
from pathlib import Path
from statistics import mean, median

from tacls.read.document import Document
from tacls.transform.optimizer.pipeline import Optimizer
from tests.corpus import bril_cases, cmm_cases, decaf_cases, files, load
from tests.helpers.mutants import mutants

_MOST_TRIED = 60  # mutants of one program


def compared(before: Document, after: Document, flags: list[str]) -> tuple[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{name}.{before.language}") for name in ("before", "after")]
        for path, document in zip(paths, (before, after), strict=True):
            path.write_text(document.source.text.replace("ARGS:", ""), errors="replace")
        command, start = [sys.executable, "-m", "tacls", "compare", *paths, "--format", "json"], time.perf_counter()
        finished = subprocess.run([*command, *flags], capture_output=True, text=True)
        seconds = time.perf_counter() - start
    if not finished.stdout:
        return f"refused with {finished.returncode} ({finished.stderr.strip()})", seconds
    data = json.loads(finished.stdout)
    return data["verdict"] + " with nothing compared" * (not data["compared"]), seconds


def report(title: str, rows: list[tuple[str, float, str]], usual: tuple[str, ...], show_each: bool) -> None:
    for verdict, seconds, name in rows:
        if show_each or verdict not in usual:
            print(f"  {seconds:5.2f} s  {verdict}  {name}")
    times = sorted(seconds for _, seconds, _ in rows)
    verdicts = ", ".join(f"{count} {verdict}" for verdict, count in Counter(row[0] for row in rows).most_common())
    print(f"{title}: {len(rows)} pairs: {verdicts}")
    spread = f"nine in ten under {times[len(times) * 9 // 10]:.2f} s, worst {times[-1]:.2f} s"
    print(f"  median {median(times):.2f} s, mean {mean(times):.2f} s, {spread}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mutants", type=int, default=5, help="of each program")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--no-prove", action="store_true")
    parser.add_argument("--only", choices=["opt", "mutants"])
    parser.add_argument("--each", action="store_true")
    options = parser.parse_args()
    flags = ["--no-prove"] * options.no_prove
    cases = [case for case in bril_cases("benchmarks") + cmm_cases() + decaf_cases() if case.runs]
    if not cases:
        sys.exit("Set TACLS_CORPUS to the corpus folder.")
    if options.only != "mutants":
        patterns = ("bril/semantics/**/*.bril", "listings/*", "tac/*/*", "textbook/*.t[ao][cy]", "toy/*")
        paths = [case.path for case in cases] + [path for pattern in patterns for path in files(pattern)]
        documents = ((path, each) for path in paths if not (each := load(path)).program.blocking_errors)
        rows = [(*compared(each, Optimizer(each).run().document, flags), path.name) for path, each in documents]
        report("tacls opt", rows, ("proved", "no-difference-found"), options.each)
    if options.only != "opt":
        rows = []
        for case in cases:
            original = case.document()
            tried = islice(mutants(original, options.seed), _MOST_TRIED)
            known = ((line, each) for line, each in tried if case.is_failed_by(each, original))
            for line, each in islice(known, options.mutants):
                name = f"{case.path.name}:{line + 1}: {each.source.lines[line].strip()}"
                rows.append((*compared(original, each, flags), name))
        report("Mutants", rows, ("differs",), options.each)


if __name__ == "__main__":
    main()
