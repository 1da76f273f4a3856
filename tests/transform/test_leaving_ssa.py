"""Out-of-SSA conversion."""

import pytest

from tests.helpers import behaviour
from tests.helpers.fixtures import after_passes, fixed, printed

SWAP = """
    read n
B0: a0 = 1
    b0 = 2
B1: a1 = phi(B0: a0, B1: b1)
    b1 = phi(B0: b0, B1: a1)
    i1 = phi(B0: 0, B1: i2)
    i2 = i1 + 1
    if i2 < n goto B1
    print a1, b1, i1
"""
COUNTING = """
    read n
    read k
B1: i1 = phi(0, i2)
    t1 = k * k
    print t1
    i2 = i1 + 1
    if i2 < n goto B1
    print i2
"""


def test_the_swap_and_the_lost_copy():
    text = fixed(SWAP, "Leave SSA form")
    assert "phi" not in text
    assert printed(text, words="2") == printed(SWAP, words="2") == ["2", "1", "1"]


def test_the_pipeline_leaves_ssa_form_and_then_moves_code():
    rows = [row.split(": ")[-1].strip() for row in after_passes(COUNTING).split("\n")]
    assert not [row for row in rows if "phi" in row]
    assert rows.index("t1 = k * k") < rows.index("B1:" if "B1:" in rows else "print t1")
    assert sum(" = " in row for row in rows) == 3  # no copy is left


def test_the_pipeline_keeps_phi_functions_where_their_copies_would_cost_more():
    assert "phi" in after_passes(SWAP)


def test_an_operand_without_a_value_does_not_stop_the_run():
    text = "read c\nif c goto B2\nB1: x1 = 5\nB2: x2 = phi(x0, x1)\nif c goto B4\nprint x2\nB4: print c\n"
    assert printed(after_passes(text, "out-of-ssa"), words="1") == ["1"]


@pytest.mark.parametrize(
    ("start", "join"),
    [("", "x: int = phi n m .yes .no;"), ("set x n;", "x: int = get;")],
)
def test_both_forms_of_bril(start, join):
    text = f"""
        @main(n: int, m: int) {{
          c: bool = lt n m;
          br c .yes .no;
        .yes:
          {start}
          jmp .end;
        .no:
          {start.replace(" n", " m")}
        .end:
          {join}
          print x;
        }}
    """
    result = after_passes(text, "out-of-ssa", "bril")
    assert ("t1: int = id n;" in result, "t1: int = id m;" in result, "x: int = id t1;" in result) == (True,) * 3


@pytest.mark.parametrize("statement", ["frobnicate t1", "declare float i1"])
def test_refusal(statement):
    text = COUNTING.replace("print t1", statement)
    assert after_passes(text, "out-of-ssa") == text.lstrip("\n")


@pytest.mark.parametrize("language", ["tac", "toy", "bril"])
def test_random_programs(language):
    used = [behaviour.check_runs(f"ssa of {language}", seed).passes_used for seed in range(8)]
    assert any("out-of-ssa" in each for each in used)
