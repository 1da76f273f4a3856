"""Intervals: their arithmetic, their tables, and that runs stay inside them."""

from itertools import combinations_with_replacement, product

import pytest

from tacls.analyse.analyses.intervals import Intervals
from tacls.analyse.lattices.interval import Interval, interval_arithmetic
from tacls.analyse.solvers.iterative import solution
from tacls.analyse.solvers.trace import Trace
from tacls.api import WideningAnalysis, parse
from tacls.present.hover.markdown import hover
from tacls.present.places import Places
from tacls.present.steps import solver_steps
from tacls.represent.ir.meanings import meaning
from tacls.represent.ir.operators import INVERT, NEG, TO_INT
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import I8
from tacls.represent.ir.values import Fault
from tacls.support import limits
from tacls.support.errors import TaclsError
from tests.helpers.commands import tacls
from tests.helpers.fixtures import document
from tests.helpers.ranges import KINDS, check_values, document_of

COUNT = "i = 0\nL: if i >= 10 goto E\ni = i + 1\ngoto L\nE: print i"


@pytest.mark.parametrize("op", [op for op in interval_arithmetic(3).rules if op.gives != I8], ids=lambda op: op.symbol)
def test_an_operator_stays_inside_its_interval_on_all_integers_of_three_bits(op):
    arithmetic, exact = interval_arithmetic(3), meaning(op, Semantics(3))
    intervals = [Interval(*ends) for ends in combinations_with_replacement(range(-4, 4), 2)]
    for operands in product(intervals, repeat=1 if op.untyped in (NEG, INVERT, TO_INT) else 2):
        result = arithmetic.apply(op, list(operands))
        assert arithmetic.everything.covers(result)
        for values in product(*(range(low, high + 1) for low, high in operands)):
            try:
                assert result.low <= exact(*values) <= result.high, (operands, values)
            except Fault:
                continue


@pytest.mark.parametrize("kind", KINDS)
def test_every_value_in_a_run_lies_inside_its_interval(kind):
    assert sum(check_values(kind, seed) for seed in range(40 if kind == "narrow" else 6)) > 300


def at_print(text, language="tac"):
    """The facts before the last statement that prints."""
    rows = parse(text, language).functions[-1].analyze("intervals")["statements"]
    facts = [row for row in rows if "print" in row["text"]][-1]["in"]
    return dict(fact.partition("=")[::2] for fact in facts)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("for (i = 0; i < 10; i++) print(i);", "[0, 9]"),
        ("for (i = 0; i < 10; i++) ; print(i);", "[10, 10]"),
        ("for (i = 9; i >= 0; i--) print(i);", "[0, 9]"),
        ("for (i = 0; i != 10; i++) print(i);", "[0, 9]"),
        ("i = 0; do { print(i); i += 4; } while (i < 10);", "[0, 9]"),
        ("n = input(); i = 0; do { print(i); i++; } while (i < n);", "[0, 2147483646]"),
        ("i = 5; while (i) { print(i); i--; }", "[1, 5]"),
        ("for (i = 0; i < 3; i++) for (j = 0; j < 4; j++) print(i);", "[0, 2]"),
        ("i = input(); if (i > 0 && !(i > 5)) print(i);", "[1, 5]"),
        ("i = input(); if (i < 0 || i > 5) return; print(i);", "[0, 5]"),
        ("i = input() % 8; if (i + 1 < 4) print(i);", "[-7, 2]"),
        ("char i = input(); print(i);", "[-128, 127]"),
        ("#define N 4\nfor (i = 0; i < N; i++) print(i);", "[0, 3]"),
        # These may wrap.
        ("n = input(); for (i = 0; i <= n; i++) print(i);", "[-∞, +∞]"),
        ("i = input(); if (i + 1 < 4) print(i);", "[-∞, +∞]"),
        ("i = 2147483647; i = i + 1; print(i);", "[-2147483648, -2147483648]"),
        ('i = 1; scanf("%d", &i); print(i);', None),
        ("float i = getfloat(); if (!i) print(i);", None),
        ("i = input(); if (i < undeclared()) print(i);", "[-∞, +∞]"),
    ],
)
def test_toy(text, expected):
    assert at_print(text, "toy").get("i") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("read i\nt = i < 5\nifFalse t goto E\nprint i\nE: nop", "[-∞, 4]"),
        ("read i\nt = i < 5\nread i\nifFalse t goto E\nprint i\nE: nop", "[-∞, +∞]"),
        ("read i\nt = i\nif t < 5 goto E\nprint i\nE: nop", "[5, +∞]"),
        ("# int-bits: 8\nread n\ni = n & 127\ni = i + 1\nprint i", "[-∞, +∞]"),
        ("declare float x\nread i\nif i >= 1 goto E\nprint i\nE: nop", None),
        ("i = &a\nif i == 0 goto E\nprint 1\nE: nop", None),
        ("i = 1\np = &i\n*p = 7\nprint i", None),
        ("global i\ni = 1\ncall f, 0\nprint i", None),
        ("A: h = 0\nB: i = phi(A: h, C: j)\nif i > 6 goto E\nC: print i\nj = i + 1\ngoto B\nE: nop", "[0, 6]"),
    ],
)
def test_tac(text, expected):
    assert at_print(text).get("i") == expected


def test_bril_learns_through_copies_and_truth_values():
    text = """@main(i: int) {
      zero: int = const 0; ten: int = const 10; v: int = id i;
      low: bool = lt v zero; high: bool = ge v ten; bad: bool = or low high; good: bool = not bad;
      br good .yes .no;
    .yes:
      print i;
    .no:
    }"""
    assert at_print(text, "bril")["i"] == "[0, 9]"


def test_the_trace_says_where_it_widens_and_narrows():
    trace = parse(COUNT).functions[0].analyze("intervals", trace=True, by="block")["trace"]
    visits = [(number, visit) for number, each in enumerate(trace["iterations"], 1) for visit in each]
    effects = [(number, visit["name"], visit["effect"], visit["in"]) for number, visit in visits if "effect" in visit]
    assert effects == [(2, "L", "widened", ["i=[0, +∞]"]), (4, "L", "narrowed", ["i=[0, 10]"])]
    assert trace["narrows_from"] == 4
    book = tacls("analyze", "-", "--analysis", "intervals", "--layout", "book", stdin=COUNT).out
    assert "i=[0, +∞] (widened) *" in book


@pytest.mark.parametrize("kind", ["tac", "narrow", "loops"])
def test_the_trace_ends_with_the_sets_of_the_table(kind):
    for seed in range(15):
        program = document_of(kind, seed)
        flow = program.flow(program.units[-1])
        last = Trace(flow.get(Intervals)).passes[-1]
        assert [visit.met for visit in last] == [solution(flow, Intervals).ins[visit.block] for visit in last]


def test_the_stepper_shows_each_operator():
    program = document(COUNT)
    steps = solver_steps(Places(program.units[0]), program.flow(program.units[0]), Intervals, None)["steps"]
    assert [step["equations"][1] for step in steps if "effect" in step] == [
        "IN[L] = IN[L] ∇ new = {i=[0, 0]} ∇ {i=[0, 1]} = {i=[0, +∞]} (widened)",
        "IN[L] = IN[L] Δ new = {i=[0, +∞]} Δ {i=[0, 10]} = {i=[0, 10]} (narrowed)",
    ]
    assert steps[-2]["equations"][0] == "IN[B2] = (OUT[L] if false) = {i=[0, 9]}"


def test_why():
    function = parse(COUNT).functions[0]
    answer = function.why("intervals", "i=[0, 9]", 3)
    assert answer["holds"]
    assert answer["reason"] == (
        "i is in [0, 9] before line 3: what reaches here is [0, 0] from line 1, [1, 10] from line 3; "
        "the test at line 2 leaves [0, 9] when it is false."
    )
    assert not function.why("intervals", "i=[0, 10]", 3)["holds"]


def test_the_other_solvers(monkeypatch):
    function = parse("a = 1\nif ? goto L\na = -1\nL: b = a * a\nprint b").functions[0]
    ends = [function.analyze("intervals", solver=each)["statements"][-1]["in"][1] for each in ("iterative", "paths")]
    assert ends == ["b=[-1, 1]", "b=[1, 1]"]
    with pytest.raises(TaclsError, match="GEN and KILL"):
        function.analyze("intervals", solver="region")
    monkeypatch.setattr(limits, "TABLE_FACTS", 3)
    with pytest.raises(TaclsError, match="An interval for each variable"):
        parse(COUNT + "\nj = i").functions[0].analyze("intervals")


def test_the_hover_gives_a_range():
    program = document(COUNT)
    assert "Its range is `[0, 9]`. It grows by 1" in hover(program, 2, 4, []).markdown
    assert "Its range is `[1, 10]`." in hover(program, 2, 0, []).markdown
    assert "range" not in hover(document("read n\nprint n"), 1, 6, []).markdown


def test_a_widening_that_never_ends_is_reported():
    class Endless(WideningAnalysis[int]):
        initial = staticmethod(int)
        meet = widen = staticmethod(max)

        def transfer(self, statement, value):
            return value + 1

    with pytest.raises(TaclsError, match="widening and narrowing must each end"):
        parse("L: goto L").functions[0].analyze(Endless)
