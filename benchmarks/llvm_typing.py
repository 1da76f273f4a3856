"""The processor time from an edit to its errors and warnings, for LLVM IR and for TAC with as many lines.

python -m benchmarks.llvm_typing [--edits 15]

The LLVM IR is what clang 16 makes of the toy programs of `typing_speed`, with and without `mem2reg`.
"""

import argparse
import gc
import subprocess
import time
from statistics import median

from benchmarks.shapes import SHAPES, Shape, generate
from tacls.diagnose.catalog import WARNINGS
from tacls.diagnose.checking import errors, of_rules
from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.represent.text.source import Span, TextEdit
from tests.helpers.llvm import compiled

LINES_OF_IR = 4.6  # for each line of toy


def with_as_many_lines(shape: Shape, in_ssa_form: bool) -> tuple[str, str]:
    toy = generate("toy", shape._replace(lines=max(round(shape.lines / LINES_OF_IR), shape.variables + 12)))
    llvm = compiled(toy, "-xc", "-Xclang", "-disable-O0-optnone")
    if in_ssa_form:
        toy = compiled(generate("toy", shape._replace(lines=shape.lines // 2)), "-xc", "-Xclang", "-disable-O0-optnone")
        llvm = subprocess.check_output(["opt-16", "-S", "-passes=mem2reg"], input=toy, text=True)
    return llvm, generate("tac", shape._replace(lines=llvm.count("\n") // shape.functions))


def _warnings(document: Document) -> int:
    return len(errors(document, Settings()) + of_rules(document, WARNINGS, Settings()))


def edit_times(text: str, language: str, edits: int):
    """Each edit gives an addition in the middle another operand, so that no cache has seen the line."""
    document = Document.of(text, language)
    _warnings(document)
    lines = document.source.lines
    line = next(at for at in range(len(lines) // 2, len(lines)) if " + " in lines[at] or " add " in lines[at])
    for number in range(edits):
        row = document.source.lines[line]
        edit = TextEdit(Span(line, row.rindex(" ") + 1, line, len(row)), str(number + 2))
        start = time.process_time()
        before, document = document, document.edited([edit])
        _warnings(document)
        yield 1000 * (time.process_time() - start)
        assert not document.program.errors
        before.release(document)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=15)
    options = parser.parse_args()
    gc.set_threshold(50_000, 20, 100)  # as the server does
    print("| Functions | Form | Lines | LLVM IR | TAC | LLVM IR / TAC |\n|---|---|--:|--:|--:|--:|")
    for shape in SHAPES:
        for in_ssa_form in (False, True):
            llvm, tac = with_as_many_lines(shape, in_ssa_form)
            # They take turns, so that other work on the machine slows both alike.
            pairs = zip(edit_times(llvm, "llvm", options.edits), edit_times(tac, "tac", options.edits), strict=True)
            ours, theirs = map(median, zip(*pairs, strict=True))
            form, lines = "`mem2reg`" if in_ssa_form else "`-O0`", llvm.count("\n")
            row = f"{shape.functions} | {form} | {lines:,} | {ours:.1f} ms | {theirs:.1f} ms | {ours / theirs:.2f}"
            print(f"| {row} |", flush=True)


if __name__ == "__main__":
    main()
