"""What inferring a notation costs while typing, and how public listings fare.

python -m benchmarks.notations [FOLDER]
"""

import argparse
from collections import Counter
from pathlib import Path

from benchmarks.shapes import SHAPES
from benchmarks.typing_speed import measure
from tacls.read.document import Document
from tacls.read.files.decoding import read_file
from tests.helpers.wire import SERVE


def survey(folder: Path) -> None:
    """Whether a listing is read rightly takes a reader to judge: `tacls notation --lines` shows each line."""
    counts: Counter[str] = Counter()
    for path in sorted(folder.glob("*.tac")):
        read = Document.of(read_file(str(path)).text).program.notation() or {}
        counts["listings"] += 1
        counts["with errors"] += bool(read["errors"])
        counts["with opaque words"] += bool(read["opaque"])
        counts["with an unsure function"] += any(function["unsure"] for function in read["functions"])
    print(", ".join(f"{count} {what}" for what, count in counts.items()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    options = parser.parse_args(namespace=argparse.Namespace(edits=15, pause=0.1))
    if options.folder:
        survey(options.folder)
    print("| Program | House notation | Quadruples |\n|---|--:|--:|")
    for shape in SHAPES:
        house, rows = (measure(SERVE, language, shape, options) for language in ("tac", "quadruples"))
        print(f"| {shape.title} | {house:.0f} ms | {rows:.0f} ms |", flush=True)


if __name__ == "__main__":
    main()
