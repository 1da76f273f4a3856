"""Questions as they are printed, with the answers that their books give."""

import pytest

from tests.helpers.commands import function_data, output, sets

LABELLED = """# A comment moves the lines, and not the labels.
[a := n]1; [s := 0]2;
while [a > 0]3 do ([s := s + a]4; [a := a - 2]5);
[r := s]6
"""
KEYWORDS = """m := p + q;
k := p * q;
while k > p + q do
  if k > 9 then p := p + 1 else skip fi;
  m := p + q
od;
write m
"""
INDENTED = "i = 3\ns = 0\nwhile i > 0:\n    s = s + 2 * i\n    i = i - 1\nprint(s)\n"
NUMBERED_C = "\n1: u = 4;\n2: v = read();\n3: if (v > u)\n4:     u = v * 2 + 1;\n5: v = 0;\n6: print(u);\n"


def by_label(text, analysis, side="in"):
    rows = function_data("analyze", "-", "--analysis", analysis, "--convention", "nielson", stdin=text)["statements"]
    return {row["number"]: " ".join(sorted(fact.replace(" ", "") for fact in row[side])) for row in rows}


def test_a_labelled_program_has_a_row_for_each_label():
    reaching = by_label(LABELLED, "reaching")
    assert (list(reaching), reaching["3"]) == (list("123456"), "a@1 a@5 n@? r@? s@2 s@4")
    assert by_label(LABELLED, "live")["3"] == "a s"
    table = output("analyze", "-", "--analysis", "live", stdin=LABELLED).splitlines()
    assert [row.split()[0] for row in table[1:]] == ["No.", "---", *"123456"]


def test_a_program_with_closing_words():
    available = sets("-", "--analysis", "available", stdin=KEYWORDS)
    assert (available[3][0], available[7][0]) == ({"p + q"}, {"p + q"})


def test_an_indented_program():
    assert output("run", "-", stdin=INDENTED) == "12\n"
    assert sets("-", "--analysis", "live", stdin=INDENTED)[3][0] == {"i", "s"}


def test_c_with_printed_numbers():
    assert by_label(NUMBERED_C, "reaching")["6"] == "u@1 u@4 v@5"


# The worked examples of Nielson, Nielson and Hankin, section 2.1: the entry sets, and then the exit sets.
BOOK = {
    "available": (
        "[x:=a+b]¹; [y:=a*b]²; while [y>a+b]³ do ([a:=a+1]⁴; [x:=a+b]⁵)",
        ["", "a+b", "a+b", "a+b", ""],
        ["a+b", "a*b a+b", "a+b", "", "a+b"],
    ),
    "reaching": (
        "[x:=5]^1; [y:=1]^2; while [x>1]^3 do ([y:=x*y]^4; [x:=x−1]^5)",
        ["x@? y@?", "x@1 y@?", "x@1 x@5 y@2 y@4", "x@1 x@5 y@2 y@4", "x@1 x@5 y@4"],
        ["x@1 y@?", "x@1 y@2", "x@1 x@5 y@2 y@4", "x@1 x@5 y@4", "x@5 y@4"],
    ),
    "busy": (
        "if [a>b]^{1} then ([x:=b-a]^{2}; [y:=a-b]^{3}) else ([y:=b-a]^{4}; [x:=a-b]^{5})",
        ["a-b b-a", "a-b b-a", "a-b", "a-b b-a", "a-b"],
        ["a-b b-a", "a-b", "", "a-b", ""],
    ),
    "live": (
        "[x:=2]_1; [y:=4]_2; [x:=1]_3; if [y>x]_4 then [z:=y]_5 else [z:=y*y]_6; [x:=z]_7",
        ["", "", "y", "x y", "y", "y", "z"],
        ["", "y", "x y", "y", "z", "z", ""],
    ),
}


@pytest.mark.parametrize("analysis", BOOK)
def test_the_worked_examples_of_the_book(analysis):
    text, entries, exits = BOOK[analysis]
    assert [list(by_label(text, analysis, side).values()) for side in ("in", "out")] == [entries, exits]


def test_only_the_arithmetic_of_a_labelled_test_is_an_expression():
    text = "while [x + 1 > 0 ∧ ¬(y = z * 2)]1 do [skip]2"
    assert by_label(text, "available", "out") == {"1": "x+1 z*2", "2": "x+1 z*2"}
