"""What a release offered keeps working. Lines may be added to released.txt, and none may be changed or removed."""

import json
import subprocess
import sys
from importlib.metadata import entry_points
from pathlib import Path

import pytest

from tests.helpers.commands import function_data, output, tacls
from tests.helpers.wire import Wire, span
from tests.project.interfaces import interfaces

RELEASED = Path(__file__).with_name("released.txt").read_text().splitlines()
DEAD_STORE = "x = 1\nprint 2\n"


def test_every_released_name_is_still_there():
    assert len(RELEASED) > 400
    assert sorted(set(RELEASED) - interfaces()) == []


def test_the_entry_points_stay():
    assert [each.value for each in entry_points(group="console_scripts", name="tacls")] == ["tacls.cli:main"]
    assert subprocess.check_output([sys.executable, "-m", "tacls", "--version"], text=True).startswith("tacls ")


def test_the_other_name_of_very_busy_expressions_stays():
    assert function_data("analyze", "-", "--analysis", "anticipated", stdin="x = a + b")["statements"][0]["in"] == [
        "a + b"
    ]


@pytest.mark.parametrize("inlay_table", ["inlayHints", "inlay-hints"])
def test_settings_of_version_1_still_apply(inlay_table, tmp_path):
    settings = (
        f'[rules]\ndead-store = "error"\n[hover]\nanalyses = ["copies"]\n[{inlay_table}]\nanalysis = "reaching"\n'
    )
    (tmp_path / "tacls.toml").write_text(settings)
    (path := tmp_path / "a.tac").write_text(DEAD_STORE)
    finished = tacls("check", "--format", "json", path)
    assert ([each["severity"] for each in json.loads(finished.out)], finished.err) == (["error"], "")
    with Wire() as wire:
        uri = wire.start().open(path.as_uri(), DEAD_STORE)
        hover = wire.at("textDocument/hover", uri, 1, 1)["contents"]["value"]
        hints = wire.request("textDocument/inlayHint", {"textDocument": {"uri": uri}, "range": span(0, 0, 1, 0)})
    assert ("Copies" in hover, "Reaching" in hover, hints[0]["label"]) == (True, False, "{x@1}")


def test_directives_and_ignore_comments_of_version_1_still_apply():
    text = "# inputs: a\n# outputs: x\n# int-bits: 8\n"
    text += "y = 1  # tacls: ignore[dead-store]\nz = 1  # tacls: ignore\nx = a + 1\n"
    assert json.loads(output("check", "--format", "json", "-", stdin=text)) == []
    assert output("run", "-", "--set", "a=127", stdin=text) == "x = -128\n"
    assert output("run", "-", stdin="# print-style: bril\nprint 1 < 2") == "true\n"
    assert (
        output("run", "-", "--language", "toy", "--set", "a=1", stdin="// inputs: a\n// outputs: x\nx = a;")
        == "x = 1\n"
    )
