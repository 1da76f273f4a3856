"""The command line among pipes, odd folders and old terminals."""

import json
import os
import pty
import subprocess
import sys

import pytest

from tests.helpers.commands import tacls

TACLS = [sys.executable, "-m", "tacls"]
DEAD = "x = 1\nprint 2\n"


@pytest.mark.parametrize(
    ("words", "text", "status"),
    [
        ("check", DEAD, 1),
        ("check", "print 2\n", 0),
        ("fmt --check", "x=1\n", 1),
        ("analyze", "x = = 1\n", 1),
        ("run", "L: print 1\ngoto L\n", 0),
    ],
)
def test_the_status_holds_when_the_reader_leaves(words, text, status):
    reader, writer = os.pipe()
    os.close(reader)
    finished = subprocess.run([*TACLS, *words.split(), "-"], input=text.encode(), stdout=writer, stderr=writer)
    os.close(writer)
    assert finished.returncode == status


@pytest.mark.parametrize(
    ("redirection", "status", "message"),
    [
        (">&-", 1, ""),
        (">&- 2>&-", 1, ""),
        ("<&-", 2, "tacls: cannot read standard input: it is closed\n"),
        (">/dev/full", 2, "tacls: cannot write the output: No space left on device\n"),
    ],
)
def test_closed_and_full_streams(redirection, status, message):
    command = ["sh", "-c", f'"$@" {redirection}', "sh", *TACLS, "check", "-"]
    finished = subprocess.run(command, input=DEAD, capture_output=True, text=True)
    assert (finished.returncode, finished.stderr) == (status, message)


@pytest.mark.parametrize("command", ["check", "fmt"])
def test_a_folder_that_cannot_be_read(command, tmp_path, monkeypatch):
    def scandir(path, real=os.scandir):  # a mode would not stop root
        if path.endswith("locked"):
            raise PermissionError(13, "Permission denied", path)
        return real(path)

    (tmp_path / "locked").mkdir()
    monkeypatch.setattr(os, "scandir", scandir)
    assert tacls(command, tmp_path)[::2] == (2, f"tacls: cannot read {tmp_path}/locked: Permission denied\n")


def test_what_other_programs_leave_in_a_folder_is_skipped(tmp_path):
    (tmp_path / "a.tac").write_text("print 1\n")
    (tmp_path / "._a.tac").write_bytes(b"\0\5\x16\7\0\2\0\0Mac OS X")
    (tmp_path / ".#a.tac").write_text("user@host.123")
    os.mkfifo(tmp_path / "pipe.tac")
    assert tacls("check", tmp_path) == (0, "0 findings in 1 file.\n", "")


def test_wildcards_that_the_shell_left(tmp_path):
    (folder := tmp_path / "week[1]").mkdir()
    for name in ("a.tac", "b.tac"):
        (folder / name).write_text(DEAD)
    assert "2 findings in 2 files" in tacls("check", folder / "*.tac").out
    assert tacls("run", folder / "a.?ac").out == "2\n"
    assert "matches 2 files, and this command takes one" in tacls("run", folder / "*.tac").err
    assert tacls("check", folder / "*.toy")[::2] == (2, f"tacls: no file matches {folder}/*.toy\n")


def test_a_terminal_with_a_code_page():
    screen, terminal = pty.openpty()
    environment = os.environ | {"PYTHONIOENCODING": "cp1252", "TERM": "dumb"}
    subprocess.run([*TACLS, "analyze", "-"], input="read é\nread 和\n".encode(), stdout=terminal, env=environment)
    os.close(terminal)
    shown = os.read(screen, 65536).decode("cp1252")
    os.close(screen)
    assert all(part in shown for part in ("{}", "read é", "read \\u548c")) and "?" not in shown
    assert len({len(line) for line in shown.splitlines() if "read" in line}) == 1


def test_github_gets_no_columns_for_several_lines():
    annotation = tacls("check", "-", "--format", "github", stdin="halt\nprint 1\nprint 2\n").out
    assert annotation.startswith("::warning file=<stdin>,line=2,endLine=3,title=")


def test_sarif_doubles_braces():
    log = json.loads(tacls("check", "-", "--language", "bril", "--format", "sarif", stdin="nop;").out)
    assert log["runs"][0]["results"][0]["message"]["text"] == "Expected a function, such as @main {{ … }}"


@pytest.mark.parametrize("text", ["print 1", "print a\nprint b"])
def test_sarif_is_laid_out_as_one_document(text):
    shown = tacls("check", "-", "--format", "sarif", stdin=f"func f()\n{text}\nend").out
    assert shown == json.dumps(json.loads(shown), indent=2) + "\n"
