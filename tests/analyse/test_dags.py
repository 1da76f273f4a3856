"""DAGs of blocks: their nodes against the book's method done naively, and their code by running it."""

import random

import pytest
from hypothesis import given

from tacls import api
from tacls.read.document import Document
from tests.helpers.behaviour import Baseline, random_document
from tests.helpers.commands import function_data, output
from tests.helpers.graphs import programs
from tests.helpers.rebuilding import from_dags


def dag(text, *words):
    return function_data("dag", "-", *words, stdin=text)["blocks"][0]


def counts(text, *words):
    block = dag(text, *words)
    return block["node_count"], block["edge_count"]


def test_a_common_subexpression_is_one_node():
    text = "p = m + n\nq = m + n\nr = p * q"
    assert dag(text)["nodes"] == [
        {"id": 1, "label": "m", "children": [], "names": []},
        {"id": 2, "label": "n", "children": [], "names": []},
        {"id": 3, "label": "+", "children": [1, 2], "names": ["p", "q"]},
        {"id": 4, "label": "*", "children": [3, 3], "names": ["r"]},
    ]
    assert counts(text) == (4, 4)
    assert api.parse(text).functions[0].dag()["blocks"] == [dag(text)]
    assert output("dag", "-", stdin=text).splitlines()[3:8] == [
        "4     *             r",
        "3     ├─ +          p, q",
        "1     │  ├─ m",
        "2     │  └─ n",
        "3     └─ + (above)",
    ]


@given(programs())
def test_there_is_a_node_for_each_different_term(lines):
    lines, values, terms = [line for line in lines if line.dest], {}, set()
    for line in lines:
        operands = tuple(values.get(each, each) for each in line.operands)
        values[line.dest] = operands if len(operands) == 2 else operands[0]
        terms |= {operands, *operands} if len(operands) == 2 else set()
    nodes = dag("\n".join(["nop", *map(str, lines)]))["nodes"]
    found = []
    for node in nodes:
        found.append(tuple(found[child - 1] for child in node["children"]) or node["label"])
    assert sorted(found, key=str) == sorted(terms | set(values.values()), key=str)
    assert {name: term for node, term in zip(nodes, found, strict=True) for name in node["names"]} == values


def test_algebra_shares_more_nodes():
    text = "a = b + c\nc = a + d\nd = b + c\ne = d - b\na = e + b"
    assert (counts(text), counts(text, "--simplify")) == ((8, 10), (6, 6))
    assert dag("t1 = 3\nt2 = 2 * t1\nx = r * t2\ny = t2 * r", "--simplify")["code"] == ["x = r * 6", "y = x"]
    assert counts("a = 0.5\nread b\nc = a + b\nd = c - b", "--simplify") == (4, 4)


@pytest.mark.parametrize(("between", "loads"), [("a[j] = y", 2), ("b[j] = y", 1), ("call f", 2), ("print y", 1)])
def test_a_store_kills_the_loads_that_it_may_change(between, loads):
    assert [node["label"] for node in dag(f"x = a[i]\n{between}\nz = a[i]")["nodes"]].count("=[]") == loads


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("# outputs: m, n\np = n * k\ns = m + n\nn = n * k\nm = s - p", ["s = m + n", "n = n * k", "m = s - n"]),
        ("# outputs: a\nt = b + c\nu = t * 2\na = t", ["a = b + c"]),
        ("# outputs: a, b\nt = a\na = b\nb = t", ["t1 = a", "a = b", "b = t1"]),
        ("L: t = i + 1\ni = t\nif i < 9 goto L", ["t = i + 1", "i = t", "if t < 9 goto L"]),
        ("1: t1 = i + 1\n2: i = t1\n3: if i < 9 goto 1", ["i = i + 1", "if i < 9 goto (1)"]),
    ],
)
def test_the_code_that_it_gives_back(text, code):
    assert dag(text)["code"] == code


def test_toy_gives_three_address_code():
    text = "int f(int a, int b) { int x = (a + b) * (a + b); return x + a++; }"
    assert dag(text, "--language", "toy")["code"] == ["t1 = a + b", "x = t1 * t1", "t2 = x + a", "return t2"]


def test_a_deep_graph_is_drawn_in_parts():
    shown = output("dag", "-", stdin="x = x + 1\n" * 100)
    assert "(below)" in shown
    assert max(map(len, shown.split("Building")[0].splitlines())) < 70


def crowded_block(seed):
    """Few names, so that values must often be kept out of each other's way."""
    pick = random.Random(seed).choice
    forms = ["{} = {} + {}", "{} = {} - {}", "{} = {} * 2", "{} = {}", "{} = {}"] * 2
    forms += ["*p = {}", "{} = *p", "{} = f({})", "read {}", "print {}", "A[0] = {}", "{} = A[0]", "p = &a"]
    names = ["a", "b", "c", "g", "t1"]
    body = [pick(forms).format(*(pick(names) for _ in range(3))) for _ in range(14)]
    start = ["global g", "func f(x)", "g = g + x", "return g", "end", *(f"read {name}" for name in names), "p = &a"]
    return "\n".join([*start, "L:", *body, "M:", "print a, b, c, g"])


@pytest.mark.parametrize("simplify", [False, True])
@pytest.mark.parametrize("language", ["tac", "toy", "bril", "crowded"])
def test_a_program_runs_the_same_with_the_code_from_its_dags(language, simplify):
    runs = 0
    for seed in range(60 if language == "crowded" else 10):
        document = Document.of(crowded_block(seed)) if language == "crowded" else random_document(language, seed)
        baseline = Baseline(document, runs=2)
        baseline.check(from_dags(document, simplify), "the code from the DAGs")
        runs += len(baseline.runs)
    assert runs > 8
