import json

import pytest

from tacls.diagnose.settings import Settings
from tacls.grade.findings import wrong_answers
from tests.helpers.commands import output, tacls
from tests.read.drawn.figures import drawn

FIGURES = {
    "edges": "A -> B\nB -> C, D\nC -> E\nD -> E\nE -> B, F\n",
    "sets": "gen[B1] = {d1, d2}\nkill[B2] = {d1}\ngen[B2] = {d3}\nB1 -> B2 -> B2 -> B3",
    "code": "B1: a = 1\nB2:\n  b = a + n\n  a = b\nB3: print b\nB1 -> B2 -> B2 -> B3\n",
    "mermaid": "flowchart TD\nA[x = 1] --> B{x < 3}\nB -->|yes| C[x++] --> B\nB -->|no| D[print x]\n",
    "dot": 'digraph { S [label="x = 1\nprint x"]; S -> P; S -> Q; P -> Q; Q -> P }\n',
}


def graded(tmp_path, sheet, hand_in):
    (tmp_path / "sheet.txt").write_text(sheet)
    (tmp_path / "student.txt").write_text(hand_in)
    return json.loads(
        tacls("grade", "--against", tmp_path / "sheet.txt", tmp_path / "student.txt", "--format", "json").out
    )


@pytest.mark.parametrize("text", FIGURES.values(), ids=FIGURES)
def test_an_exercise_asks_about_every_block_and_its_key_is_right(text, tmp_path):
    sheet, key = output("exercise", "-", stdin=text), output("exercise", "-", "--key", stdin=text)
    blocks = len(drawn(text).units[0].function.labels)
    assert sheet.count("expect") == blocks
    (score,) = graded(tmp_path, sheet, f"Name: A. Student\n\n{key}")["files"]
    assert {answer["status"] for answer in score["answers"]} == {"right"}


def test_a_student_who_changes_an_arrow_is_marked_by_the_sheet(tmp_path):
    sheet = output("exercise", "-", stdin=FIGURES["edges"])
    key = output("exercise", "-", "--key", stdin=FIGURES["edges"].replace("D -> E", "D -> E, F"))
    (score,) = graded(tmp_path, sheet, key)["files"]
    assert "Its program differs from the sheet's." in score["notes"]
    assert [answer["status"] for answer in score["answers"]].count("wrong") == 1


def remarks(text):
    return [each.message for each in wrong_answers(drawn(text), Settings())]


def test_an_answer_beside_arrows_is_about_the_block_that_they_leave():
    text = "A: x = 1\nB: print x\nC: print y\nA -> B, C  # expect live-out: x"
    assert remarks(text)[0].startswith("live-out of block A lacks y")
    assert remarks(text + ", y") == []


def test_a_comment_may_name_its_block():
    assert remarks("C -> A\nB -> C\nENTRY -> B\n# A: expect dominators: A, B")[0].startswith(
        "dominators-out of block A lacks C"
    )


def test_an_answer_that_needs_code_is_said_not_to_be_checked():
    assert remarks("A -> B  # expect live-out: x")[0].startswith("This answer is not checked. Live variables")


def test_a_note_with_the_sets_of_several_blocks_is_no_answer():
    text = "# Live in: B1 {n}; B2 {a}.\nB1: a = n  # expect live-in: n\nB2: print a  # live-in: n\nB1 -> B2\n"
    assert [line.split(":")[1] for line in tacls("check", "-", stdin=text).out.splitlines() if "wrong-" in line] == [
        "3"
    ]
