"""Random graphs in each notation, against the equations solved naively. And damaged figures, which must not crash."""

import random

import pytest

from tacls.diagnose.checking import diagnose
from tacls.present.hover.markdown import hover
from tacls.read.document import Document
from tests.helpers.commands import tacls
from tests.read.drawn.figures import column
from tests.read.drawn.test_dot_and_mermaid import WITH_CODE

FACTS = ["a", "b", "c", "d"]


def random_figure(rng):
    """Every block is reachable from the first."""
    names = [f"B{number}" for number in range(1, rng.randint(3, 9))]
    arrows = [(rng.choice(names[:at]), name) for at, name in enumerate(names) if at]
    arrows += [(rng.choice(names), rng.choice(names)) for _ in range(rng.randint(0, 5))]
    rng.shuffle(arrows)
    return arrows, {name: [set(rng.sample(FACTS, rng.randint(0, 2))) for _ in range(2)] for name in names}


def written(arrows, sets, notation):
    labels = {
        name: "gen {{{}}}; kill {{{}}}".format(*(", ".join(sorted(each)) for each in sets[name])) for name in sets
    }
    start, box, arrow, end = {
        "typed": ("", "{}: {}", "{} -> {}", ""),
        "dot": ("digraph {", '{} [label="{}"]', "{} -> {}", "}"),
        "mermaid": ("flowchart TD", '{}["{}"]', "{} --> {}", ""),
    }[notation]
    edges = [arrow.format(*each) for each in [*arrows, ("ENTRY", "B1")]]
    return "\n".join([start, *(box.format(*each) for each in labels.items()), *edges, end])


def solved(arrows, sets, must):
    """IN of each block, for a forward analysis."""
    top = set().union(*(each for both in sets.values() for each in both))
    ins, outs = {}, {"ENTRY": set()} | {name: top if must else set() for name in sets}
    for _ in range(len(sets) + 2):
        for name, (gen, kill) in sets.items():
            arriving = [outs[source] for source, target in [*arrows, ("ENTRY", "B1")] if target == name]
            ins[name] = set.intersection(*arriving) if must else set.union(*arriving)
            outs[name] = gen | (ins[name] - kill)
    return {name: ", ".join(sorted(facts)) for name, facts in ins.items()}


@pytest.mark.parametrize("notation", ["typed", "dot", "mermaid"])
def test_given_sets_agree_with_the_equations(notation):
    for seed in range(25):
        arrows, sets = random_figure(random.Random(seed))
        text = written(arrows, sets, notation)
        assert column(text, "in", "reaching") == solved(arrows, sets, must=False), text
        assert column(text, "in", "available") == solved(arrows, sets, must=True), text
        assert column(text, "in", "dominators") == solved(arrows, {name: ({name}, set()) for name in sets}, True), text


TYPED = [
    "Find the loops.\nENTRY -> B1\nB1: d1: x = ...; y += 2\nB2:\n(3) if x < y\nB3: ... = x\n"
    "B1 -> B2 -> B3 (T), EXIT (F)\n"
    "B3 -> B2  # expect live-out: x\nAssume that y is live on exit.",
    "Block | gen | kill | succ\n1 | 110 | 001 | 2\n2 | 001 | 100 | 2, 3\nE = {(3,1), (3,4)}\nuse[4] = {x}",
]
DEBRIS = [*'{}[]()<>"|;:,=?-\n #', "->", "...", "ENTRY", "exit", "goto B1", "use ", "\\"]


def damaged(rng):
    text = rng.choice([*TYPED, *WITH_CODE])
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(text) + 1)
        text = text[:at] + rng.choice(["", *DEBRIS]) + text[at + rng.choice([0, 1, 3, 12]) :]
    return text


def check_damaged(seed):
    text = damaged(rng := random.Random(seed))
    document = Document.of(text)
    for each in diagnose(document):
        assert each.span.end_line < len(document.source.lines) and "bug in tacls" not in each.message, text
    hover(document, rng.randrange(len(document.source.lines)), rng.randrange(20), ["live", "constants"])
    command = rng.choice(["cfg", "analyze --trace", "lower --placement", "lower", "exercise --key", "notation", "dag"])
    assert "internal error" not in tacls(*command.split(), "-", stdin=text).err, (command, text)


def test_a_damaged_figure_is_still_read():
    for seed in range(200):
        check_damaged(seed)
