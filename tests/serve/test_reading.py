"""`tacls/notation` gives the table of lines, and the choices that settle a doubt."""

import pytest

from tests.helpers.wire import Wire, applied, edits_of

LISTING = "func f()\n(+, 1, 2, é)\nend\nfunc g()\n(=, 4, _, k)\n(emit, k, _, _)\nend\n"
URI = "untitled:a.tac"
DOCUMENT = {"textDocument": {"uri": URI}}


@pytest.fixture(scope="module")
def wire():
    with Wire() as wire:
        yield wire.start()


def test_only_the_lines_that_are_asked_for_come_with_their_functions(wire):
    wire.open(URI, LISTING)
    assert "lines" not in wire.request("tacls/notation", DOCUMENT)
    read = wire.request("tacls/notation", DOCUMENT | {"lines": {"first": 1, "last": 2}})
    assert read["lines"] == [{"line": 2, "text": "(+, 1, 2, é)", "read_as": "é = 1 + 2"}]
    assert [text for title, text in read["summary"] if title == "Function"] == ["f, lines 1–3"]
    assert read["text"].split("\n")[-2].split("  ")[-1] == "é = 1 + 2"
    assert wire.request("tacls/notation", DOCUMENT | {"lines": {"first": 50, "last": 99}})["lines"] == []
    assert "lines.first" in wire.call("tacls/notation", DOCUMENT | {"lines": True})["error"]["message"]


def test_the_choices_are_the_quick_fixes_and_each_settles_its_doubt(wire):
    wire.open(URI, LISTING)
    (doubt,) = wire.request("tacls/notation", DOCUMENT)["doubts"]
    assert doubt["text"] == "(emit, k, _, _)"
    offered = wire.actions(URI, doubt["range"])
    assert doubt["choices"]
    for choice in doubt["choices"]:
        assert choice["edits"] == edits_of(offered[choice["title"]]["edit"])
        wire.open(URI, applied(LISTING, choice["edits"]))
        assert wire.request("tacls/notation", DOCUMENT)["doubts"] == []
