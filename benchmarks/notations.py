"""How many listings in a folder are understood.

python -m benchmarks.notations FOLDER              by the facts in its labels.jsonl
python -m benchmarks.notations FOLDER --invented 5  each rewritten into so many invented notations
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tacls.read.document import Document
from tacls.read.files.decoding import read_file
from tests.helpers.labelled import UNDERSTOOD, labels_in, verdict
from tests.helpers.programs.disguises import disguised, labels_of

Case = tuple[str, str, Any]  # a name, a text, and its facts


def labelled(folder: Path) -> Iterator[Case]:
    for labels in labels_in(folder / "labels.jsonl"):
        yield labels["file"], read_file(str(folder / labels["file"])).text, labels


def invented(folder: Path, count: int, seed: int) -> Iterator[Case]:
    for path in sorted(folder.glob("*.tac")):
        original = Document.of(read_file(str(path)).text)
        if verdict(original, labels_of(original)) == UNDERSTOOD:
            for number in range(seed, seed + count):
                text, labels = disguised(original, f"{path.name} {number}")
                if text != "\n".join(original.source.lines):
                    yield f"{path.name} {number}", text, labels


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--invented", type=int, metavar="COUNT")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--each", action="store_true", help="name each listing that is not understood")
    options = parser.parse_args()
    cases = invented(options.folder, options.invented, options.seed) if options.invented else labelled(options.folder)
    counts: Counter[str] = Counter()
    for name, text, labels in cases:
        counts[found := verdict(Document.of(text), labels)] += 1
        if options.each and found != UNDERSTOOD:
            print(f"{name}: {found}")
    print(f"{counts.total()} listings: " + ", ".join(f"{count} {found}" for found, count in counts.most_common()))


if __name__ == "__main__":
    main()
