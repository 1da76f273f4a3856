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
