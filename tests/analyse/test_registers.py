"""Register allocation: the graph against its definition, the minimum against brute force, colourings by running."""

import random
import re
from itertools import combinations, product
from operator import or_

import networkx
import pytest
from hypothesis import given

from tacls import api
from tacls.analyse.registers.coloring import Coloring
from tacls.analyse.registers.minimum import minimum_of
from tacls.read.document import Document
from tacls.support import limits
from tests.helpers.behaviour import Baseline, random_document
from tests.helpers.commands import function_data, output, tacls
from tests.helpers.graphs import naive, programs, text_of
from tests.helpers.rebuilding import with_registers

SQUARE = (
    "a = 1\nb = 2\nL: print a\nc = b + 1\nprint b\nd = c + 1\nprint c\na = d + 1\nprint d\nb = a + 1\nif ? goto L\n"
)


def allocated(text, *words):
    return function_data("registers", "-", *words, stdin=text)


def test_two_registers_for_three_variables():
    data = allocated("p = 1\nq = 2\nr = p + q\nprint p, r")
    assert (data["edges"], data["moves"], data["spilled"], data["minimum"]) == ([["p", "q"], ["p", "r"]], [], [], 2)
    assert data["colors"]["q"] == data["colors"]["r"] != data["colors"]["p"]
    assert data["ranges"] == {"p": [[1, 4]], "q": [[2, 3]], "r": [[3, 4]]}
    assert data["edge_reasons"][1] == "line 3 assigns r while p is live"


def test_live_ranges_are_drawn_beside_the_code():
    assert output("registers", "-", stdin="p = 1\nq = 2\nr = p + q\nprint p").splitlines()[3:7] == [
        "1     p = 1      ●",
        "2     q = 2      │  ●",
        "3     r = p + q  │  ○  ×",
        "4     print p    ○",
    ]


@given(programs())
def test_the_graph_is_what_its_definition_says(lines):
    live = naive(lines, False, set(), set(), or_, lambda at, line, out: line.reads | (out - {line.dest}), True)
    edges, moves = set(map(frozenset, combinations(live[1][0], 2))), set()
    for number, line in enumerate(lines, 1):
        copied = line.reads if len(line.operands) == 1 else set()
        if line.dest:
            edges |= {frozenset({line.dest, other}) for other in live[number][1] - copied - {line.dest}}
            moves |= {frozenset({line.dest, other}) for other in copied - {line.dest}}
    data = allocated(text_of(lines))
    assert (set(map(frozenset, data["edges"])), set(map(frozenset, data["moves"]))) == (edges, moves)


def test_a_copy_is_a_move_except_in_the_dragon_book():
    text = "read a\nb = a\nprint a, b"
    data, dragon = allocated(text), allocated(text, "--convention", "dragon")
    assert (data["edges"], data["moves"], data["minimum"]) == ([], [["b", "a"]], 1)
    assert [step["action"] for step in data["steps"]] == ["coalesce", "simplify", "select"]
    assert (dragon["edges"], dragon["steps"][0]["action"]) == ([["a", "b"]], "constrain")


def test_what_lives_in_memory_or_is_constant_gets_no_register():
    data = allocated("# constants: N\nglobal g\nfunc f(unused, i)\np = &x\ng = A[i]\nreturn N\nend")
    assert (data["variables"], data["in_memory"]) == (["i", "p", "unused"], ["A", "g"])
    assert ["i", "unused"] in data["edges"]


def test_the_variable_that_costs_least_is_spilled():
    text = "a = 1\nb = 2\nc = 3\nL: b = b + c\nif b < 9 goto L\nprint a, b"
    data = allocated(text, "-k", 2)
    assert (data["spill_costs"], data["spilled"], data["minimum"]) == ({"a": 2, "b": 32, "c": 11}, ["a"], 3)


def test_a_node_that_may_be_spilled_can_still_get_a_register():
    data = allocated(SQUARE, "-k", 2)
    assert (data["steps"][0]["action"], data["spilled"], len(data["edges"])) == ("spill", [], 4)


def random_graph(seed, most):
    chooser = random.Random(seed)
    graph = networkx.gnp_random_graph(chooser.randint(1, most), chooser.uniform(0.2, 0.8), seed)
    return networkx.relabel_nodes(graph, lambda node: f"v{node}")


def neighbours_in(graph):
    return {node: set(graph[node]) for node in graph}


def fewest_colors(graph):
    """Some best colouring has a colour for a largest possible set of nodes that are not joined."""
    if not graph:
        return 0
    first = next(iter(graph))
    independent = networkx.find_cliques(networkx.complement(graph), [first])
    return 1 + min(fewest_colors(graph.subgraph(graph.nodes - nodes).copy()) for nodes in independent)


def test_the_minimum_is_exact():
    graphs = [random_graph(seed, 10) for seed in range(120)]
    graphs += [networkx.relabel_nodes(each, str) for each in (networkx.cycle_graph(7), networkx.mycielski_graph(4))]
    above_the_clique = 0
    for graph in graphs:
        found = minimum_of(neighbours_in(graph))
        assert found.exact == fewest_colors(graph)
        assert all(found.colors[a] != found.colors[b] for a, b in graph.edges)
        assert all(graph.has_edge(*pair) for pair in combinations(found.clique, 2))
        above_the_clique += found.exact > len(found.clique)
    assert above_the_clique >= 2


def test_a_search_that_is_too_long_gives_bounds(monkeypatch):
    monkeypatch.setattr(limits, "COLORING_STEPS", 10)
    found = minimum_of(neighbours_in(networkx.relabel_nodes(networkx.mycielski_graph(4), str)))
    assert (found.exact, found.at_least, found.at_most) == (None, 2, 4)


def test_coalescing_never_spills_what_simplify_alone_would_color():
    actions = set()
    for seed, k in product(range(150), (2, 3, 4)):
        graph = random_graph(seed, 12)
        pairs = list(combinations(graph, 2))
        moves = random.Random(seed).sample(pairs, min(len(pairs), 5))
        coloring = Coloring(neighbours_in(graph), moves, dict.fromkeys(graph, 1), k)
        colors = coloring.colors
        assert sorted([*colors, *coloring.spilled]) == sorted(graph)
        assert all(colors[a] != colors[b] for a, b in graph.edges if a in colors and b in colors)
        assert set(colors.values()) <= set(range(k))
        assert not coloring.spilled or networkx.k_core(graph, k)
        actions |= {step.test or step.action for step in coloring.steps}
    assert actions == {"simplify", "Briggs", "George", "constrain", "freeze", "spill", "select"}


@pytest.mark.parametrize("language", ["tac", "toy", "bril"])
@pytest.mark.parametrize("k", [None, 2])
def test_a_program_runs_the_same_with_registers_for_names(language, k):
    runs = 0
    for seed in range(12):
        text = re.sub("# outputs:.*", "", random_document(language, seed).source.text)  # a run prints their names
        baseline = Baseline(Document.of(text, language), runs=2)
        baseline.check(with_registers(baseline.document, k, ssa=seed % 3 == 0), "registers")
        runs += len(baseline.runs)
    assert runs > 8


def test_the_api_and_refusals(monkeypatch):
    function = api.parse(SQUARE).functions[0]
    assert function.registers(1) == allocated(SQUARE, "-k", 1)
    with pytest.raises(api.TaclsError, match="at least 1"):
        function.registers(0)
    assert "Use tacls registers" in tacls("analyze", "-", "--analysis", "interference", stdin=SQUARE).err
    monkeypatch.setattr(limits, "INTERFERENCES", 3)
    assert "more than the limit of 3 edges" in tacls("registers", "-", stdin=SQUARE).err
