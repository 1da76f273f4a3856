"""Compares the reading of LLVM IR with LLVM's: errors, dominators and loops, seeded mistakes, and runs after fixes.

python -m benchmarks.against_llvm [--programs 200] [--first 0] [--llvm 16] [FILE.ll ...]

Without files it takes clang's output for random C programs, and random IR.
"""

import argparse
import logging
import random
import tempfile
import traceback
from collections import Counter
from pathlib import Path

from tacls.read.document import Document
from tests.helpers.behaviour import Raising
from tests.helpers.llvm import INPUT, Lli, check_mistakes, check_reading, compiled_random_c, complaint, every_fix
from tests.helpers.programs.llvm import random_llvm

FLAGS = [
    ["-O0"],
    ["-O2"],
    ["-O0", "-g"],
    ["-O2", "-g"],
    ["-O0", "-fno-discard-value-names"],
    ["-O1", "-Xclang", "-disable-llvm-passes"],
]


def programs(options: argparse.Namespace):
    for path in options.files:
        yield path, Path(path).read_text()
    for seed in range(options.first, options.first + options.programs) if not options.files else ():
        flags = FLAGS[seed // 2 % len(FLAGS)]
        yield f"C {seed} {flags}", compiled_random_c(seed, "-fwrapv", *flags, version=options.llvm)
        yield f"IR {seed}", random_llvm(seed)


def check(name: str, text: str, lli: Lli, options: argparse.Namespace, counts: Counter[str]) -> None:
    chooser = random.Random(name)
    if complaint(text, options.llvm):
        assert Document.of(text, "llvm").program.errors
        counts["invalid files with an error"] += 1
        return
    document = check_reading(text, options.llvm)
    counts["valid files with no error"] += 1
    counts["functions with the same dominators and loops"] += len(document.units)
    counts.update(f"seeded changes: {each}" for each in (check_mistakes(text, chooser) if options.llvm == 16 else ()))
    fixes = [fix for _, fix in every_fix(document)] if options.fixes else []
    some = chooser.sample(fixes, min(options.fixes, len(fixes)))
    verified, run = lli.check_fixes(document, some, INPUT)
    counts.update({"fixed files that verify": verified, "fixed files that print the same": run})


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*")
    parser.add_argument("--programs", type=int, default=200)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--fixes", type=int, default=4, help="how many single fixes to try in a file, besides fix-all")
    parser.add_argument("--llvm", type=int, default=16, help="the version of clang, opt and lli")
    options, counts = parser.parse_args(), Counter[str]()
    logging.getLogger("tacls").handlers = [Raising()]
    with tempfile.TemporaryDirectory() as folder:
        lli = Lli(folder, options.llvm)
        for name, text in programs(options):
            try:
                check(name, text, lli, options, counts)
            except Exception:
                counts["failures"] += 1
                print(f"=== {name}\n{traceback.format_exc(limit=-4)}", flush=True)
    for what, count in sorted(counts.items()):
        print(f"{count:>8,}  {what}")
    return int(bool(counts["failures"]))


if __name__ == "__main__":
    raise SystemExit(main())
