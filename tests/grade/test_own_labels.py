"""Answers and commands name a statement by the question's own label."""

from tests.helpers.commands import output, tacls

PROGRAM = "[a := 5]1; [s := 0]2;\nwhile [a > 0]3 do ([s := s + a]4; [a := a - 2]5);\n[write s]6\n"


def checked(comments):
    return tacls("check", "-", stdin=PROGRAM + comments).out


def test_an_answer_names_its_statement():
    assert "wrong-answer" not in checked("# 3: expect reaching-in: (a,1), (a,5), s@2, 4\n# expect live-in(2): a\n")
    assert "live-out of statement 4 lacks s" in checked("# 4: expect live-out: a\n")
    assert "live-out of statement 1 lacks a" in checked("# expect live-in(1): ∅; live-out(1) = ∅\n")


def test_an_answer_for_a_label_that_is_not_there_is_not_checked():
    assert "no statement has that label" in checked("# 7: expect live-out: ∅\n")


def test_an_exercise_asks_for_each_label_and_a_name_above_it_moves_none(tmp_path):
    sheet, key = (output("exercise", "-", "--analysis", "reaching", *more, stdin=PROGRAM) for more in ([], ["--key"]))
    assert sheet == PROGRAM + "".join(f"# {label}: expect reaching-out: ?\n" for label in "123456")
    (tmp_path / "sheet.txt").write_text(sheet)
    (tmp_path / "ann.txt").write_text("# Ann\n" + key.replace("out: a@1\n", "out: a@5\n"))
    scores = output("grade", tmp_path / "sheet.txt", tmp_path / "ann.txt").splitlines()
    assert scores[-1].split()[1:4] == ["6", "5", "1"]  # questions, right, wrong


def test_line_takes_a_label():
    said = output("analyze", "-", "--why", "a", "--line", "5", stdin=PROGRAM)
    assert said.startswith("a is live before statement 5: on a path from here, statement 5 reads it first.")
    assert "at statement 5 has 3 of 6 statements" in output("slice", "-", "--line", "(5)", stdin=PROGRAM)
    text = "S1: x = 1;\nS2: while (x) x--;\n"
    assert "S1 defines it" in output(
        "analyze", "-", "--why", "S1", "--analysis", "reaching", "--line", "S2", stdin=text
    )


def test_blocks_are_placed_by_their_labels():
    for command in (["cfg"], ["analyze", "--by", "block"]):
        rows = output(*command, "-", stdin=PROGRAM).splitlines()[3:7]
        assert [row.split()[1] for row in rows] == ["1-2", "3", "4-5", "6"]
