"""How public listings fare.

python -m benchmarks.notations FOLDER
"""

import argparse
from collections import Counter
from pathlib import Path

from tacls.read.document import Document
from tacls.read.files.decoding import read_file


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
    parser.add_argument("folder", type=Path)
    survey(parser.parse_args().folder)


if __name__ == "__main__":
    main()
