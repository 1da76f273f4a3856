"""`tacls exercise` and `tacls grade`."""

import csv
import json
import re
import shutil
import subprocess

import pytest

from tacls.analyse.catalog import ANALYSES
from tacls.diagnose.checking import diagnose
from tacls.read.document import Document
from tacls.support import limits
from tests.helpers.commands import output, sets, tacls
from tests.helpers.programs import GENERATORS

SHEET = "read a  # expect reaching-out: ?\nb = a  # expect reaching-out: ?\na = b  # expect reaching-out: ?\nprint a\n"
KEY = ["a@1", "a@1, b@2", "b@2, a@3"]


def graded(text, *flags):
    (file,) = json.loads(output("grade", "-", "--format", "json", *flags, stdin=text))["files"]
    return file


def filled(text, answers):
    return text.replace("?", "{}").format(*answers)


@pytest.mark.parametrize("name", dict.fromkeys(kind.name for kind in ANALYSES.values()))
def test_every_analysis_has_an_exercise_whose_key_gets_full_marks(name):
    words = "exercise", "--analysis", name, "--seed", 7
    sheet = output(*words)
    key = output("exercise", "-", "--key", stdin=sheet)
    blank, right = graded(sheet), graded(key)
    assert blank["unanswered"] == blank["questions"] == right["right"] >= 4
    assert len({answer["given"] for answer in right["answers"]}) >= 3
    warnings = {each.code for each in diagnose(Document.of(sheet)) if each.severity in ("error", "warning")}
    assert warnings <= {"dead-store", *["unreachable-code"] * (name == "conditional-constants")}


def test_a_seed_gives_one_program_and_its_key_is_the_table():
    sheets = [output("exercise", "--seed", seed) for seed in (7, 7, 8)]
    assert sheets[0] == sheets[1] != sheets[2].replace("exercise 8", "exercise 7")
    key = output("exercise", "--seed", 7, "--key")
    stated = {at: re.search("live-out: (.*)", line) for at, line in enumerate(key.split("\n"), 1)}
    table = {line: after for line, (_, after) in sets("-", stdin=key).items()}
    assert {at: set(re.findall(r"\w+", each[1])) for at, each in stated.items() if each} == table


def test_a_sheet_without_a_seed_says_which_it_took():
    sheet = output("exercise")
    assert output("exercise", "--seed", re.search(r"exercise (\d+)", sheet)[1]) == sheet


@pytest.mark.parametrize(("language", "size"), [("tac", "medium"), ("toy", "small"), ("toy", "large")])
def test_made_up_programs_run(language, size):
    sheet = output("exercise", "--analysis", "reaching", "--seed", 1, "--size", size, "--language", language)
    assert output("run", "-", "--language", language, "--set", "a=1", "--set", "b=2", stdin=sheet)


@pytest.mark.parametrize("language", GENERATORS)
@pytest.mark.parametrize("by", ["statement", "block"])
def test_blanks_in_a_given_file_change_only_the_ends_of_lines(language, by):
    text, flags = GENERATORS[language](3), ("--language", language)
    for name in ("reaching", "available", "constants"):
        key = output(
            "exercise", "-", "--analysis", name, "--by", by, "--sets", "in,out,gen,kill", "--key", *flags, stdin=text
        )
        assert all(new.startswith(old.rstrip()) for old, new in zip(text.split("\n"), key.split("\n"), strict=True))
        assert graded(key, *flags)["score"] == 1


@pytest.mark.parametrize(
    "text",
    [
        "assign, a, 1,\nadd, a, 2, b\ncall, puti, b,",
        "| 0 | + | b | c | t1 |\n| 1 | * | t1 | c | t2 |",
        "Label: L1\nx = x + 1\nGoto: L1",
        "#t1 = a + b\n#t2 = #t1 * #t1\nprint #t2",
        "DECLARE_ARRAY v@<1,1>[2]\nx = v@<1,1>[1]\nprint x",
    ],
)
def test_blanks_in_other_notations(text):
    for name in ("reaching", "available"):
        assert (
            graded(output("exercise", "-", "--analysis", name, "--sets", "in,out", "--key", stdin=text))["score"] == 1
        )


def test_a_listing_that_comments_would_change_is_refused():
    finished = tacls("exercise", "-", stdin="t = x (pretend that x comes from somewhere)\nprint t")
    assert (finished.status, "would change how it is read" in finished.err) == (2, True)


def test_a_key_whose_lines_are_too_long_to_read_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "FOREIGN_LINE_CHARACTERS", 42)
    text = "assign, a, 1,\nassign, b, 1,\nadd, a, b, d"
    assert "ask for fewer sets" in tacls("exercise", "-", "--analysis", "reaching", "--key", stdin=text).err


def test_a_convention_goes_into_the_sheet():
    key = output("exercise", "-", "--analysis", "reaching", "--convention", "nielson", "--key", stdin="x = y")
    assert ("y@?, x@1" in key, graded(key)["score"]) == (True, 1)


def test_a_key_can_be_blanked_again():
    assert output("exercise", "-", stdin=filled(SHEET, KEY)) == SHEET


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex(tmp_path):
    text = 'read a_1\nb = a_1 % 2  # 100% \\input{x}\nprint "$&{"\nprint b'
    for flags in ([], ["--key"]):
        latex = output("exercise", "-", "--format", "latex", *flags, stdin=text)
        assert ("expect" in latex, "emptyset" in latex) == (False, bool(flags))
        (tmp_path / "sheet.tex").write_text(latex)
        subprocess.run(["pdflatex", "-halt-on-error", "sheet.tex"], cwd=tmp_path, check=True, capture_output=True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--analysis", "liv"], "Did you mean 'live'?"),
        (["--analysis", "ud", "--sets", "out"], "Unknown set of ud"),
        (["--language", "bril"], "Give it a file"),
        (["-", "--seed", "1"], "do not go with a FILE"),
        (["-"], "limit is 2"),
    ],
)
def test_bad_calls(words, message, monkeypatch):
    monkeypatch.setattr(limits, "ANSWERS", 2)
    finished = tacls("exercise", *words, stdin="x = 1\ny = 2\nz = 3")
    assert (finished.status, message in finished.err) == (2, True)


@pytest.fixture
def sheet(tmp_path):
    (path := tmp_path / "sheet.tac").write_text(SHEET)
    return path


def counts(file):
    return [file[key] for key in ("questions", "right", "wrong", "follows", "unanswered")]


def test_deleted_questions_count_only_against_the_sheet(sheet):
    text = (
        "read a  # expect reaching-out: a@1\nb = a\na = b  # expect reaching-out: ?\nprint a  # expect live-out: {}\n"
    )
    assert counts(graded(text)) == [3, 2, 0, 0, 1]
    assert counts(graded(text, "--against", sheet)) == [3, 1, 0, 0, 2]


def test_a_name_at_the_top_does_no_harm_whichever_lines_are_counted(sheet):
    for answers in (KEY, ["a@2", "a@2, b@3", "b@3, a@4"]):
        file = graded("# My name\n" + filled(SHEET, answers), "--against", sheet)
        assert (file["score"], file["notes"]) == (1, [])


def test_a_changed_program_is_marked_by_the_sheet_s(sheet):
    text = filled(SHEET, ["a@1", "", "a@2"]).replace("b = a  # expect reaching-out: \n", "")
    assert graded(text)["score"] == 1
    file = graded(text, "--against", sheet)
    assert (counts(file), file["notes"]) == ([3, 1, 1, 0, 1], ["Its program differs from the sheet's."])


def test_a_folder_as_csv(sheet):
    folder = sheet.parent
    (folder / "=right.tac").write_text(filled(SHEET, KEY), "utf-16")
    (folder / "slip.tac").write_text(filled(SHEET, ["a@1", "a@1", "a@3"]))
    (folder / "binary.tac").write_bytes(bytes(range(256)))
    finished = tacls("grade", folder, "--against", sheet, "--format", "csv")
    rows = {row[1].rpartition("/")[2]: row[2:8] for row in csv.reader(finished.out.splitlines())}
    assert rows.pop("File") == ["Questions", "Right", "Wrong", "Follows", "Unanswered", "Score"]
    assert rows == {
        "=right.tac": ["3", "3", "0", "0", "0", "100%"],
        "binary.tac": ["", "", "", "", "", "not marked"],
        "slip.tac": ["3", "1", "1", "1", "0", "33%"],
    }
    assert (finished.status, "binary.tac" in finished.err) == (2, True)


def test_an_answer_cannot_become_a_formula():
    assert "'=1+1" in output("grade", "-", "--each", "--format", "csv", stdin="x = 1  # expect live-out: =1+1")


def test_a_sheet_needs_questions(sheet):
    sheet.write_text("print 1")
    assert "sheet.tac: there is nothing to ask" in tacls("grade", "-", "--against", sheet).err


BEGUN = """read a  # expect live-out: {a}   # I am sure of this
b = a  # expect live-out: b, zz,
c = b  # expect live-in: b
d = c  # live-out: d
# expect live-out: a, c
print d
# expect reaching-out: {unfinished
"""


def test_keeping_answers_only_adds_the_missing_blanks():
    kept = output("exercise", "-", "--keep-answers", stdin=BEGUN)
    added = [new.removeprefix(old).strip() for old, new in zip(BEGUN.splitlines(), kept.splitlines(), strict=True)]
    assert added == ["", "", "# expect live-out: ?", "", "", "# expect live-out: ?", ""]
    assert output("exercise", "-", "--keep-answers", stdin=kept) == kept


def test_a_solved_sheet_comes_out_blank_unless_its_answers_are_kept():
    solved = filled(SHEET, KEY)
    assert output("exercise", "-", stdin=solved) == SHEET
    marks = graded(output("exercise", "-", "--keep-answers", "--analysis", "available", stdin=solved))
    assert (marks["right"], marks["unanswered"]) == (3, 4)


def test_keeping_answers_keeps_the_convention_that_they_were_written_for():
    once = output("exercise", "-", "--keep-answers", "--convention", "nielson", stdin=SHEET)
    assert once.endswith("\n# convention: nielson\n")
    assert output("exercise", "-", "--keep-answers", "--convention", "appel", stdin=once) == once


@pytest.mark.parametrize("words", ["", "- --key", "- --format latex"])
def test_answers_are_kept_only_in_a_file_s_own_text(words):
    assert "--keep-answers needs a FILE" in tacls("exercise", "--keep-answers", *words.split(), stdin=SHEET).err
