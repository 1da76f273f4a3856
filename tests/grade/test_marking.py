"""Which answers are right, and what is said of the others. The right sets were worked out from the equations."""

import json
from collections import defaultdict
from random import Random

import pytest

from tacls.analyse.catalog import ANALYSES
from tacls.diagnose.rules.wrong_answer import WrongAnswer
from tacls.diagnose.settings import Settings
from tacls.grade.comments import sides_of
from tacls.grade.findings import marks_of, wrong_answers
from tacls.grade.programs import made_up
from tacls.read.document import Document
from tacls.represent.ir.conventions import NO_PREFERENCES
from tacls.support import limits
from tests.helpers.commands import tacls

LOOP = """read n
i = 0
s = 0
L:
s = s + i
i = i + 1
if i < n goto L
print s"""


def answered(text, answers, language="tac"):
    """`answers` has what follows `expect`, by line."""
    lines, comment = text.split("\n"), "//" if language == "toy" else "#"
    for line, answer in answers.items():
        lines[line - 1] += f"  {comment} expect {answer}"
    return Document.of("\n".join(lines), language)


def statuses(document):
    return [mark.status for mark in marks_of(document)]


def messages(document, **settings):
    return [each.message for each in wrong_answers(document, Settings(**settings))]


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        *((3, f"live-out: {each}") for each in ("i, n, s", "{s,n,i}", "s n i", "[i; n; s]", "111", "1 1 1", "<1,1,1>")),
        *((3, each) for each in ("LIVE_OUT = i,n,s", "live out：｛i，n，s｝", "live-out: i, n, s  # i is read next")),
        *((8, f"live-out: {each}") for each in ("∅", "{}", "{ }", "none", "Ø", "φ", "000", "-", "{∅}")),
        (5, "live-gen: s, i; live-kill: s"),
        (5, "live-use: s, i  # expect live-def: s"),
        (4, "live-in: i, n, s; live-kill: i, s"),
        (6, "block live-gen: i, n, s"),
        *((6, f"reaching-out: {each}") for each in ("n@1, s@5, i@6", "d1, d4, d5", "d₁ d₄ D5", "100 11", "1, 5, 6")),
        (6, "reaching-out: {(n,1), (s,5), (i,6)}"),
        (6, "reaching-kill: d2"),
        *((5, f"busy-in: {each}") for each in ("s + i, i + 1", "{i+s, 1+i}", "s+i i+1")),
        *(
            (3, f"constants-out: {each}")
            for each in ("i=0, n=NAC, s=0", "[i ↦ 0, n ↦ ⊥, s ↦ 0]", "(i,0), (n,nac), s: 0")
        ),
        (2, "constants-out: i = 0, n = NAC, s = UNDEF"),
        (3, "signs-out: i=zero, n={-,0,+}, s=0"),
        (5, "ud: d2, d3, d4, d5"),
        (2, "du: i@5, i@6"),
        (8, "dominators: B1, L, B2"),
        (5, "next-use-out: i@6, n@7, s@later"),
        (6, "affine-gen: i = k1"),
        (5, "affine-in: i = -1 + k1"),
        (3, "values-out: {n}, {s, i}"),
    ],
)
def test_right_answers_as_people_type_them(line, answer):
    assert set(statuses(answered(LOOP, {line: answer}))) == {"right"}


def test_pointers():
    text = "read c\np = &a\nif c goto L\np = &b\nL: print 1"
    for answer in ("p→a, p→b", "p -> {a, b}", "(p,a), (p,b)"):
        assert statuses(answered(text, {5: f"points-to-in: {answer}"})) == ["right"]


@pytest.mark.parametrize("blank", ["", "?", "____", "..."])
def test_a_blank_is_not_an_answer(blank):
    document = answered(LOOP, {8: f"live-out: {blank}"})
    assert (statuses(document), messages(document)) == (["unanswered"], [])


def test_a_wrong_answer_names_what_is_missing_and_extra_with_the_path():
    (found,) = wrong_answers(answered(LOOP, {2: "live-out: i, s"}), Settings())
    assert (found.code, found.severity) == ("wrong-answer", "warning")
    assert found.message.startswith("live-out of line 2 lacks n, and should not have s. n is live after line 2")
    assert "line 7 reads it" in found.message
    assert "line 3 assigns it" in found.message
    assert [span.line + 1 for span, text in found.related if "for n" in text] == [2, 3, 5, 6, 7]


@pytest.mark.parametrize(
    ("line", "answer", "part"),
    [
        (3, "live-out: i, n, s, sum", "'sum' is not a fact"),
        (3, "live-out: 11", "has 2 bits, but a vector here has 3. From the left: i, n, s"),
        (3, "constants-out: 101", "no bit vectors"),
        (4, "live-gen: s", "lacks i and n. As for i, line 5 reads it"),
        (2, "live-kill: n", "nothing here assigns it"),
        (5, "constants-in: i=0, n=NAC, s=NAC", "0 from line 2"),
        (6, "available-out: i + 1", "line 6 may change its value"),
    ],
)
def test_reasons(line, answer, part):
    (message,) = messages(answered(LOOP, {line: answer}))
    assert part in message


@pytest.mark.parametrize("name", ANALYSES)
def test_nonsense_is_wrong_in_every_analysis(name):
    for text in ("zz", "{zz=1, i@99, i→zz", "i=, =, @, (,)", "i=1e, {i}, s@2"):
        answers = dict.fromkeys((3, 4, 5), "; ".join(f"{name}-{side}: {text}" for side in sides_of(ANALYSES[name])))
        document = answered(LOOP, answers)
        assert len(messages(document)) == sum(mark.is_wrong for mark in marks_of(document)) > 0


def blamed(document):
    return [(mark.status, mark.slip and mark.slip.question.stated.span.line + 1) for mark in marks_of(document)]


def test_one_slip_spoils_the_answers_before_it_in_a_backward_analysis():
    answers = {1: "live-out: {}", 2: "live-out: i", 3: "live-out: i, s", 5: "live-out: i, s", 6: "live-out: i, n, s"}
    document = answered(LOOP, answers)
    assert blamed(document) == [("follows", 5)] * 3 + [("wrong", None), ("right", None)]
    found = wrong_answers(document, Settings())
    assert [each.severity for each in found] == ["information"] * 3 + ["warning"]
    assert "follows from the slip in live-out of line 5" in found[0].message


def test_a_second_mistake_is_a_slip_of_its_own():
    document = answered(LOOP, {2: "live-out: s", 3: "live-out: i, s"})
    assert blamed(document) == [("wrong", 3), ("wrong", None)]
    assert "The part about n follows" in messages(document)[0]


def test_the_same_mistake_made_twice_is_two_slips():
    text = "read a\nb = a\nprint a\nprint b"
    assert statuses(answered(text, {1: "live-out: {}", 2: "live-out: b"})) == ["wrong", "wrong"]


def test_a_wrong_gen_set_spoils_in():
    assert blamed(answered(LOOP, {7: "live-gen: i; live-in: i, n, s", 8: "live-gen: {}; live-in: {}"})) == [
        *[("wrong", None), ("right", None)],
        *[("wrong", None), ("follows", 8)],
    ]


def test_a_slip_in_a_constant_spoils_those_computed_from_it():
    answers = {1: "constants-out: x=3", 2: "constants-out: x=3, y=4", 3: "constants-out: x=3, y=4, z=9"}
    assert statuses(answered("x = 2\ny = x + 1\nz = y * 2", answers)) == ["wrong", "follows", "wrong"]


def test_a_mistake_that_goes_round_a_loop_has_one_slip():
    text = "read x\nL: read y\nprint y\nif y goto L"
    document = answered(text, {1: "live-out: x", 2: "live-out: x, y", 3: "live-out: x, y", 4: "live-out: x"})
    assert sorted(statuses(document)) == ["follows"] * 3 + ["wrong"]
    assert sum("round a loop" in message for message in messages(document)) == 1


@pytest.mark.parametrize("seed", range(12))
def test_a_student_who_makes_one_slip_and_then_works_correctly(seed):
    """The student's sets come from a solver of this test's own, which drops or adds one variable at one place."""
    document, chooser = Document.of(made_up(ANALYSES["live"], seed, "medium", "tac", NO_PREFERENCES)), Random(seed)
    flow = document.flow(unit := document.units[0])
    statements = [index for index, instr in enumerate(flow.instrs) if instr.is_statement]
    slip, name = chooser.choice(statements), chooser.choice(list(unit.function.names))

    def solved(change):
        ins, outs = defaultdict(set), {}
        for index in [*reversed(range(len(flow.instrs)))] * 6:
            outs[index] = set().union(*(ins[each] for each in flow.graph.after(index)))
            outs[index] = change(outs[index]) if index == slip else outs[index]
            ins[index] = outs[index] - {flow.instrs[index].dest} | set(flow.instrs[index].reads)
        return outs

    is_live = name in solved(lambda live: live)[slip]
    outs = solved(lambda live: live - {name} if is_live else live | {name})
    answers = {unit.span(at).line + 1: f"live-out: {{{', '.join(outs[at])}}}" for at in statements}
    found = statuses(answered(document.source.text, answers))
    assert found.count("wrong") == 1
    assert found[statements.index(slip)] == "wrong" or not is_live  # round a loop, an extra one has no first place


def test_comments_on_lines_of_their_own():
    text = (
        "# expect live-in: a\nb = a\n# expect live-in: a\n# expect live-out: b\n\n# expect live-in: b\nc = b\nprint c"
    )
    document = Document.of(text)
    assert [mark.question.subject.indexes.start for mark in marks_of(document)] == [0, 0, 0, 1]
    assert set(statuses(document)) == {"right"}


def test_toy_bril_and_numbered_listings():
    toy = "int f(int a) {\nint b = a; int c = b + 1;\nwhile (c < a)\nc++; /* expect live-out: a, c */\nreturn c;\n}"
    assert statuses(answered(toy, {2: "live-in: a; live-out: a, c", 3: "live-out: a, c"}, "toy")) == ["right"] * 4
    bril = "@main(a: int) {\n.top:\n  b: int = add a a;\n  print b;\n}"
    assert statuses(answered(bril, {2: "live-in: a", 3: "available-out: add a a"}, "bril")) == ["right"] * 2
    quads = "100 (+, a, b, x)\n101 (*, x, x, y)"
    for answer in ("x@(100), y@(101)", "100, 101", "x@1, y@2"):
        assert statuses(answered(quads, {2: f"reaching-out: {answer}"})) == ["right"]


def test_answers_follow_the_file_s_conventions():
    text = "# convention: nielson\nx = y"
    assert statuses(answered(text, {2: "reaching-out: (y,?), x@2"})) == ["right"]


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("x = 1  # expect output: 42", None),
        ("x = 1  # we expect timed-out: no", None),
        ('print "# expect live-out: x"', None),
        ("x = 1  # expect liv-out: x", "Did you mean 'live'?"),
        ("x = 1  # expect live: x", "live-in, live-out"),
        ("x = 1  # expect ud-out: x", "Unknown set of ud"),
        ("# expect live-out: x", "not beside a statement"),
    ],
)
def test_comments_that_are_not_answers(text, remark):
    found = wrong_answers(document := Document.of(text), Settings())
    assert statuses(document) == []
    assert [(each.code, remark in each.message) for each in found] == [("ignored-directive", True)] * bool(remark)


def test_nothing_is_marked_in_a_function_with_an_error():
    document = answered("read a\nb = = a\nprint b", {1: "live-out: zz"})
    assert (statuses(document), messages(document)) == (["unchecked"], [])


def test_the_rule_s_own_example():
    example = WrongAnswer.documentation().split("```")[1].removeprefix("tac")
    assert statuses(Document.of(example)) == ["wrong"]


def test_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "ANSWERS", 1)
    found = wrong_answers(answered(LOOP, {1: "live-out: n", 2: "live-out: zz"}), Settings())
    assert [each.code for each in found] == ["limit-reached"]


def test_check_and_its_settings(tmp_path):
    def findings(settings=""):
        (tmp_path / "tacls.toml").write_text(settings)
        found = json.loads(tacls("check", tmp_path, "--format", "json").out)
        return [(each["code"], each["severity"], len(each["message"]) < 40) for each in found]

    (tmp_path / "a.tac").write_text("x = 1  # expect live-out: x\nprint 2  # expect live-out: x  # tacls: ignore\n")
    assert findings("[rules]\nwrong-answer = 'off'") == [("dead-store", "warning", True)]
    assert findings("practice = true") == [("wrong-answer", "warning", True)]
    assert "true or false" in (findings("practice = 'yes'") and tacls("check", tmp_path).err)
