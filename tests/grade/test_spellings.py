"""Answers as students type them. Forgiving the way an answer is written must never make a wrong set right."""

from random import Random

import pytest

from tacls.analyse.catalog import ANALYSES
from tacls.grade.comments import sides_of
from tacls.grade.findings import marks_of, remarks_of
from tacls.read.document import Document
from tests.grade.test_marking import LOOP, answered, messages, statuses
from tests.helpers.commands import output

SPELLINGS = [
    lambda facts: ", ".join(facts) + ".",
    lambda facts: "? " + ", ".join(facts),
    lambda facts: "? -> {" + ", ".join(facts) + "}!",
    lambda facts: " and ".join(facts),
    lambda facts: " & ".join(facts) + "。",
    lambda facts: ", and ".join(facts).upper(),
    lambda facts: "answer: `" + ", ".join(facts) + "`",
    lambda facts: "= $\\{" + ", ".join(facts) + "\\}$",
]


@pytest.mark.parametrize(
    "name", ["live", "reaching", "available", "constants", "signs", "intervals", "copies", "next-use", "points-to"]
)
def test_a_spelling_changes_no_verdict(name):
    text = "p = &k\nq = p\n" + LOOP.replace("print s", "t = s * n\nu = t + 2\nv = u\nprint v, q")
    key, chooser = Document.of(output("exercise", "-", "--analysis", name, "--key", stdin=text)), Random(name)
    marks = marks_of(key)
    every = sorted({fact for mark in marks for fact in mark.right.values()})
    for spell in SPELLINGS:
        lines, wanted = list(key.source.lines), []
        for mark in marks:
            right = set(mark.right.values())
            facts = (right ^ {chooser.choice(every)} if chooser.random() < 0.5 else right) or {every[0]}
            line, column = mark.question.stated.answer[:2]
            lines[line] = lines[line][:column] + spell(sorted(facts))
            wanted.append(facts == right)
        assert [each == "right" for each in statuses(Document.of("\n".join(lines)))] == wanted


@pytest.mark.parametrize(
    "comment",
    [
        *(f"expect {name} i, n, s" for name in ("live-out", "live out", "live-out is", "live-out -", "live-out =>")),
        *(f"expect {name}: i, n, s" for name in ("liveout", "LiveOut", "live.out", "live - out", "live variables out")),
        *(f"{word} live-out: i, n, s" for word in ("Expected", "expect:", "I expect", "EXPECTS")),
        "expect live-out: i, n, s?",
        "I expect live-out i, n, s",
        "expect live-in: i, n, live-out: i, n, s",
        "expect live-in i n; liveout i n s",
        "expect reaching-out: lines 1, 2 and 3.",
        "expect reaching-out: (1), (2), (3)",
        "expect constants-out i=0, n=NAC, s=0",
        *(f"expect busy-kill: {each}" for each in ("S + I.", "? i+s")),
        *(f"expect live-gen: {each}" for each in ("none.", "? {}", "{}.", "the empty set", "$\\emptyset$", "null")),
    ],
)
def test_right_comments(comment):
    lines = LOOP.split("\n")
    lines[2] += f"  # {comment}"
    assert statuses(Document.of("\n".join(lines))) == ["right"] * max(comment.count("live"), 1)


@pytest.mark.parametrize(
    "answer",
    [
        "i, n or s",
        "i, n, not s",
        "i, n, s, ?",
        "i, n, s...",
        "i, n, (s?)",
        "ins",
        "i, n, !s",
        "i, n, s, line",
        "- i n s",
    ],
)
def test_a_set_that_is_hedged_or_unclear_is_not_right(answer):
    (mark,) = marks_of(answered(LOOP, {3: f"live-out: {answer}"}))
    assert (mark.status, mark.is_unreadable) == ("wrong", True)


@pytest.mark.parametrize(
    "answer", ["{?}", "!", "?!", '""', "->", "and", "answer:", "{", "? ,.", "{...}", "is", "? and ."]
)
def test_nothing_is_not_the_empty_set(answer):
    assert statuses(answered(LOOP, {8: f"live-out: {answer}"})) in (["wrong"], ["unanswered"])


@pytest.mark.parametrize(
    ("text", "answer", "status"),
    [
        ("read a\nread A\nprint a", "live-out: A", "wrong"),
        ("read a\nread A\nprint a", "live-out: a.", "right"),
        ("read aB\nread Ab\nprint aB", "live-out: ab", "wrong"),
        ("read A\nx = a + b\nprint x", "available-out: A + b", "wrong"),
        ("read is\nread a\nprint a", "live-out is a.", "wrong"),
        ("read line\nread a\nprint a", "live-out: line a.", "wrong"),
        ("read livein\nread a\nprint a, livein", "live-out: a, livein", "right"),
        ("read a\nb = a\nprint b", "signs-out: A=?, B=?", "right"),
        ("read a\nb = a\nprint b", "signs-out: a=?, b=?.", "right"),
    ],
)
def test_a_name_of_the_program_is_never_taken_for_something_else(text, answer, status):
    assert statuses(answered(text, {2: answer})) == [status]


def test_and_as_an_operator():
    bril = "@main(a: bool, b: bool) {\n  c: bool = and a b;\n  d: bool = or a b;\n  print c d;\n}"
    answers = {2: "available-out: and a b.", 3: "available-out: or a b and and a b", 4: "available-out: or a b and a b"}
    assert statuses(answered(bril, answers, "bril")) == ["right", "right", "wrong"]


def test_the_reason_is_given_for_the_fact_that_was_meant():
    (message,) = messages(answered(LOOP, {2: "live-out: I, N and S."}))
    assert "should not have s. s is not live" in message


TWO_DEFINITIONS = "x = 1\n" + "print x\n" * 8 + "x = 2\nprint x"


@pytest.mark.parametrize(
    ("answer", "wanted"),
    [
        ("10", ["wrong", "right"]),
        ("{10}.", ["wrong", "right"]),
        ("1", ["right", "wrong"]),
        ("1 0", ["right", "wrong"]),
        ("<10>", ["right", "wrong"]),
        ("01", ["wrong", "right"]),
    ],
)
def test_a_number_is_a_line_where_it_can_be_one(answer, wanted):
    assert statuses(answered(TWO_DEFINITIONS, dict.fromkeys((10, 11), f"reaching-in: {answer}"))) == wanted


def test_a_number_is_a_bit_vector_where_no_definition_is_on_that_line():
    assert statuses(answered("x = 1\nx = 2", {1: "reaching-out: 10", 2: "reaching-out: 01"})) == ["right"] * 2


@pytest.mark.parametrize(
    ("comment", "counted"),
    [
        *((each, (["right"], 0)) for each in ("live-out: b", "live-out b", "expcet live-out: b", "LiveOut = {b}")),
        *(
            (each, ([], 1))
            for each in ("expect b", "expect: {b}", "expect out: b", "expect lifeout b", "expect live b")
        ),
        *((each, ([], 0)) for each in ("expect output: 42", "expect: 42", "expect b = 5", "live-out is hard here")),
        *((each, ([], 0)) for each in ("live-in: a", "expect constants in registers", "so the live-out: b")),
    ],
)
def test_comments_among_answers(comment, counted):
    document = Document.of(f"read a  # expect live-out: a\nb = a  # {comment}\nprint b")
    assert (statuses(document)[1:], len(remarks_of(document))) == counted


@pytest.mark.parametrize("comment", ["live-out: b", "expect b", "expect out: 3", "Expected values in range"])
def test_a_file_without_answers_gets_none(comment):
    document = Document.of(f"read a\nb = a  # {comment}\nprint b")
    assert (statuses(document), remarks_of(document)) == ([], [])


def test_a_second_answer_in_a_comment_counts_though_it_cannot_be_read():
    assert statuses(answered(LOOP, {3: "live-in i, n; live-out no idea"})) == ["right", "wrong"]


@pytest.mark.parametrize(("mark", "status"), [(";", "right"), ("--", "right"), ("", "unchecked")])
def test_an_answer_after_another_comment_mark_is_not_lost(mark, status):
    text = f"read a  # expect live-out: a\nprint a  {mark} expect live-out: {{}}"
    assert statuses(Document.of(text)) == [status] * 2


def test_a_blank_and_rough_work_give_way_to_the_answer():
    text = "read a  # expect live-out: ?\n# live-out: {}\n# expect live-out: a\nprint a"
    assert statuses(Document.of(text)) == ["right"]


PROGRAMS = {
    "tac": "b = a  # expect live-out: 01; live-in: a\nprint b",
    "toy": "b = a;  // expect live-out: 01; live-in: a\nprint(b);",
    "bril": "@main(a: int) {\n  b: int = id a;  # expect live-out: 01; live-in: a\n  print b;\n}",
}


@pytest.mark.parametrize("language", PROGRAMS)
@pytest.mark.parametrize(
    "heading", ["Name: A. Student", "Some Student, CS 143\nHomework 3\n", "某同学 2021001", "# My Name", "```c"]
)
def test_a_name_on_the_first_line(language, heading):
    assert statuses(Document.of(f"{heading}\n{PROGRAMS[language]}\nThanks!", language)) == ["right"] * 2


@pytest.mark.parametrize("line", ["raed a", "read(z)", "itn z", "Fetch a", "z = 1", "#ifdef DEBUG"])
def test_a_broken_first_statement_is_not_a_name(line):
    assert statuses(Document.of(f"{line}\n{PROGRAMS['toy']}", "toy")) == ["unchecked"] * 2


@pytest.mark.parametrize("name", ANALYSES)
def test_every_set_can_be_named_without_hyphens(name):
    side = sides_of(ANALYSES[name])[-1]
    (mark,) = marks_of(answered(LOOP, {3: f"{name.replace('-', '')}{side} ?"}))
    assert mark.question.name == f"{ANALYSES[name].name}-{side}"
