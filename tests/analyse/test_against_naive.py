"""Each analysis equals the textbook's equations, solved with Python sets."""

from operator import and_, or_

import pytest
from hypothesis import assume, given, settings

from tests.helpers.commands import sets
from tests.helpers.graphs import naive, programs, reached, successors_of, text_of


def assert_equal(lines, analysis, expected):
    actual = sets("-", "--analysis", analysis, stdin=text_of(lines))
    assert {line: actual[line] for line in expected} == expected


def without(facts, name):
    return {fact for fact in facts if name not in fact.split()}


def expressions(lines):
    return {line.expression for line in lines} - {None}


@given(programs())
def test_live(lines):
    expected = naive(lines, False, set(), set(), or_, lambda at, line, live: line.reads | (live - {line.dest}))
    assert_equal(lines, "live", expected)


@given(programs())
def test_reaching(lines):
    def transfer(at, line, facts):
        return {fact for fact in facts if fact[0] != line.dest} | ({f"{line.dest}@{at + 1}"} if line.dest else set())

    assert_equal(lines, "reaching", naive(lines, True, set(), set(), or_, transfer, every_line=True))


@given(programs())
def test_available(lines):
    def transfer(at, line, facts):
        return without(facts | expressions([line]), line.dest)

    assert_equal(lines, "available", naive(lines, True, expressions(lines), set(), and_, transfer))


@given(programs())
def test_busy(lines):
    def transfer(at, line, facts):
        return without(facts, line.dest) | expressions([line])

    successors = successors_of(lines)
    assume(all(len(lines) in reached(successors, at) for at in reached(successors, 0)))
    assert_equal(lines, "busy", naive(lines, False, expressions(lines), set(), and_, transfer))


@given(programs())
def test_copies(lines):
    def copies(some):
        return {str(line) for line in some if len(line.operands) == 1 and line.reads - {line.dest}}

    def transfer(at, line, facts):
        return without(facts, line.dest) | copies([line])

    assert_equal(lines, "copies", naive(lines, True, copies(lines), set(), and_, transfer))


@pytest.mark.parametrize("analysis", ["constants", "conditional-constants"])
@given(programs())
def test_constants(analysis, lines):
    def meet(a, b):
        return {name: a.get(name, value) if a.get(name, value) == value else "NAC" for name, value in (a | b).items()}

    def transfer(at, line, values):
        operands = [values.get(each) if each.isalpha() else int(each) for each in line.operands]
        result = "NAC" if "NAC" in operands else None if None in operands else sum(operands)
        return {name: value for name, value in (values | {line.dest: result}).items() if name and value}

    # With no tests to decide, the conditional kind differs only in taking an unassigned name for an input.
    names = {name for line in lines for name in (line.dest, *line.reads) if name}
    solved = naive(lines, True, {}, {} if analysis == "constants" else dict.fromkeys(names, "NAC"), meet, transfer)
    expected = {at: tuple({f"{k}={v}" for k, v in side.items()} for side in pair) for at, pair in solved.items()}
    assert_equal(lines, analysis, expected)


BIT_VECTORS = [
    "live",
    "reaching",
    "available",
    "busy",
    "copies",
    "dominators",
    "will-be-available",
    "postponable",
    "used",
]


@pytest.mark.parametrize("analysis", BIT_VECTORS)
@settings(max_examples=35)
@given(programs())
def test_regions_agree_with_iteration(analysis, lines):
    words, text = ("-", "--analysis", analysis), text_of(lines)
    assert sets(*words, "--solver", "region", stdin=text) == sets(*words, stdin=text)


@pytest.mark.parametrize("analysis", BIT_VECTORS[:6])
@settings(max_examples=35)
@given(programs(acyclic=True))
def test_paths_agree_with_iteration(analysis, lines):
    words, text = ("-", "--analysis", analysis), text_of(lines)
    assert sets(*words, "--solver", "paths", stdin=text) == sets(*words, stdin=text)
