"""Compares the five rules about pointers with what clang's sanitizers report when a program runs.

It takes the test programs, and every program that one slip makes of the whole ones.

    python -m benchmarks.pointer_faults [--all]
"""

import argparse
import hashlib
import logging
import os
import re
import shutil
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

from tacls.read.document import Document
from tests.diagnose.pointers.programs import POINTER_RULES, programs, warnings

CLANG = shutil.which("clang-16") or "clang"
CACHE = Path.home() / ".cache" / "tacls-pointer-faults"

OPTIONS = {"ASAN_OPTIONS": "detect_stack_use_after_return=1"}
# Once main has returned, a pointer that is left over on the stack would hide a leak.
AFTER_MAIN = {"LSAN_OPTIONS": "use_stacks=0:use_registers=0"}
REPORTS = {
    "null-dereference": r"null pointer|SEGV on unknown address 0x0000000000\w\w",
    "use-after-free": "heap-use-after-free",
    "double-free": "attempting double-free",
    "dangling-pointer": "stack-use-after",
    "memory-leak": "detected memory leaks",
}
CLEAN, OTHER = "clean", "other"
SLIPS = [
    (r"(\w+)\(.*\);$", r"\g<0> \g<0>"),
    (r"== NULL", "!= NULL"),
    (r"!= NULL", "== NULL"),
    (r"\S+ != NULL && |\S+ == NULL \|\| ", ""),
    (r"if \(\S+ [!=]= NULL\) (?!return|exit)", ""),
    (r"= (malloc|calloc|strdup)\(.*\);", "= NULL;"),
    (r"(\w+) \*(\w+) = malloc\(sizeof \*\2\);", r"\1 local, *\2 = &local;"),
    (r"char \*(\w+) = malloc\(.*\);", r"char \1[64];"),
    (r"^\s*\w+ = (?=\w+\()", ""),
]


def label(program):
    """The rule for what the sanitizers report. A program that does not build or end has some other fault."""
    kept = CACHE / hashlib.sha256(repr((program.text, program.input)).encode()).hexdigest()
    if not kept.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        kept.write_text(_label(program))
    return kept.read_text()


def _label(program):
    with tempfile.TemporaryDirectory() as folder:
        flags = ["-w", "-fwrapv", "-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-o", f"{folder}/a"]
        if subprocess.run([CLANG, *flags, "-xc", "-"], input=program.text.encode(), capture_output=True).returncode:
            return OTHER
        options = os.environ | OPTIONS | ({} if "exit(0)" in program.text else AFTER_MAIN)
        try:
            streams = {"input": program.input.encode(), "stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
            report = subprocess.run(f"{folder}/a", env=options, timeout=2, **streams).stderr.decode()
        except subprocess.TimeoutExpired:
            return OTHER
    return next((code for code, words in REPORTS.items() if re.search(words, report)), OTHER if report else CLEAN)


def slips(program):
    """A statement is left out, or changes places with the next, or has one of the `SLIPS`."""
    lines = program.text.split("\n")
    for at, line in enumerate(lines):
        if not line.startswith(" "):
            continue
        changes = [[changed] for old, new in SLIPS if (changed := re.sub(old, new, line, count=1)) != line]
        changes += [[";"]] * line.endswith(";")
        texts = [[*lines[:at], *change, *lines[at + 1 :]] for change in changes]
        if line.endswith(";") and lines[at + 1].endswith(";"):
            texts.append([*lines[:at], lines[at + 1], line, *lines[at + 2 :]])
        for number, text in enumerate(texts):
            yield program._replace(name=f"{program.name}, line {at + 1} #{number}", text="\n".join(text))


def measure(title, chosen, shows_misses):
    totals, hits = Counter(), Counter()
    for program in chosen:
        document = Document.of(program.text, "toy")
        if document.program.blocking_errors or (truth := label(program)) == OTHER:
            continue
        found = warnings(document)
        is_hit = bool(found) if truth == CLEAN else truth in {code for _, code in found}
        totals[truth] += 1
        hits[truth] += is_hit
        if is_hit if truth == CLEAN else shows_misses and not is_hit:
            print(f"  {program.name}: {truth}, and tacls says {found or 'nothing'}")
    print(title)
    for code in (*(rule.code for rule in POINTER_RULES), CLEAN):
        print(f"  {code}: a warning in {hits[code]} of {totals[code]}")


def main():
    logging.basicConfig()  # a fault in tacls is shown
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="also list the faults that are missed")
    shows_misses = parser.parse_args().all
    measure("The test programs", [*programs("faulty"), *programs("clean"), *programs("whole")], shows_misses)
    measure("With one slip", [each for program in programs("whole") for each in slips(program)], shows_misses)


if __name__ == "__main__":
    main()
