"""Instructions executed after the default pipeline, over those before, on the Bril and C-- corpora.

TACLS_CORPUS=… python -m benchmarks.optimizer [--each]
"""

import sys
import time
from statistics import geometric_mean

from tacls.read.document import Document
from tacls.support import limits
from tacls.transform.optimizer.pipeline import Optimizer
from tests.corpus import Case, bril_cases, cmm_cases
from tests.helpers.behaviour import lines_of


def report(title: str, cases: list[Case]) -> None:
    rows, steps, running = [], 0, 0.0
    for case in (case for case in cases if case.runs):
        document = case.document()
        start = time.perf_counter()
        before = case.check(document)
        middle = time.perf_counter()
        result = Optimizer(Document.of(document.source.text, document.language)).run().document
        seconds = time.perf_counter() - middle
        rows.append((case.check(result) / before, seconds, case.path.name, lines_of(document), lines_of(result)))
        steps, running = steps + before, running + middle - start
    for ratio, seconds, name, lines, new_lines in sorted(rows) if "--each" in sys.argv else ():
        print(f"  {ratio:.3f} {seconds:5.2f} s  {lines:4} to {new_lines:4} lines  {name}")
    worst, slowest = max(rows), max(rows, key=lambda row: row[1])
    print(f"{title}: {len(rows)} programs, all with their recorded output")
    print(f"  geometric mean {geometric_mean(row[0] for row in rows):.3f}; worst {worst[0]:.3f} ({worst[2]})")
    print(f"  slowest to optimise {slowest[1]:.2f} s ({slowest[2]})")
    growths = [row[4] / row[3] for row in rows]
    longest = max(row[4] / row[3] for row in rows if row[3] >= limits.SMALL_PROGRAM_LINES)
    print(f"  growth in lines: geometric mean {geometric_mean(growths):.2f}; worst {longest:.2f}, small ones aside")
    print(f"  interpreter: {steps:,} instructions in {running:.1f} s, {steps / running / 1e6:.1f} million a second")


if __name__ == "__main__":
    if not bril_cases("benchmarks"):
        sys.exit("Set TACLS_CORPUS to the corpus folder.")
    report("Bril", bril_cases("benchmarks"))
    report("C--", cmm_cases())
