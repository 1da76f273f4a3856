"""No fix loses a comment."""

import itertools
import random
import re

import pytest

from tacls.diagnose.fixes.fix_all import fix_all
from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tests.helpers.behaviour import Baseline, offered, optimized
from tests.helpers.commands import tacls
from tests.helpers.fixtures import fixed
from tests.helpers.programs import GENERATORS, plain_statements
from tests.helpers.programs.notations import in_random_notation

MARK = {"tac": "#", "toy": "//", "bril": "#"}


def commented(text, language, seed):
    """With numbered comments at the ends of lines, between them, and inside statements."""
    chooser, numbers, mark = random.Random(seed), itertools.count(), MARK[language]

    def inside(_):
        forms = {"tac": [" /* {} */ "], "toy": [" /* {} */ ", " // {}\n", " /* {}\n */ "], "bril": [" # {}\n"]}
        return chooser.choice(forms[language]).format(f"note{next(numbers)}") if chooser.random() < 0.1 else " "

    lines = []
    for line in text.splitlines():
        lines += [f"{mark} note{next(numbers)}"] * (chooser.random() < 0.1)
        line = line if mark in line else re.sub(r"(?<=\S) (?=\S)", inside, line)
        lines.append(line + f"  {mark} note{next(numbers)}" * (chooser.random() < 0.4))
    return "\n".join(lines) + "\n"


def notes(document):
    return set(re.findall(r"note\d+", document.source.text))


def check_comments(language, seed, foreign=False):
    text = in_random_notation(plain_statements(seed), seed) if foreign else GENERATORS[language](seed)
    before = Document.of(commented(text, language, seed), language)
    baseline = Baseline(before, runs=2)
    results = {action.title: before.edited(action.edits) for action in offered(before) if action.safe}
    for what, after in (results | {"opt": optimized(before), "fix-all": fix_all(before, Settings())}).items():
        assert notes(after) == notes(before), f"{what}\n{before.source.text}\n--- after\n{after.source.text}"
        baseline.check(after, what)
    return baseline.compared


@pytest.mark.parametrize("language", MARK)
def test_every_rewrite_keeps_every_comment(language):
    assert sum(check_comments(language, seed) for seed in range(5)) > 20


@pytest.mark.parametrize("seed", range(3))
def test_so_it_does_in_other_notations(seed):
    assert check_comments("tac", seed, foreign=True)


@pytest.mark.parametrize(
    ("language", "before", "after"),
    [
        ("toy", "print(2 /* rows */ * 3);", "print(6 /* rows */);"),
        ("toy", "print(2 * // rows\n      3);", "print(6 // rows\n);"),
        (
            "toy",
            "print(1);\n  if (0) { // one\n    /* two */\n    print(2); // three\n  }\nprint(3);",
            "print(1);\n  // one\n  /* two */\n  // three\nprint(3);",
        ),
        ("toy", 'if (0) print("// no /* comment */");\nprint(1);', "print(1);"),
        ("tac", "x = 2 /* rows */ * 3\nprint x", "x = 6 /* rows */\nprint x"),
        ("tac", "x = /* why */ 1\nprint 2", "/* why */\nprint 2"),
        ("bril", "@main {\n  a: int = # why\n    const 1;\n}", "@main {\n  # why\n}"),
    ],
)
def test_where_a_comment_goes(language, before, after):
    assert tacls("check", "--fix", "-", "--language", language, stdin=before).out == after


def test_a_comment_does_not_become_a_directive():
    text = "t1 = 1  # outputs: t2\nt2 = 2\nx = t2 + 1\n"
    assert "\n# outputs:" not in "\n" + tacls("check", "--fix", "-", stdin=text).out


def test_braces_around_a_prototype_stay():
    before = "int main() {\n  if (1) {\n    int f(void);\n    print(1);\n  }\n}"
    assert fixed(before, "Simplify the branch", "toy") == before.replace("if (1) ", "")
