"""The books' figures, with the answers that the books give."""

import json
import re

import pytest

from tacls.diagnose.checking import diagnose
from tacls.present.hover.markdown import hover
from tests.corpus import ROOT, load, needs_corpus
from tests.helpers.behaviour import offered, outcome
from tests.helpers.commands import function_data, output, sets

pytestmark = needs_corpus
EXPECTED = json.loads((ROOT / "textbook/expected.json").read_text()) if ROOT else {}


def figure(name):
    return ROOT / "textbook" / name


def found(name):
    return {(each.span.line + 1, each.code): each for each in diagnose(load(figure(name)))}


def titles(name):
    return [action.title for action in offered(load(figure(name)))]


@pytest.mark.parametrize("solver", ["iterative", "region"])
@pytest.mark.parametrize("name", [name for name in EXPECTED if "lines" in EXPECTED[name]])
def test_set_tables(name, solver):
    actual = sets(figure(name), "--analysis", EXPECTED[name]["analysis"], "--solver", solver)
    for line, row in EXPECTED[name]["lines"].items():
        assert actual[int(line)] == (set(row["in"]), set(row["out"])), line


@pytest.mark.parametrize("name", [name for name in EXPECTED if "blocks" in EXPECTED[name]])
def test_dominators_and_loops(name):
    expected, graph = EXPECTED[name], function_data("cfg", figure(name))
    dominators = {block: set(names) for block, names in expected["blocks"].items()}
    assert {block["name"]: set(block["dominators"]) for block in graph["blocks"]} == dominators
    for solver in ("iterative", "region"):
        blocks = function_data("analyze", figure(name), "--analysis", "dominators", "--solver", solver)["blocks"]
        assert {block["name"]: set(block["out"]) for block in blocks} == dominators
    graph["loops"] = {loop["header"]: loop["blocks"] for loop in graph["loops"]}
    for key in expected.keys() & {"reducible", "depth", "loops"}:
        assert graph[key] == expected[key]


def trace(name, analysis, order, *more):
    words = ("analyze", figure(name), "--analysis", analysis, "--trace", "--order", order, *more)
    return function_data(*words)["trace"]["iterations"]


def column(visits, side, shown=str):
    """One side of the numbered statements, in the order visited."""
    rows = (row for row in visits if not row.get("text", "").startswith(("if", "jmp")))
    return " | ".join(",".join(sorted(shown(fact).replace(" ", "") for fact in row[side])) for row in rows)


def test_table_2_2():
    passes = trace("dominators-nine.tac", "dominators", "text")
    rows = [column(visits, "out", lambda name: name[1:]) for visits in passes]
    settled = "0 | 0,1 | 0,1,2 | 0,1,3 | 0,1,3,4 | 0,1,5 | 0,1,5,6 | 0,1,5,7 | 0,1,5,8"
    assert rows == ["0 | 0,1 | 0,1,2 | 0,1,2,3 | 0,1,2,3,4 | 0,1,5 | 0,1,5,6 | 0,1,5,6,7 | 0,1,5,8", settled, settled]


def test_table_2_5():
    passes = trace("live-loop.tac", "live", "reverse")
    assert [column(each, "out") for each in passes] == [" | c | b,c | b,c | a,c", *[" | a,c | b,c | b,c | a,c"] * 2]
    assert [column(each, "in") for each in passes] == ["c | b,c | b,c | a,c | c"] * 3


def test_table_2_7():
    passes = trace("available-diamond.tac", "available", "text")
    assert [column(each, "in") for each in passes] == [" | e+f |  | e+f | e+f"] * 2
    assert [column(each, "out") for each in passes] == ["e+f | e+f,e-f | e+f | e+f | e+f,e-f"] * 2


def test_table_2_9():
    passes = trace("busy-diamond.tac", "busy", "reverse")
    assert [column(each, "out") for each in passes] == [" | a+c | a+c | a+b | a+b,b+c"] * 2
    assert [column(each, "in") for each in passes] == ["a+c | a+b | a+b | a+b,b+c | "] * 2


def test_table_2_11():
    numbers = {"s@2": "1", "i@3": "2", "t@5": "3", "s@8": "4", "i@9": "5"}
    rows = [column(each, "out", numbers.get) for each in trace("reaching-sum.tac", "reaching", "text")]
    assert rows == [
        "1 | 1,2 | 1,2,3 | 2,3,4 | 3,4,5 | 1,2,3",
        *["1 | 1,2 | 1,2,3,4,5 | 2,3,4,5 | 3,4,5 | 1,2,3,4,5"] * 2,
    ]


def test_figure_9_15():
    first, second, _ = trace("reaching-seven.tac", "reaching", "text", "--by", "block", "--bits")
    assert [row["in_bits"] for row in first] == ["0000000", "1110000", "0011100", "0011110"]
    assert [row["out_bits"] for row in first] == ["1110000", "0011100", "0001110", "0010111"]
    assert [row["in_bits"] for row in second] == ["0000000", "1110111", "0011110", "0011110"]
    assert [row["out_bits"] for row in second] == ["1110000", "0011110", "0001110", "0010111"]


def test_uninitialized():
    assert {(12, "uninitialized-use"), (10, "constant-expression")} <= found("uninitialized.tac").keys()
    assert [title for title in titles("uninitialized.tac") if title.startswith("Fold")] == ["Fold to 1"]


def test_available_diamond():
    assert {(10, "redundant-expression"), (11, "partial-redundancy")} <= found("available-diamond.tac").keys()
    assert (11, "redundant-expression") not in found("available-diamond.tac")
    assert "Reuse e + f through a new temporary" in titles("available-diamond.tac")


def test_busy_diamond():
    text = output("opt", figure("busy-diamond.tac"), "--passes", "hoist")
    assert text.count("a + b") == 1
    assert text.splitlines()[3].strip() == "t1 = a + b;"


def test_paths_beat_the_fixed_point():
    assert "z=NAC" in sets(figure("not-distributive.tac"), "--analysis", "constants")[7][1]
    assert "z=5" in sets(figure("not-distributive.tac"), "--analysis", "constants", "--solver", "paths")[7][1]


def test_undef_meets_constant():
    assert "x=10" in sets(figure("undef-meets-constant.tac"), "--analysis", "constants")[5][0]
    assert (5, "possibly-uninitialized") in found("undef-meets-constant.tac")
    assert not [title for title in titles("undef-meets-constant.tac") if "10" in title]


def test_regions():
    regions = function_data("analyze", figure("regions.tac"), "--analysis", "reaching", "--solver", "region")["regions"]
    assert [region["kind"] for region in regions] == [*["leaf"] * 5, "body", "loop", "body"]
    assert regions[5]["blocks"] == ["B2", "B3", "B4"]


def test_lazy_code_motion():
    blocks = function_data("analyze", figure("lazy-code-motion.tac"), "--analysis", "earliest")["blocks"]
    assert [block["name"] for block in blocks if "b + c" in block["in"] + block["out"]] == ["B3", "B5"]
    text = output("opt", figure("lazy-code-motion.tac"), "--passes", "pre")
    assert [line[:2] for line in text.splitlines() if "b + c" in line] == ["B4", "B5"]


def test_value_phi():
    assert "same value as y3" in found("value-phi.tac")[11, "redundant-expression"].message
    assert any("y3, z, φ" in fact for fact in sets(figure("value-phi.tac"), "--analysis", "values")[11][1])


def test_quicksort():
    lines = output("opt", figure("quicksort.tac"), "--passes", "cse,copy-prop,dce").splitlines()
    shapes = [re.sub(r"t\d+", "t", line[5:]) for line in lines[15:]]
    assert shapes == ["a[t] = t", "a[t] = t", "goto (5)", "t = a[t]", "a[t] = t", "a[t] = t"]


def test_quicksort_keeps_its_names():
    assert "j = j-1" in output("opt", figure("quicksort.tac"))


def test_quicksort_without_overflow():
    text = output("opt", figure("quicksort.tac"), "--assume-no-overflow")
    statements = [line[5:] for line in text.splitlines() if line[0] == "("]
    first_in_a_loop = min(map(int, re.findall(r"goto \((\d+)\)", text)))
    assert len(statements) <= 19
    assert not re.search(r"\*|\b[ij]\b", "\n".join(statements[first_in_a_loop - 1 :]))
    settings = {"m": "1", "n": "5", **{f"a[{4 * at}]": str(value) for at, value in enumerate([-9, 7, 2, 8, 1, 4])}}
    before = load(figure("quicksort.tac"))
    runs = [outcome(each, [], settings=settings) for each in (before, type(before).of(text))]
    assert runs[0].fault is None
    assert runs[0].outside == runs[1].outside


def test_dot_product():
    assert (7, "redundant-expression") in found("dot-product.tac")
    loop = output("opt", figure("dot-product.tac")).partition("L:")[2]
    assert not re.search(r"i ?\* ?8", loop)
    assert "+ 8" in loop


@pytest.mark.parametrize("passes", [(), ("--passes", "eliminate-ivs"), ("--passes", "strength-reduce,eliminate-ivs")])
def test_dot_product_without_overflow(passes):
    assert not re.search(r"\bi\b", output("opt", figure("dot-product.tac"), "--assume-no-overflow", *passes))


def test_affine_nest():
    data = function_data("analyze", figure("affine-nest.toy"), "--analysis", "affine")
    assert {"a=100", "b=1000", "c=10", "d=1009"} <= set(data["exit"])
    assert [loop["trips"] for loop in data["loops"]] == [100, 10]
    assert "d=10*k1 + k2 - 1" in hover(load(figure("affine-nest.toy")), 8, 12, ["affine"]).markdown


def test_affine_compare():
    assert "z=x - 2" in sets(figure("affine-compare.toy"), "--analysis", "affine")[6][0]
    assert "Simplify the branch: always false (unsafe: assumes no overflow)" in titles("affine-compare.toy")
    assert "if" in output("opt", figure("affine-compare.toy"))
    assert "if" not in output("opt", figure("affine-compare.toy"), "--assume-no-overflow")
