"""Results that are kept for each line equal those worked out afresh."""

import random

from tacls.represent.text.diffing import changed_stretch
from tacls.represent.text.per_line import LinesWhere, PerLine


def versions(seed):
    chooser = random.Random(seed)
    lines = chooser.choices("aaaab", k=chooser.choice([0, 3, 255, 256, 257, 900]))
    for _ in range(12):
        yield lines
        lines, at = lines.copy(), chooser.choice([0, len(lines), chooser.randint(0, len(lines))])
        lines[at : at + chooser.choice([0, 1, 300])] = chooser.choices("aab", k=chooser.choice([0, 1, 1, 300]))


def test_every_version_has_the_results_of_its_own_lines():
    for seed in range(40):
        upper = bs = None
        for lines in versions(seed):
            upper, bs = PerLine(str.upper, lines, upper), LinesWhere("b".__eq__, lines, bs)
            assert upper.values == [line.upper() for line in lines]
            assert bs.numbers == [number for number, line in enumerate(lines) if line == "b"]


def test_only_the_changed_lines_are_looked_at():
    old, seen = [str(number) for number in range(1000)], []
    new = [*old[:600], "x", "y", *old[601:]]
    assert changed_stretch(old, new) == (600, 601, 602)
    PerLine(seen.append, new, PerLine(str, old))
    LinesWhere(seen.append, new, LinesWhere(str, old))
    assert seen == ["x", "y", "x", "y"]
