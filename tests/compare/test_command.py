"""`tacls compare`, as a user calls it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers.commands import output, tacls

SLOW = "read x\ny = x * 1\nz = 5\nprint y\n"
QUICK = "read x\nprint x\n"


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(texts):
        for name, text in texts.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text)
        return list(texts)

    return write


def test_counts_and_what_is_left_undone(files):
    pair = files(
        {"a.tac": SLOW, "b.tac": SLOW.replace(" * 1", "").replace("print y", "print x").replace("y = x\n", "")}
    )
    data = json.loads(output("compare", *pair, "--input", "4", "--format", "json"))
    assert data["instructions"] == {"runs": 1, "before": 4, "after": 3, "opt": 2, "lowered": False}
    assert [(each["line"], each["pass"]) for each in data["left_undone"]] == [(2, "dce")]


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("it's $(x).tac", "read x\ny = a[i]\nz = x + y\nprint z", "read x\ny = a[i]\nz = x - y\nprint z"),
        ("a.tac", "*p = 1\nx = *q\nprint x", "x = *q\n*p = 1\nprint x"),
        ("a.bril", "@main(n: int, b: bool) { print n b; }", "@main(n: int, b: bool) { m: int = mul n n; print m b; }"),
        ("a.toy", "int main() { putint(getchar() == '$'); }", "int main() { getchar(); putint(0); }"),
    ],
)
def test_the_commands_that_it_prints_repeat_the_runs(files, name, before, after):
    pair = files({f"before/{name}": before, f"after/{name}": after})
    finished = tacls("compare", *pair, "--format", "json")
    found = json.loads(finished.out)["difference"]
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for side in ("before", "after"):
        printed = subprocess.check_output(
            found[side]["command"], shell=True, text=True, env=os.environ | {"PATH": path}
        )
        assert (finished.status, printed) == (1, found[side]["value"])


def test_input_from_a_file_and_arguments(files):
    rare = "func main(n)\nread x\ny = x * n\nz = y == 864197523\nprint z\nend"
    *pair, given = files({"a.tac": rare, "b.tac": rare.replace("print z", "print 0"), "in.txt": "123456789\r\n"})
    assert tacls("compare", *pair, "--no-prove", "--runs", "0", "--input", given, "--", "7").status == 1
    assert tacls("compare", *pair, "--no-prove", "--runs", "0", "--input", given, "--", "8").status == 0
    assert "takes 1 argument, not 2" in tacls("compare", *pair, "--", "7", "8").err


def test_after_from_standard_input_in_another_language(files):
    (source,) = files({"a.txt": "int main() { print(input() * 2); }"})
    flags = "--language", "toy", "--after-language", "tac"
    assert output("compare", source, "-", *flags, stdin="read x\ny = x + x\nprint y").startswith("proved")


def test_without_z3_it_works_and_says_what_the_extra_adds(files):
    script = "import sys; sys.modules['z3'] = None; from tacls.cli import main; sys.exit(main(sys.argv[1:]))"
    pair = files({"a.tac": SLOW, "b.tac": QUICK})
    printed = subprocess.check_output([sys.executable, "-c", script, "compare", *pair], text=True)
    assert printed.startswith("no-difference-found")
    assert "tacls[prove]" in printed


def test_a_program_s_output_cannot_drive_the_terminal(files):
    pair = files({"a.toy": 'int main() { printf("\x1b[2J"); }', "b.toy": "int main() { putch(155); }"})
    finished = tacls("compare", *pair)
    assert (finished.status, "\x1b" in finished.out) == (1, False)
    assert json.loads(tacls("compare", *pair, "--format", "json").out)["verdict"] == "differs"


def test_two_folders(files):
    files({"old/a.tac": SLOW, "new/a.tac": QUICK, "old/in/b.toy": "print(input());", "new/in/b.tac": QUICK})
    files({"old/alone.tac": QUICK})
    finished = tacls("compare", "old", "new", "--format", "json")
    data = json.loads(finished.out)
    assert [(pair["name"], pair["verdict"]) for pair in data["pairs"]] == [("a.tac", "proved"), ("in/b.toy", "proved")]
    assert data["geometric_mean"]["after"] == pytest.approx(0.5**0.5)
    assert (finished.status, data["unpaired"]) == (0, ["old/alone.tac"])
    files(
        {"old/c.tac": QUICK, "new/c.tac": "read x\nprint 0", "old/d.tac": QUICK, "new/d.tac": "L: print 1\nL: print 2"}
    )
    finished = tacls("compare", "old", "new")
    assert finished.status == 1
    for part in ("4 pairs: 2 proved, 1 differs, 1 error", "c.tac: Line 1", "new/d.tac:2:", "AFTER 0.707"):
        assert part in finished.out


@pytest.mark.parametrize("after", ["read x\nFLUSH x\nprint x", "read x\n...\nprint x", "L: print 1\nL: print 2"])
def test_the_status_is_2_where_nothing_was_compared(files, after):
    files({"old/a.tac": SLOW, "new/a.tac": QUICK, "old/b.tac": QUICK, "new/b.tac": after})
    assert tacls("compare", "old/b.tac", "new/b.tac", "--runs", "20").status == 2
    finished = tacls("compare", "old", "new", "--runs", "20")
    assert finished.status == 2
    assert "Assumed for every proof: Integers have 64 bits" in finished.out
    pairs = json.loads(tacls("compare", "old", "new", "--runs", "20", "--format", "json").out)["pairs"]
    assert [(pair["compared"], bool(pair["assumptions"])) for pair in pairs] == [(True, True), (False, False)]


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["a.tac", "."], 2, "two files or two folders"),
        (["-", "-"], 2, "only one"),
        (["a.tac", "none.tac"], 2, "none.tac"),
        (["a.tac", "broken.tac"], 2, "broken.tac:2:"),
        (["a.tac", "a.tac", "--function", "f"], 2, "Unknown function 'f'"),
        (["a.tac", "a.tac", "--set", "x=oops"], 2, "'oops' is not"),
        (["empty", "empty"], 2, "no program in empty"),
    ],
)
def test_bad_calls(files, words, status, message):
    files({"a.tac": QUICK, "broken.tac": "L: print 1\nL: print 2", "empty/notes.txt": ""})
    finished = tacls("compare", *words)
    assert (finished.status, finished.out) == (status, "")
    assert message in finished.err
