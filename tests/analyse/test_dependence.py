"""Control dependence and slices, against their definitions and networkx."""

import json

import networkx
import pytest
from hypothesis import assume, given

from tacls import api
from tests.helpers.commands import function_data, output, tacls
from tests.helpers.graphs import programs, reached, successors_of, text_of

SUM_AND_PRODUCT = """\
read n
i = 1
sum = 0
product = 1
L: if i > n goto E
sum = sum + i
product = product * i
i = i + 1
goto L
E: print sum
print product
"""


def cfg(text):
    return function_data("cfg", "-", stdin=text)


def sliced(text, line, *words):
    return [each["line"] for each in function_data("slice", "-", "--line", line, *words, stdin=text)["statements"]]


def post_dominates(graph, a, b, end):
    return a == b or not networkx.has_path(networkx.restricted_view(graph, [a], []), b, end)


def depends(graph, node, branch, end):
    ways = [each for each in graph[branch] if networkx.has_path(graph, each, end)]
    must_follow = any(post_dominates(graph, node, way, end) for way in ways)
    return must_follow and (node == branch or not post_dominates(graph, node, branch, end))


def test_a_block_depends_on_the_branch_that_can_skip_it():
    blocks = cfg("A: if ? goto C\nB: print 1\nC: print 2")["blocks"]
    assert [(each["ipdom"], each["depends_on"]) for each in blocks] == [("C", []), ("C", ["A"]), (None, [])]
    assert "B2     L      L (false)" in output("cfg", "-", stdin=SUM_AND_PRODUCT)


@given(programs())
def test_post_dominators_and_control_dependence(lines):
    data = cfg(text_of(lines))
    graph = networkx.DiGraph((edge["from"], edge["to"]) for edge in data["edges"])
    graph.add_node("EXIT")
    parents = networkx.immediate_dominators(graph.reverse(), "EXIT")
    names = [block["name"] for block in data["blocks"]]
    for block in data["blocks"]:
        assert (block["ipdom"] or "EXIT") == parents.get(block["name"], "EXIT")
        if block["name"] in parents:
            assert block["depends_on"] == [each for each in names if depends(graph, block["name"], each, "EXIT")]


def test_control_dependence_in_an_endless_loop():
    text = "A: read x\nB: if x goto D\nC: print x\nD: goto B"
    assert [(each["ipdom"], each["depends_on"]) for each in cfg(text)["blocks"]] == [(None, [])] * 2 + [
        (None, ["B"]),
        (None, []),
    ]
    assert sliced(text, 3) == [1, 2, 3]


def test_totals_with_and_without_entry_and_exit():
    text = "k = 3\nL: k = k - 1\nif k > 0 goto L"
    assert cfg(text)["totals"] == {"nodes": 2, "edges": 2, "nodes_with_entry_exit": 4, "edges_with_entry_exit": 4}
    assert "2 nodes and 2 edges; with ENTRY and EXIT, 4 nodes and 4 edges." in output("cfg", "-", stdin=text)


def test_a_slice_leaves_out_what_cannot_matter():
    assert sliced(SUM_AND_PRODUCT, 11) == [1, 2, 4, 5, 7, 8, 11]
    assert sliced(SUM_AND_PRODUCT, 11, "--variable", "sum") == [1, 2, 3, 5, 6, 8, 11]
    data = api.parse(SUM_AND_PRODUCT).functions[0].slice(11)
    assert (
        data
        == json.loads(output("slice", "-", "--line", 11, "--format", "json", stdin=SUM_AND_PRODUCT))["functions"][0]
    )
    assert [each["reason"] for each in data["statements"][2:4]] == [
        "assigns product for line 11",
        "decides whether line 7 runs",
    ]
    assert "Did you mean 'sum'?" in tacls("slice", "-", "--line", 11, "--variable", "sun", stdin=SUM_AND_PRODUCT).err


@given(programs())
def test_a_slice_is_what_the_dependence_graph_reaches(lines):
    successors, end = successors_of(lines), len(lines)
    graph, runs = networkx.DiGraph(successors), reached(successors, 0) - {end}
    assume(end in graph and all(networkx.has_path(graph, at, end) for at in runs))
    dependences = networkx.DiGraph((branch, at) for at in runs for branch in runs if depends(graph, at, branch, end))
    dependences.add_nodes_from(runs)
    for at in runs:
        passable = {each: after for each, after in successors.items() if lines[each].dest != lines[at].dest}
        uses = reached(passable | {"start": successors[at]}, "start") & runs
        dependences.add_edges_from((at, use) for use in uses if lines[at].dest in lines[use].reads)
    function = api.parse(text_of(lines)).functions[0]
    for at in runs:
        found = {each["line"] - 1 for each in function.slice(at + 1)["statements"]}
        assert found == {at} | networkx.ancestors(dependences, at)


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("a[0] = 1\nb[0] = 2\nx = a[0]\nprint x", [1, 3, 4]),
        ("x = 1\ny = 2\np = &x\n*p = 3\nprint x", [1, 3, 4, 5]),
        ("u = 1\nv = 2\nparam u\nx = call f, 1\nprint x", [1, 3, 4, 5]),
        ("global g\ng = 1\nh = 2\ncall f\nprint g", [2, 4, 5]),
        ("A: read c\nif c goto C\nB: nop\nC: x = phi(A: 1, B: 2)\nprint x", [1, 2, 4, 5]),
    ],
)
def test_a_slice_through_memory_calls_and_phi_functions(text, lines):
    assert sliced(text, 1 + text.count("\n")) == lines


def test_a_slice_of_toy():
    text = "int f(int n, int m) {\n int s = 0;\n int t = m;\n while (n-- > 0)\n  s += 2;\n return s;\n}"
    data = function_data("slice", "-", "--line", 6, "--language", "toy", stdin=text)
    assert ([each["line"] for each in data["statements"]], data["inputs"]) == ([2, 4, 5, 6], ["n"])
