"""The commands' tables on a real terminal of a given width."""

import os
import pty
import re
import subprocess
import sys
import termios
from collections import Counter
from contextlib import suppress

import pytest

from tacls.present.escaping import display_width
from tests.helpers.commands import PROJECT, output

DOT_PRODUCT = PROJECT / "examples/dot-product.tac"
STYLE = re.compile(r"\x1b\[[\d;]*m")


def on_terminal(columns, *words, **variables):
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, columns))
    environment = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "NO_COLOR")}
    environment |= {"TERM": "xterm", "PYTHONIOENCODING": "utf-8"} | variables
    shown = b""
    with subprocess.Popen([sys.executable, "-m", "tacls", *map(str, words)], stdout=terminal, env=environment) as child:
        os.close(terminal)
        with suppress(OSError):  # which is how a terminal ends
            while part := os.read(screen, 65536):
                shown += part
    os.close(screen)
    assert child.returncode == 0
    return shown.decode()


def assert_fits_and_loses_nothing(columns, *words, **variables):
    shown = STYLE.sub("", on_terminal(columns, *words, **variables))
    assert max(map(display_width, shown.splitlines())) <= columns
    piped = re.sub(r"^[- ]+$|\s", "", output(*words), flags=re.MULTILINE)  # without the rules under the headings
    assert Counter(piped) - Counter(shown) == Counter()


@pytest.mark.parametrize(
    "command",
    [
        "analyze --analysis available",
        "analyze --analysis reaching --layout book",
        "analyze --why i --line 9",
        "cfg --analysis live",
        "cfg --graph calls",
        "registers",
        "dag",
        "slice --line 16",
        "lower --placement",
        "grade",
    ],
)
def test_a_command_s_tables_fit(command):
    assert_fits_and_loses_nothing(40, *command.split(), DOT_PRODUCT)


def test_the_other_tables_fit(tmp_path):
    (tmp_path / "a-program-with-a-rather-long-name.tac").write_text("(+, 1, 2, total_of_both)\nprint total_of_both\n")
    assert_fits_and_loses_nothing(40, "compare", tmp_path, tmp_path)
    assert_fits_and_loses_nothing(60, "notation", *tmp_path.iterdir(), "--lines")
    assert_fits_and_loses_nothing(40, "explain")


def test_a_long_table_with_wide_characters_fits(tmp_path):
    (path := tmp_path / "long.tac").write_text("合計 = 最初の値 + 次の値 \n最初の値 = 合計 * 倍率\n" * 600)
    assert_fits_and_loses_nothing(50, "analyze", path)


def test_a_dumb_terminal_gets_its_own_width_and_no_styles():
    assert_fits_and_loses_nothing(40, "analyze", DOT_PRODUCT, TERM="dumb")
    assert "\x1b" not in on_terminal(40, "analyze", DOT_PRODUCT, "--trace", TERM="dumb")
    assert "\x1b[1;33m" in on_terminal(40, "analyze", DOT_PRODUCT, "--trace")


def test_a_narrow_terminal_without_unicode_loses_no_live_range(tmp_path):
    (path := tmp_path / "dead.tac").write_text("".join(f"name{number} = 1\n" for number in range(12)))
    lines = STYLE.sub("", on_terminal(200, "registers", path, COLUMNS="60", PYTHONIOENCODING="ascii")).splitlines()
    assert max(map(len, lines)) <= 60
    assert [line.split()[0] for line in lines if line.endswith("  x")] == [str(line) for line in range(1, 13)]


def test_only_the_table_format_on_a_terminal_is_wrapped(monkeypatch):
    words = "analyze", DOT_PRODUCT, "--analysis", "reaching"
    piped, csv = output(*words), output(*words, "--format", "csv")
    monkeypatch.setenv("COLUMNS", "40")
    assert output(*words) == piped and max(map(len, piped.splitlines())) > 100
    assert on_terminal(40, *words, "--format", "csv").splitlines() == csv.splitlines()
