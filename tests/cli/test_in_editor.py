"""With --in-editor, and in the server, no message sends its reader to a command line."""

import json
import re

import pytest

from tacls.support import limits
from tests.helpers.commands import tacls
from tests.helpers.wire import Wire

COMMAND_LINE = re.compile(r"(?<!-)--[a-z]| --$|tacls (run|check|opt|lower|analyze)\b|the command", re.M)
MAIN = "@main(n: int) {\n  print n;\n}\n"
MANY = "".join(f"x{number} = 1\n" for number in range(limits.ANSWERS + 1))


@pytest.mark.parametrize(
    ("command", "text", "said"),
    [
        ("run -", "print n", "n is read before it is assigned; give it a value among the arguments, as in n=1"),
        ("run - --max-steps 9", "L: goto L", "stopped after 9 steps, which is the limit"),
        ("run - --set k=1", "print 1", "tacls: k: the program has no variable k"),
        ("run - --set n=ten", "print n", "tacls: n: 'ten' is not a valid number"),
        ("run - --set n=", "print n", "n= needs a name and a value, as in n=1"),
        ("run -", MAIN, "main takes 1 argument (n), not 0"),
        ("run -", "x = = 1\ny = = 2\n", "(and 1 more)"),
        ("run - --language tac", MAIN, "This is Bril, not three-address code. Switch the language"),
        ("exercise -", MANY, "Try a shorter program."),
        ("exercise --language bril", "", "no such program in bril."),
    ],
    ids=lambda each: each[:24],
)
def test_a_failure_names_flags_only_on_the_command_line(command, text, said):
    assert COMMAND_LINE.search(tacls(*command.split(), stdin=text).err)
    finished = tacls(*command.split(), "--in-editor", stdin=text)
    assert finished.status and said in finished.err and not COMMAND_LINE.search(finished.err)


SLOW = "i = 0\nL: i = i + 1\nif i < 900 goto L\nprint i\n"


@pytest.mark.parametrize(
    ("before", "after"),
    [(SLOW, "print 900\n"), ("print 900\n", SLOW), ("print 1\n", "x = 1\n" * 12 + "print 1\n")],
    ids=["slow before", "slow after", "much left undone"],
)
def test_a_comparison_names_flags_only_on_the_command_line(before, after, tmp_path):
    (path := tmp_path / "after.tac").write_text(after)

    def report(*flags):
        text = tacls("compare", "-", path, "--max-steps", 50, "--input", 1, *flags, stdin=before).out
        return re.sub("To repeat it: .*", "", text)

    assert COMMAND_LINE.search(report())
    assert not COMMAND_LINE.search(report("--in-editor"))


def test_the_server_names_no_flags():
    with Wire() as wire:
        uri = wire.start().open("untitled:a.tac", MAIN, "tac")
        asked = {"textDocument": {"uri": uri}, "position": {"line": 0, "character": 0}}
        assert wire.call("tacls/tables", asked)["error"]["message"].endswith("Switch the language")
        asked["textDocument"]["uri"] = wire.open("untitled:b.tac", "print 1\n")
        assert wire.call("tacls/tables", asked | {"analysis": "ssa"})["error"]["message"].endswith("analysis of sets.")


def test_an_editor_gets_a_comparison_in_words_too(tmp_path):
    def compared(after):
        (path := tmp_path / "AFTER").write_text(after)
        return json.loads(
            tacls("compare", "-", path, "--format", "json", "--in-editor", stdin="read x\nprint x / 2").out
        )

    wrong, right = compared("read x\nprint x >> 1"), compared("int main() { int x = input(); print(x / 2); }")
    assert (wrong["input"], wrong["measures"]) == ("-1", None)
    assert (right["input"], right["measures"]["reached"]) == (None, "Every line of both programs was reached.")
