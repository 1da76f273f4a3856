"""Every `--help` explains its options, and shows examples that work."""

import re
import shlex
import sys
from pathlib import Path

import pytest

from tacls.cli.arguments import build_parser
from tests.helpers.commands import PROJECT, output
from tests.helpers.wire import Wire

COMMANDS = build_parser()._subparsers._group_actions[0].choices
PROGRAM = "# inputs: n\nsum = 0\nL: sum = sum + n\nn = n - 1\nif n > 0 goto L\nprint sum\n"


def examples_in(help):
    """Each command, with the explanation below it."""
    return re.findall(r"^  (tacls .*)\n {6}(\S.*)$", re.split(r"\nexamples?:\n", help)[1], re.MULTILINE)


@pytest.fixture(scope="module")
def files():
    """Those that the examples name."""
    answers = output("exercise", "--seed", 7, "--key")
    return {
        "program.tac": PROGRAM,
        "optimised.tac": output("opt", "-", stdin=PROGRAM),
        "program.toy": (PROJECT / "examples/triangle.toy").read_text(),
        "program.bril": (PROJECT / "examples/squares.bril").read_text(),
        "sheet.tac": output("exercise", "--seed", 7),
        "answers.tac": answers,
        "homework/first.tac": answers,
    }


@pytest.fixture(autouse=True)
def a_student_s_folder(files, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    Path("homework").mkdir()
    for name, text in files.items():
        Path(name).write_text(text)


def run_example(command):
    command, _, target = command.partition(" > ")
    words = shlex.split(command)[1:]
    if words[0] == "serve":  # it waits for an editor
        with Wire([sys.executable, "-m", "tacls", *words]) as wire:
            assert wire.start().started["capabilities"]
    elif target:
        Path(target).write_text(output(*words))
    else:
        output(*words)


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_the_help_has_examples_and_they_succeed(command):
    help = output(*command.split(), "--help")
    examples = examples_in(help)
    assert len(examples) == help.count("\n  tacls ") > 0
    for example, explanation in examples:
        assert example.startswith(f"tacls {command}")
        assert explanation.endswith("."), "The explanation must fit on one line"
        run_example(example)


def test_every_argument_is_explained():
    actions = [(name, action) for name, command in COMMANDS.items() for action in command._actions]
    assert [(name, action.dest) for name, action in actions if not action.help] == []


def test_a_narrow_terminal_wraps_an_explanation_but_not_its_command(monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    lines = output("analyze", "--help").partition("examples:\n")[2].splitlines()
    assert "  tacls analyze program.tac --analysis reaching --by block --trace" in lines
    assert all(len(line) <= 40 for line in lines if not line.startswith("  tacls"))
