"""The reading is shown, and one line corrects it."""

import json

import pytest

from tacls import api
from tacls.diagnose.checking import diagnose
from tacls.present.hover.markdown import hover
from tests.helpers.commands import output, tacls
from tests.helpers.fixtures import after_passes, document, findings, fixed, printed
from tests.read.tac.notation.test_reading import text_of

QUESTIONS = ("opaque-statement", "unsure-reading")
LESSON = '"whenzero $L $c" = "ifFalse $c goto $L"'
PROGRAM = "k = 0\nwhenzero done k\nprint 1\ndone: print 2\n"


def test_a_directive_teaches_a_spelling():
    assert printed(f"# notation: {LESSON}\n{PROGRAM}") == ["2"]


def test_the_settings_teach_a_whole_folder(tmp_path):
    (tmp_path / "tacls.toml").write_text(f"[notation]\n{LESSON}\n")
    (path := tmp_path / "a.tac").write_text(PROGRAM)
    assert output("run", path) == "2\n"
    assert "opaque" not in tacls("check", path).out
    assert api.load(path).functions[0].cfg()["blocks"][0]["code"] == ["k = 0", "whenzero done k"]


def test_a_faulty_lesson_in_the_settings_is_named(tmp_path):
    (tmp_path / "tacls.toml").write_text('[notation]\n"emit $a" = "print $b"\n')
    (path := tmp_path / "a.tac").write_text("print 1")
    assert "$b is in the meaning, but not in the spelling" in tacls("run", path).err


def test_a_lesson_overrules_what_was_inferred_and_fixes_use_it():
    text = '# notation: "$a $op $b gives $x" = "$x = $a $op $b"\n# notation: "out $x" = "read $x"\n'
    assert printed(text + "out n\nn * 3 gives x\nprint x", words="2") == ["6"]
    assert after_passes(text + "k = 3\nout n\nn * k gives x\nprint x").endswith("out n\nn * 3 gives x\nprint x")


def test_the_columns_and_the_first_number_can_be_stated():
    assert findings('# notation: "result column" = "last"\n# inputs: a, b\nadd a, b, c\nadd a, a, b') == []
    loop = "k = 1\nk = k + 1\nk = k * 2\nif k < 9 goto 2\nprint k"
    assert [printed(f'# notation: "first statement" = "{first}"\n{loop}') for first in (0, 1)] == [["16"], ["10"]]


@pytest.mark.parametrize(
    ("lesson", "message"),
    [
        ('"emit $a"', 'Expected "spelling" = "meaning"'),
        ('"emit $a" = "show $a please"', "is not a statement in the house notation"),
        ('"$a $b" = "$a = $b"', "needs a word or a symbol of its own"),
        ('"result column" = "middle"', 'Expected "first" or "last"'),
    ],
)
def test_a_faulty_lesson_is_an_error(lesson, message):
    (error,) = diagnose(document(f"# notation: {lesson}\nprint 1"))
    assert (error.code, message in error.message) == ("syntax-error", True)


def test_prose_about_notation_stays_a_comment():
    assert findings("# notation: quadruples\nprint 1") == []


def test_the_hint_offers_the_lesson():
    taught = fixed("k = 4\nemit k", "Read emit k as print k")
    assert (taught, printed(taught)) == ('# notation: "emit $a" = "print $a"\nk = 4\nemit k', ["4"])
    assert printed(fixed(PROGRAM, "Read whenzero done k as ifFalse k goto done")) == ["2"]


@pytest.mark.parametrize(
    ("lines", "title", "output"),
    [
        ("a = 1;; wenn a > 2 springe L;; wenn a < 0 springe L;; print 1;; L: print 2", "as if a > 2 goto L", "1 2"),
        (
            "('=', 3, None, 'a');; ('mal', 'a', 2, 't1');; ('mal', 't1', 'a', 't2');; ('print', 't2', None, None)",
            "as t1 = a * 2",
            "18",
        ),
        ("a = 1;; b = 2;; c = 4;; add a, b, c;; print a, c", "as a = b + c", "6 4"),
        ("a = 1;; b = 2;; c = 4;; add a, b, c;; print a, c", "as c = a + b", "1 3"),
        (
            "k = 1;; k = k + 1;; k = k * 2;; k = k + 1;; if k < 9 goto 2;; print k",
            "from 0, so that if k < 9 goto 2 goes to k = k * 2",
            "11",
        ),
        ("k = 1;; k = k + 1;; k = k * 2;; k = k + 1;; if k < 9 goto 2;; print k", "goes to k = k + 1", "13"),
        ("1 (=, 5, _, x);; 2 (j>, 4, x, 1);; 3 (jmp, 5, _, _);; 4 (write, x, _, _)", "as if x > 1 goto 4", "5"),
    ],
)
def test_one_choice_settles_a_whole_shape(lines, title, output):
    asked = [each for each in diagnose(document(text_of(lines))) if each.code in QUESTIONS]
    (lesson,) = [text for each in asked for offered, text in each.cause.fixes if offered.endswith(title)]
    taught = lesson + text_of(lines)
    assert (len(asked), printed(taught)) == (1, output.split())
    assert not [each for each in diagnose(document(taught)) if each.code in QUESTIONS]


def test_each_shape_of_a_word_is_asked_about():
    text = "read a\nzap a\nzap a\nzap a, 2\nprint a"
    assert [line for line, code in findings(text, hints=True) if code in QUESTIONS] == [2, 4]


def lead(text, line):
    return hover(document(text), line, 1, ["live"]).markdown.split("\n")[0]


def test_the_hover_starts_with_the_reading():
    text = "Our listing follows here\n(+, a, b, t1)\nx := t1\ny = x * 2\n(func, f, _, _)"
    assert [lead(text, line) for line in (0, 1, 2, 4)] == [
        "Skipped: this is not code.",
        "Read as `t1 = a + b`",
        "Read as `x = t1`",
        "Read as `func f()`",
    ]
    assert "Read as" not in lead(text, 3)


def test_the_command_says_what_was_inferred():
    text = "Quadruples:\n(=, 0, _, k)\n(j<, k, n, 3)\n(j, _, _, 5)\n(+, k, 1, k)\n(j, _, _, 1)\n(dump, k, _, _)"
    data = json.loads(output("notation", "-", "--format", "json", stdin=text))
    assert (data["columns"][-1], data["numbering"]["first"], data["skipped"]) == ("result", 0, [1])
    assert (data["opaque"], data["functions"][0]["inputs"]) == ([{"word": "dump", "line": 7}], ["n"])
    assert tacls("notation", "-", "--language", "toy").status == 2
