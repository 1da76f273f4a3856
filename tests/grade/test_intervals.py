"""Answers about intervals."""

import pytest

from tacls.analyse.analyses.intervals import Intervals
from tacls.grade.findings import explained
from tacls.grade.sheets import Asked, checked_marks, filled, with_blanks
from tests.helpers.fixtures import document
from tests.helpers.ranges import document_of

LOOP = "read n\ni = 0\nL: if i >= 10 goto E\ni = i + 1  # expect intervals-in: {}\ngoto L\nE: print i, n"


@pytest.mark.parametrize(
    "answer", ["i=[0, 9]", "{i ↦ [0,9], n ↦ ⊤}", "i ∈ [0, 9]; n=(-inf, +inf)", "i=0..9", "i=[0, 9] n=[-∞, ∞]"]
)
def test_the_ways_to_write_an_interval(answer):
    assert [mark.status for mark in checked_marks(document(LOOP.format(answer)))] == ["right"]


@pytest.mark.parametrize("answer", ["i=[0, 10]", "i=[0, 9)", "unreachable", "i=[0, 9], n=[0, inf]", "i=[9, 0]"])
def test_a_wrong_interval_gets_a_reason(answer):
    (mark,) = checked_marks(document(LOOP.format(answer)))
    assert mark.status == "wrong"
    assert "what reaches here is" in explained(mark).message


def test_the_key_to_an_exercise_is_marked_right():
    for program in (document_of("narrow", seed) for seed in range(5)):
        sheet = with_blanks(program, program.units, Asked(Intervals, ["in", "out", "gen"], False))
        assert {mark.status for mark in checked_marks(filled(sheet, is_key=True))} == {"right"}


def test_one_slip_spoils_the_answers_after_it():
    text = "read n\ni = n & 7  # expect intervals-out: i=[0, 8]\ni = i + 1  # expect intervals-out: i=[1, 9]\nprint i"
    assert [mark.status for mark in checked_marks(document(text))] == ["wrong", "follows"]
