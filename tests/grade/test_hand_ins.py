"""`tacls grade` on what a class hands in. Every file gets a row or a reason, and no score blames the wrong thing."""

import csv
import io
import json
import os
import zipfile

import pytest

from tacls.cli import grade as command
from tests.grade.test_sheets import KEY, SHEET, counts, filled, graded
from tests.helpers.commands import output, tacls

RIGHT = filled(SHEET, KEY)
TOY = """a = 1;
while (a < n) {  // expect live-out: ?
    b = a * 2;   // expect live-out: ?
    a = b + 1;   // expect live-out: ?
}
print(a);
"""
TOY_KEY = TOY.replace("?", "a, n", 1).replace("?", "b, n", 1).replace("?", "a, n")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sheet.tac").write_text(SHEET)
    (tmp_path / "sheet.toy").write_text(TOY)
    (tmp_path / "class").mkdir()
    return tmp_path / "class"


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def handed_in(folder, files, *flags):
    """The score of each file, or else its notes."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    data = json.loads(output("grade", "class", "--format", "json", *flags))
    rows = {each["file"]: each["score"] if each["marked"] else " ".join(each["notes"]) for each in data["files"]}
    rows |= {each["file"]: f"skipped: {each['reason']}" for each in data["skipped"]}
    return {name.replace(os.sep, "/").removeprefix("class/"): row for name, row in rows.items()}


@pytest.mark.parametrize("flags", [[], ["--against", "sheet.tac"]])
def test_any_name_and_any_depth(folder, flags):
    files = dict.fromkeys(("a.txt", "b", "c.tac.txt", "D_12_assignsubmission_file_/hw 3 (1).TAC"), RIGHT)
    archive = zipped({"hw/": "", "hw/é.tac": RIGHT, "late\\f.zip": zipped({"../f": RIGHT.encode("utf-16")})})
    rows = handed_in(folder, files | {"e.ZIP": archive}, *flags)
    assert rows == dict.fromkeys([*files, "e.ZIP/hw/é.tac", "e.ZIP/late/f.zip/f"], 1)


def test_the_language_comes_from_the_text_or_the_name_before_txt(folder):
    straight = "b = a++;  // expect live-out: a, b\nprint(a, b);"
    files = {"a.txt": "My Name\n" + TOY_KEY, "b.toy.txt": straight, "c.zip": zipped({"c": TOY_KEY})}
    assert handed_in(folder, files) == {"a.txt": 1, "b.toy.txt": 1, "c.zip/c": 1}


@pytest.mark.parametrize(
    ("name", "content", "reason"),
    [
        ("a.pdf", RIGHT, "It is a PDF"),
        ("a.txt", "%PDF-1.4\n" + RIGHT, "It is a PDF"),
        ("a.docx", zipped({"word/document.xml": RIGHT}), "word processor"),
        ("a", "{\\rtf1\n" + RIGHT, "word processor"),
        ("a.JPG", b"\xff\xd8\0", "picture"),
        ("a.tar.gz", b"\x1f\x8b\0", "other than .zip"),
        ("a.out", bytes(range(256)), "binary"),
        ("a.tac", " \n", "empty"),
        ("notes.txt", "Sorry, I expected to have more time.", "no answers"),
        ("a.zip", zipped({"a.tac": RIGHT})[:-30], "damaged"),
        ("a.zip", zipped({}), "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_a_file_that_cannot_be_marked_has_a_row_that_says_why(folder, name, content, reason):
    rows = handed_in(folder, {name: content, "z.tac": RIGHT}, "--against", "sheet.tac")
    assert (reason in rows.pop(name), rows) == (True, {"z.tac": 1})


def test_what_is_nobody_s_work_is_skipped_with_a_reason(folder):
    archive = zipped({"a.tac": RIGHT, "__MACOSX/._a.tac": "\0", "absent/": ""})
    files = {".git/HEAD": "", "tacls.toml": "", "sheet.tac": SHEET, "a.zip": archive, "nobody/.DS_Store": "\0"}
    rows = handed_in(folder, files, "--against", "class/sheet.tac")
    skipped = [name for name, row in rows.items() if str(row).startswith("skipped")]
    assert sorted(skipped) == [".git", "a.zip/__MACOSX", "nobody/.DS_Store", "sheet.tac", "tacls.toml"]
    assert rows["nobody"] == rows["a.zip/absent"] == "The folder is empty."
    assert "sheet.tac: it is the sheet" in tacls("grade", "class", "--against", "class/sheet.tac").err


@pytest.mark.skipif(os.name == "nt", reason="needs pipes and links")
def test_pipes_and_links(folder):
    os.mkfifo(folder / "pipe.tac")
    (folder / "loop").symlink_to(folder)
    rows = handed_in(folder, {})
    assert ("not an ordinary file" in rows["pipe.tac"], "link to a folder" in rows["loop"]) == (True, True)


def test_one_bad_member_costs_only_itself(folder):
    archive = bytearray(zipped({"a.txt": RIGHT, "b.txt": RIGHT, "c.txt": RIGHT}, zipfile.ZIP_STORED))
    archive[archive.index(b"read a")] ^= 1
    archive[archive.rindex(b"PK\1\2") + 8] |= 1  # the flag of an encrypted file
    rows = handed_in(folder, {"x.zip": bytes(archive), "y.zip": zipped({"d.txt": RIGHT}, zipfile.ZIP_BZIP2)})
    assert rows["x.zip/b.txt"] == 1
    for name, reason in {"x.zip/a.txt": "damaged", "x.zip/c.txt": "password", "y.zip/d.txt": "compressed"}.items():
        assert reason in rows[name]


@pytest.mark.parametrize(("limit", "value"), [("ZIP_BYTES", len(RIGHT) + 1), ("ZIP_FILES", 1), ("ZIP_DEPTH", 1)])
def test_the_limits_of_an_archive(folder, monkeypatch, limit, value):
    monkeypatch.setattr(command, limit, value)
    rows = handed_in(folder, {"x.zip": zipped({"a.tac": RIGHT, "b.zip": zipped({"b.tac": RIGHT})})})
    assert (rows["x.zip/a.tac"], " only " in rows["x.zip/b.zip"]) == (1, True)


def test_a_file_that_was_named_must_be_readable(folder):
    (folder / "a.pdf").write_text("")
    assert [tacls("grade", path).status for path in ("class", "class/a.pdf", "missing.zip")] == [0, 2, 2]


def test_a_program_with_an_error_is_not_marked():
    text = TOY_KEY.replace("a * 2;", "a * ;")
    file = graded(text, "--language", "toy")
    assert (file["marked"], file["score"], "error on line 3" in file["notes"][0]) == (False, None, True)
    for flags in ([], ["--each"], ["--format", "csv"]):
        finished = tacls("grade", "-", "--language", "toy", *flags, stdin=text)
        assert ("not marked" in finished.out, "0%" in finished.out, "1 of 1 file" in finished.err) == (
            True,
            False,
            True,
        )


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: "Name: A. Student\n" + text,
        lambda text: text.replace("a * 2;", "a * 2"),
        lambda text: text.replace("}\n", ""),
        lambda text: text.replace("//", "#"),
        lambda text: text.replace("//", ""),
        lambda text: text.replace("    b = a * 2;", "    this took me a while\n    b = a ** 2;"),
        lambda text: text.replace(") {  // expect live-out: a, n", ")  // expect live-out: a, n\n{"),
    ],
)
def test_with_the_sheet_a_damaged_program_is_still_marked(spoil):
    assert counts(graded(spoil(TOY_KEY), "--against", "sheet.toy")) == [3, 3, 0, 0, 0]
    assert counts(graded(spoil(TOY_KEY.replace("b, n", "b")), "--against", "sheet.toy")) == [3, 2, 1, 0, 0]


def test_unless_an_answer_has_lost_its_statement():
    file = graded(TOY_KEY.replace("    b = a * 2;", "oops\nwhat ("), "--against", "sheet.toy")
    assert (file["score"], "error" in file["notes"][0]) == (None, True)


def test_a_doubt_about_the_program_is_stated():
    file = graded("f:\nx = 1  # expect live-out: x\nreturn x\ny = call g\nprint y")
    assert (file["score"], "may have been misread" in file["notes"][0]) == (1, True)


def test_another_exercise_is_not_marked(folder):
    (folder.parent / "sheet.tac").write_text(output("exercise", "--seed", 7))
    other = output("exercise", "--seed", 8, "--key")
    assert "another program" in graded(other, "--against", "sheet.tac")["notes"][0]
    assert "other questions" in graded(TOY_KEY.replace("live", "busy"), "--against", "sheet.toy")["notes"][0]


def test_a_sheet_that_comes_back_blank_scores_nothing():
    assert graded(SHEET, "--against", "sheet.tac")["score"] == 0


@pytest.mark.parametrize("flags", [[], ["--against", "sheet.tac"]])
@pytest.mark.parametrize("answer", ["reaching-out: no idea", "reaching-out: 10101", "raeching-out: a@1", "out: a@1"])
def test_an_answer_that_cannot_be_read_is_counted_and_shown(flags, answer):
    text = RIGHT.replace("reaching-out: a@1\n", f"{answer}\n")
    file = graded(text, *flags)
    assert (counts(file), file["unreadable"], file["answers"][0]["unreadable"]) == ([3, 2, 1, 0, 0], 1, True)
    assert "line 1" in " ".join(file["notes"]).lower()
    rows = list(csv.DictReader(output("grade", "-", "--each", "--format", "csv", *flags, stdin=text).splitlines()))
    assert (answer.endswith(rows[0]["Given"]), rows[0]["Notes"]) == (True, "It could not be read.")


@pytest.mark.parametrize("comment", ["a@1", "expect reaching-out: ?  # a@1", "expect reaching-in: a@1"])
def test_text_at_an_unanswered_question_is_pointed_out(comment):
    file = graded(RIGHT.replace("expect reaching-out: a@1\n", f"{comment}\n"), "--against", "sheet.tac")
    assert (counts(file), file["notes"][0].endswith("line 1.")) == ([3, 2, 0, 0, 1], True)


def test_with_the_sheet_expect_may_be_left_out():
    assert graded(RIGHT.replace("expect ", ""), "--against", "sheet.tac")["score"] == 1


@pytest.mark.parametrize("form", ["{0}@{1}", "({0},{1})", "({0}, {1})", "{1}", "({1})", "line {1}"])
def test_line_numbers_follow_the_lines_that_were_added(form):
    def text(*answers):
        sheet = "My Name\n" + SHEET.replace("b = a", "\n# b is new\nb = a")
        return filled(sheet, [", ".join(form.format(*fact) for fact in answer) for answer in answers])

    a, b, last = ("a", 2), ("b", 5), ("a", 6)
    assert counts(graded(text([a], [a, b], [b, last]), "--against", "sheet.tac"))[:2] == [3, 3]
    assert counts(graded(text([a], [a, b], [b, a]), "--against", "sheet.tac"))[:2] == [3, 2]
    # Line 3 is the sheet's place for that definition, but this student counts the file's own lines.
    assert counts(graded(text([a], [a, b], [b, ("a", 3)]), "--against", "sheet.tac"))[:2] == [3, 2]


def test_a_doubt_about_which_lines_were_counted_is_stated(folder):
    (folder.parent / "sheet.tac").write_text(sheet := "x = 1\nx = 2  # expect reaching-out: ?\nprint x")
    file = graded("# My name\n" + sheet.replace("?", "2"), "--against", "sheet.tac")
    assert (file["score"], "By its own lines, it has 0 right" in file["notes"][0]) == (1, True)


def test_a_moved_line_does_not_become_a_bit_vector(folder):
    sheet = "x = 1\n" + "print x\n" * 7 + "x = 2  # expect reaching-in: ?\nprint x"
    (folder.parent / "sheet.tac").write_text(sheet)
    assert graded("# My name\n" + sheet.replace("?", "10"), "--against", "sheet.tac")["score"] == 0


def test_the_numbers_of_a_listing_do_not_move(folder):
    (folder.parent / "sheet.tac").write_text(sheet := "(1) x = 1\n(2) y = 2  # expect reaching-out: ?\n(3) print x, y")
    for answer in ("1, 2", "(x,1), (y,2)", "x@(1), y@(2)", "x@3, y@4"):
        assert graded("# My name\n\n" + sheet.replace("?", answer), "--against", "sheet.tac")["score"] == 1
