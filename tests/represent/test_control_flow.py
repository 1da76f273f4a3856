"""Dominators, edges and loops, against networkx and against their definitions."""

from itertools import pairwise

import networkx as nx
from hypothesis import given

from tests.helpers.commands import function_data, tacls
from tests.helpers.graphs import programs, text_of


def structure(lines):
    data = function_data("cfg", "-", stdin=text_of(lines))
    graph = nx.DiGraph((edge["from"], edge["to"]) for edge in data["edges"])
    return data, graph.subgraph(nx.descendants(graph, "ENTRY") - {"EXIT"} | {"ENTRY"})


@given(programs())
def test_both_dominator_algorithms_agree_with_networkx(lines):
    data, graph = structure(lines)
    idom, frontiers = nx.immediate_dominators(graph, "ENTRY"), nx.dominance_frontiers(graph, "ENTRY")
    by_equations = function_data("analyze", "-", "--analysis", "dominators", stdin=text_of(lines))["blocks"]
    for block, row in zip(data["blocks"], by_equations, strict=True):
        if (name := block["name"]) in graph:
            chain = [name]
            while idom[chain[-1]] != "ENTRY":
                chain.append(idom[chain[-1]])
            assert (block["idom"] or "ENTRY") == idom[name]
            assert set(block["dominators"]) == set(row["out"]) == set(chain)
            assert set(block["frontier"]) == frontiers[name]


@given(programs())
def test_reducibility_depth_and_loops(lines):
    data, graph = structure(lines)
    dominators = {block["name"]: block["dominators"] for block in data["blocks"]}
    back = {(tail, head) for tail, head in graph.edges if head in dominators.get(tail, ())}
    assert {(edge["from"], edge["to"]) for edge in data["edges"] if edge["kind"] == "back"} == back
    assert data["reducible"] == nx.is_directed_acyclic_graph(nx.restricted_view(graph, [], back))

    retreating = {(edge["from"], edge["to"]) for edge in data["edges"] if edge["kind"] in ("back", "retreating")}
    paths = (path for a in graph for b in graph if a != b for path in nx.all_simple_paths(graph, a, b))
    assert data["depth"] == max((len(retreating.intersection(pairwise(path))) for path in paths), default=0)

    assert {(tail, loop["header"]) for loop in data["loops"] for tail in loop["latches"]} == back
    for loop in data["loops"]:
        inner = [each for each in data["loops"] if set(each["blocks"]) <= set(loop["blocks"])]
        tails = {tail for each in inner for tail in each["latches"]} - {loop["header"]}
        rest = nx.restricted_view(graph, [loop["header"]], [])
        assert set(loop["blocks"]) == {loop["header"], *tails}.union(*(nx.ancestors(rest, tail) for tail in tails))


def loops(text):
    return [(loop["blocks"], loop["nesting"]) for loop in function_data("cfg", "-", stdin=text)["loops"]]


def test_loops_with_one_header_are_merged_unless_nested():
    assert loops("A: goto B, C\nB: goto A\nC: goto A") == [(["A", "B", "C"], 1)]
    assert loops("A: nop\nB: if ? goto A\nC: goto A") == [(["A", "B", "C"], 1), (["A", "B"], 2)]


def test_kinds_of_edges():
    edges = function_data("cfg", "-", stdin="A: goto B, C\nB: goto D\nC: goto D\nD: if ? goto A")["edges"]
    assert sorted(edge["kind"] for edge in edges if edge["kind"]) == [*["advancing"] * 3, "back", "cross"]


def test_what_cannot_run_does_not_weaken_a_must_analysis():
    rows = function_data("analyze", "-", "--analysis", "available", stdin="x = a + b\ngoto L\na = 1\nL: print x")
    assert rows["statements"][-1]["in"] == ["a + b"]


def test_an_endless_loop_does_not_make_everything_busy():
    rows = function_data("analyze", "-", "--analysis", "busy", stdin="if ? goto L\nx = a + b\nreturn x\nL: goto L")
    assert rows["statements"][0]["out"] == []


def test_the_paths_solver_refuses_cycles():
    finished = tacls("analyze", "-", "--solver", "paths", stdin="L: x = x + 1\nif ? goto L")
    assert finished.status == 2
    assert "without cycles, but L" in finished.err
