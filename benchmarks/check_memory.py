"""The most memory that `tacls check` holds for a file of many small functions.

python -m benchmarks.check_memory [--functions 2000] [--languages toy tac] [--calls none chain] [--formats text sarif]

The digest of the output shows whether a change to tacls has left it the same.
"""

import argparse
import hashlib
import itertools
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.shapes import Shape, generate

# Whom each function calls, by their numbers. In a ring, all the functions are one group of recursive ones.
CALLS = {
    "none": lambda own, count: None,
    "chain": lambda own, count: own + 1 if own + 1 < count else None,
    "ring": lambda own, count: (own + 1) % count,
}
_CALL = {"toy": "if (n) v0 = f{}(v1);\n", "tac": "if n == 0 goto done\nv0 = call f{}(v1)\ndone: "}
_CALL["bril"] = "c: bool = lt one n;\nbr c .more .done;\n.more:\nv0: int = call @f{} v1;\n.done:\n"


def program(language: str, functions: int, calls: str) -> str:
    callees = (CALLS[calls](own, functions) for own in range(functions))

    def with_call(ending: re.Match[str]) -> str:
        callee = next(callees)
        return ending[0] if callee is None else _CALL[language].format(callee) + ending[0]

    return re.sub("ret(urn)? v0", with_call, generate(language, Shape("", functions, 95, 10)))


def measured(text: str, language: str, output_format: str) -> str:
    command = [sys.executable, "-m", "tacls", "check", "-", "--language", language, "--format", output_format]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "program").write_text(text)
        with open(Path(folder, "program")) as given, open(Path(folder, "output"), "w+b") as output:
            _, _, usage = os.wait4(subprocess.Popen(command, stdin=given, stdout=output).pid, 0)
            printed = output.tell()
            output.seek(0)
            digest = hashlib.file_digest(output, "sha256").hexdigest()[:12]
    peak = usage.ru_maxrss * 1024  # Linux counts it in kibibytes
    return f"{peak / 1e6:.0f} | {usage.ru_utime + usage.ru_stime:.0f} | {printed / 1e6:.0f} | {digest}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--functions", type=int, default=2_000)
    parser.add_argument("--languages", nargs="+", default=list(_CALL), choices=list(_CALL))
    parser.add_argument("--calls", nargs="+", default=list(CALLS), choices=list(CALLS))
    parser.add_argument("--formats", nargs="+", default=["text", "json", "sarif", "github"])
    options = parser.parse_args()
    print("| Language | Calls | Format | Lines | Peak, MB | Processor, s | Output, MB | Digest |")
    print("|---|---|---|--:|--:|--:|--:|---|")
    for language, calls, output_format in itertools.product(options.languages, options.calls, options.formats):
        text = program(language, options.functions, calls)
        figures = measured(text, language, output_format)
        print(f"| {language} | {calls} | {output_format} | {len(text.splitlines()):,} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
