"""What `tacls lower` writes. test_differential.py runs it on random programs."""

import re

import networkx
import pytest
from hypothesis import given

from tacls import api
from tacls.read.document import Document
from tacls.transform.to_tac import as_house_tac
from tests.helpers.behaviour import Baseline, random_document
from tests.helpers.commands import function_data, output
from tests.helpers.fixtures import printed
from tests.helpers.graphs import programs, text_of


def test_ssa_keeps_main_as_the_start_after_global_declarations():
    assert printed(as_house_tac(Document.of("GLOBAL_DEC g 4\nFUNCTION main :\nWRITE #1"), ssa=True)) == ["1"]


# w is dead at the join, and no block reads it. x is dead there too, but L reads it before assigning it.
JOIN = "w = 1\nx = 1\ny = 1\nif ? goto J\nL: print x\nw = 2\nx = 2\ny = 2\nJ: print y\n"


@pytest.mark.parametrize(("form", "names"), [("pruned", "y"), ("semi-pruned", "xy"), ("minimal", "wxy")])
def test_each_form_of_ssa_has_its_own_phi_functions(form, names):
    ssa = output("lower", "-", "--ssa", "--form", form, stdin=JOIN)
    assert re.findall(r"(\w)3 = phi\(B1: \w1, L: \w2\)", ssa) == list(names)
    placement = function_data("lower", "-", "--placement", "--form", form, stdin=JOIN)
    assert [(each["name"], each["phis"]) for each in placement["variables"] if each["phis"]] == [
        (name, ["J"]) for name in names
    ]
    assert api.parse(JOIN).functions[0].phi_placement(form) == placement


@given(programs())
def test_minimal_ssa_has_phi_functions_at_the_iterated_frontier(lines):
    text = text_of(lines)
    graph = networkx.DiGraph((edge["from"], edge["to"]) for edge in function_data("cfg", "-", stdin=text)["edges"])
    frontiers, count = networkx.DiGraph(networkx.dominance_frontiers(graph, "ENTRY")), 0
    for each in function_data("lower", "-", "--placement", "--form", "minimal", stdin=text)["variables"]:
        first = {join for block in each["assigned_in"] if block in frontiers for join in frontiers[block]}
        assert set(each["phis"]) == first.union(*(networkx.descendants(frontiers, join) for join in first)) - {"EXIT"}
        count += len(each["phis"])
    assert output("lower", "-", "--form", "minimal", stdin=text).count("phi(") == count


@pytest.mark.parametrize("form", ["semi-pruned", "minimal"])
@pytest.mark.parametrize("language", ["tac", "toy", "bril"])
def test_each_form_of_ssa_runs_the_same(language, form):
    runs = 0
    for seed in range(8):
        baseline = Baseline(random_document(language, seed), runs=2)
        baseline.check(Document.of(as_house_tac(baseline.document, True, form)), form)
        runs += len(baseline.runs)
    assert runs > 5
