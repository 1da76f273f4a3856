"""A statement may have more than three addresses."""

import random

import pytest

from tacls.transform.passes import PASSES
from tests.helpers.behaviour import Baseline, offered, optimized
from tests.helpers.commands import function_data, tacls
from tests.helpers.fixtures import document, findings, fixed, printed, titles

QUESTION = "# inputs: a, b, c, m, i, j\nx = a + b * c\nif x - 1 > a * 2 goto L\ny = m[i + 1][j]\nprint y\nL: print x"


def test_it_is_analysed_as_written_and_gets_only_a_hint():
    rows = function_data("analyze", "-", stdin=QUESTION)["statements"]
    assert [row["gen"] for row in rows[:3]] == [["a", "b", "c"], ["a", "x"], ["i", "j", "m"]]
    assert findings(QUESTION, hints=True) == [(line, "long-expression") for line in (2, 3, 4)]
    assert findings(f"# convention: nielson\n{QUESTION}", hints=True) == []
    assert tacls("check", "-", "--fix", stdin=QUESTION).out == QUESTION


def test_its_parts_are_expressions_of_the_tables():
    assert "(a + b) * c" in tacls("analyze", "-", "--analysis", "available", stdin="x = (a + b) * c").out


def test_it_runs_with_the_usual_precedence():
    assert printed("a = 2\nx = 1 + a * (a + 1) - -a\nif x - 1 > a * 2 return\nprint 0") == []
    assert printed("a = 2\nprint 1 + a * (a + 1) - -a") == ["9"]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("x = a + b * c", "t1 = b * c\nx = a + t1"),
        ("x := (a + b) * -c  # why", "t1 := a + b\nt2 := -c\nx := t1 * t2  # why"),
        ("L: if a + b > c goto L", "L: t1 = a + b\n   if t1 > c goto L"),
        ("v[a + 1] = b * c", "t1 = a + 1\nv[t1] = b * c"),
        ("(1) x = a + b * c\n(2) goto (1)", "(1) t1 = b * c\n(2) x = a + t1\n(3) goto (1)"),
    ],
)
def test_splitting_a_source_expression(line, expected):
    assert fixed(line, "Split into temporaries") == expected


def test_a_split_never_moves_a_read_in_front_of_a_call():
    text = "func f()\ng = 5\nreturn 0\nend\ng = 1\nx = g * 2 + f()\nprint x"
    assert "Split into temporaries" not in titles(text)


@pytest.mark.parametrize("right", ["a / b > 1", "f(a)"])
def test_an_operand_that_c_would_skip_is_a_doubt(right):
    assert findings(f"read a\nb = 0\nif b != 0 && {right} goto L\nprint 1\nL: print 2") == [(1, "unsure-reading")]


def random_program(seed):
    pick = random.Random(seed).choice

    def expression(depth):
        if not depth:
            return pick(["a", "b", "c", "g", "a", "b", "2", "0", "1", "-3", "v[1]"])
        left, right = expression(pick(range(depth))), expression(pick(range(depth)))
        forms = ["{} + {}", "{} * {}", "{} - {}", "({} - {})", "({} < {})", "(-({}))", "a + b", "f({})", "v[({}) & 1]"]
        return pick(forms).format(left, right)

    statements = ["a = {}", "b = {}", "c = {}", "v[a & 1] = {}", "print {}", "if {} > 2 goto L", "f({})"]
    statements.append("if {} > 40 return")
    first, loop = ([pick(statements).format(expression(3)) for _ in range(4)] for _ in range(2))
    start = ["read n", "read a", "read b", "c = 3", "g = 1", "v = alloc 2, 7"]
    end = ["L: n = n - 1", "if n > 0 goto M", "print a, b, g", "func f(p)", "g = g + p", "return g", "end"]
    return "\n".join([*start, *first, "M:", *loop, *end])


def check_rewrites(seed):
    baseline = Baseline(document(random_program(seed)), runs=3)
    for action in offered(baseline.document):
        if "unsafe" not in action.title:
            baseline.check(baseline.document.edited(action.edits), action.title)
    for passes in (None, random.Random(seed).sample(list(PASSES), 6)):
        baseline.check(optimized(baseline.document, passes), passes)
    return baseline.compared


def test_no_fix_changes_what_a_program_with_long_expressions_does():
    assert sum(map(check_rewrites, [*range(10), 104, 131])) > 100
