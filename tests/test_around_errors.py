"""A program with errors is still analysed, as far as it can be read."""

import json

import pytest

from tests.commands import tacls
from tests.fixtures import findings, fixed


def blocks(text, *words):
    finished = tacls("cfg", "-", "--format", "json", *words, stdin=text)
    assert finished.status == 1
    return [block["lines"] for block in json.loads(finished.out)["functions"][-1]["blocks"]]


@pytest.mark.parametrize("command", ["analyze", "cfg"])
def test_results_come_with_the_errors(command):
    finished = tacls(command, "-", stdin="read a\nx = = 1\nprint a\ny =")
    assert (finished.status, "B1" in finished.out or "print a" in finished.out) == (1, True)
    assert [line.split(":")[2] for line in finished.err.splitlines()] == ["2", "4"]


@pytest.mark.parametrize("line", ["x =", "x = = 1", "x a + 1", "print a,", "a[i] = ]"])
def test_an_unread_statement_stays_in_its_block(line):
    assert blocks(f"read a\n{line}\nprint a") == [[1, 3]]


@pytest.mark.parametrize("line", ["if a", "goto", "@@@", "x = 1 goto"])
def test_what_may_be_a_jump_has_its_own_block(line):
    assert blocks(f"read a\n{line}\nprint a") == [[1, 1], [2, 2], [3, 3]]


def test_the_same_holds_in_bril():
    assert blocks("@main {\na: int = const 1;\nb: int = = a;\nprint a;\n}", "--language", "bril") == [[2, 4]]


def test_an_unread_line_does_not_hide_what_a_phi_reads():
    text = "read c\nif c goto B2\nB1: nop\ny1 c + 1\ngoto B3\nB2: nop\ny2 = c + 2\nB3: y3 = phi(y1, y2)\nprint y3"
    assert findings(text) == [(4, "syntax-error")]


def test_one_fix_declares_every_input():
    text = "x = b + a\nif x goto L\ny = 1\nL: print y, c"
    assert fixed(text, "Declare all inputs") == "# inputs: a, b, c, y\n" + text


def test_a_line_with_several_operators_is_analysed_in_full():
    text = "read a\nx = (a + b) * f(a) - c * 2\nprint x"
    rows = json.loads(tacls("analyze", "-", "--format", "json", stdin=text).out)["functions"][0]["statements"]
    assert (rows[1]["gen"], rows[1]["kill"], blocks(text)) == (["a", "b", "c"], ["x"], [[1, 3]])
    assert "a + (b * c)" not in tacls("analyze", "-", "--analysis", "available", stdin="x = a + b * c").out
    assert "(a + b) * c" in tacls("analyze", "-", "--analysis", "available", stdin="x = (a + b) * c").out


def test_only_its_own_fix_changes_such_a_line():
    text = "a = 2\nx = a + a * b\nprint x"
    assert tacls("check", "-", "--fix", stdin=text).out == text


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("tac", "print 6 * 7\nx = = 1\n"),
        ("tac", "print 6 * 7\ngoto done  # tacls: ignore\ndnoe: nop\n"),
        ("toy", "int f() { return 6 * 7; }\nint g() { return u; }\n"),
        ("bril", "@f { a: int = const 1; }\n@g { b: int = const true; }\n"),
    ],
)
@pytest.mark.parametrize("flags", [(), ("--select", "dead-store,constant-expression")])
def test_fix_changes_nothing_in_a_file_with_an_error(language, text, flags, tmp_path):
    (path := tmp_path / f"a.{language}").write_text(text)
    assert (
        f"a.{language} is not fixed, because it has an error, on line 2: " in tacls("check", "--fix", path, *flags).err
    )
    assert path.read_text() == tacls("check", "--fix", "-", "--language", language, *flags, stdin=text).out == text
