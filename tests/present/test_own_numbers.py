"""People are pointed to a listing's own numbers. Programs keep the file's lines."""

import json

import pytest

from tests.helpers.commands import function_data, output, tacls

LISTING = "# a note\n\n100: x = 1\n101: x = 6 * 7\n102: if ? goto 104\n103: y = x / 0\n104: print x\n"


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("check", "= (101): x is overwritten here"),
        ("analyze --analysis reaching", "(101)  x = 6 * 7 "),
        ("analyze --analysis reaching --format markdown", "| (101) | `x = 6 * 7` | `x@(101)` | `x@(100)` |"),
        ("analyze --by block", "B1     (100)-(102)"),
        ("analyze --trace", "1     (104)  print x"),
        (
            "analyze --why x@(101) --line (104)",
            "x@(101) reaches the point before (104): on a path to here, (101) defines it.",
        ),
        ("analyze --why x@4 --line 7", "x@(101) reaches the point before (104)"),
        ("analyze --why x=42 --line 7", "42 from (101)"),
        ("analyze --why x --line (9)", "no statement has that number"),
        ("cfg", "B1     (100)-(102)"),
        ("cfg --analysis reaching --format dot", "OUT: x@(101)"),
        ("opt --explain", "(101): [fold]"),
    ],
)
def test_what_people_read(words, expected):
    finished = tacls(*words.split(), "-", stdin=LISTING)
    assert expected in finished.out + finished.err


def test_a_fault_names_the_statement():
    assert "<stdin>, (8): division by zero" in tacls("run", "-", stdin="(7) x = 0\n(8) print 1 / x").err


def test_what_programs_read():
    words = ("analyze", "-", "--analysis", "reaching")
    row = function_data(*words, stdin=LISTING)["statements"][1]
    assert row == {"line": 4, "text": "x = 6 * 7", "gen": ["x@4"], "kill": ["x@3"], "in": ["x@3"], "out": ["x@4"]}
    assert ",4,x = 6 * 7,x@4,x@3,x@3,x@4,101\n" in output(*words, "--format", "csv", stdin=LISTING)
    answer = json.loads(output(*words, "--why", "x@(101)", "--line", "(104)", "--format", "json", stdin=LISTING))
    assert (answer["fact"], answer["line"], "line 4 defines it" in answer["reason"]) == ("x@4", 7, True)


@pytest.mark.parametrize("text", ["x = 1\nx = 2\ngoto 10\n10: print x\n", "1: x = 1\n1: x = 2\n2: print x\n"])
def test_numbers_that_do_not_name_the_statements_are_not_used(text):
    assert "x@2" in tacls("analyze", "-", "--analysis", "reaching", stdin=text).out
