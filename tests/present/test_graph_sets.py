"""Sets as they are written in the blocks of a graph and in the equations of its steps."""

import re

import pytest

from tacls.analyse.catalog import ANALYSES
from tacls.present.places import Places
from tacls.present.steps import solver_steps
from tests.helpers.commands import output
from tests.helpers.fixtures import document


def assignments(count):
    return "".join(f"v{number} = {number}\n" for number in range(count))


def steps_of(text, analysis, **options):
    program = document(text)
    unit = program.units[0]
    return solver_steps(Places(unit), program.flow(unit), ANALYSES[analysis], None, **options)["steps"]


@pytest.mark.parametrize(
    ("count", "whole", "ending"),
    [(40, False, "v38@39, v39@40}"), (43, False, "v39@40, … 3 more}"), (43, True, "v41@42, v42@43}")],
)
def test_an_equation_is_cut_only_past_the_size_of_an_exercise(count, whole, ending):
    assert steps_of(assignments(count), "reaching", whole=whole)[0]["equations"][-1].endswith(ending)


@pytest.mark.parametrize(("format", "line_break"), [("dot", "\\l"), ("mermaid", "<br/>")])
def test_an_exported_set_is_whole_and_wrapped(format, line_break):
    drawn = output("cfg", "-", "--analysis", "reaching", "--format", format, stdin=assignments(60))
    lines = drawn.partition("OUT:")[2].partition('"')[0].split(line_break)
    assert len(re.findall(r"v\d+@\d+", "".join(lines))) == 60
    assert max(map(len, lines)) < 60


READS = "read a\nread b\nread c\n"


@pytest.mark.parametrize(
    ("text", "out"),
    [
        ("read a\nread b\nk = 1", "a=NAC, b=NAC, k=1"),
        (READS, "no variable is constant (all are NAC)"),
        (READS + "k = 1", "k=1, the others are not constant (NAC)"),
        (READS + "k = 1\nL: t = 2\ngoto L", "k=1, t=UNDEF, the others are not constant (NAC)"),
        (READS + "L: t = 1\nu = 2\nv = 3\nw = 4\ngoto L", "NAC for a, b, c"),
    ],
)
def test_a_row_of_nac_is_said_once_and_takes_in_no_undefined_variable(text, out):
    step = steps_of(text, "constants", fold=True)[0]
    assert ", ".join(step["out"]) == out
    assert step["equations"][-1].endswith(f" = {{{out}}}")


def test_what_a_step_adds_names_its_variables():
    assert steps_of(READS + "k = 1", "constants", fold=True)[0]["added"] == ["k=1", "NAC for a", "b", "c"]
    assert steps_of(READS + "k = 1", "constants")[0]["added"] == ["a=NAC", "b=NAC", "c=NAC", "k=1"]
