"""Answers, practice mode and comparing, over the wire."""

import json

import pytest

from tests.helpers.wire import WASM_SERVER, Wire, applied, edits_of, position, span

TEXT = "read a  # expect live-out: a\nb = a + 1  # 😀 expect live-out: b\nc = 1\nprint a, b  # expect live-out: ?\n"
PRACTICE = {"initializationOptions": {"settings": {"practice": True, "inlayHints": {"analysis": "live"}}}}


@pytest.fixture
def wire():
    with Wire() as wire:
        yield wire


def hints(wire, uri):
    found = wire.request("textDocument/inlayHint", {"textDocument": {"uri": uri}, "range": span(0, 0, 9, 0)})
    return [(each["position"]["line"], each["label"]) for each in found]


def test_a_wrong_answer_is_explained_and_can_be_mended(wire):
    uri = wire.start().open("untitled:a.tac", TEXT)
    found = {each["code"]: each["message"] for each in wire.diagnostics(uri)}
    assert ("lacks a" in found["wrong-answer"], "dead-store" in found) == (True, True)
    assert hints(wire, uri) == [(0, "✓")]
    assert [wire.at("textDocument/hover", uri, 1, column) is None for column in (0, 30)] == [False, True]
    action = wire.actions(uri, span(1, 20, 1, 20))["Write the right answer for live-out"]
    assert applied(TEXT, edits_of(action["edit"])) == TEXT.replace("live-out: b", "live-out: a, b")
    wire.change(uri, span(1, 35, 1, 35), ", a")
    wire.diagnostics(uri, lambda found: [each["code"] for each in found] == ["dead-store"])
    assert hints(wire, uri) == [(0, "✓"), (1, "✓")]


def test_practice_mode_gives_nothing_away_until_asked(wire):
    uri = wire.start(**PRACTICE).open("untitled:a.tac", TEXT)
    (found,) = wire.diagnostics(uri)
    assert (found["message"], found.get("relatedInformation")) == ("live-out of line 2 is wrong", None)
    assert hints(wire, uri) == [(0, "✓")]
    assert "Practice mode" in wire.at("textDocument/hover", uri, 1, 0)["contents"]["value"]
    graph = wire.at("tacls/flowGraph", uri, 1, 0, analysis="reaching")
    assert (graph["setsHidden"], graph["blocks"][0]["out"]) == (True, [])
    assert "Practice mode" in wire.at("tacls/solverSteps", uri, 1, 0)["unavailable"]
    assert "Practice mode" in wire.at("tacls/diagram", uri, 1, 0, view="registers")["unavailable"]
    for method in ("sets", "iterationTable", "slice"):
        assert "Practice mode" in json.dumps(
            wire.call(f"tacls/{method}", {"textDocument": {"uri": uri}, "position": position(1, 0)})
        )
    counts = wire.request("tacls/answers", {"textDocument": {"uri": uri}})
    assert counts == {"practice": True, "questions": 3, "right": 1, "wrong": 1, "follows": 0, "unanswered": 1}

    (action,) = wire.actions(uri, span(0, 0, 4, 0)).values()
    wire.request("workspace/executeCommand", {key: action["command"][key] for key in ("command", "arguments")})
    wire.diagnostics(uri, lambda found: "lacks a" in found[0]["message"])
    assert list(wire.actions(uri, span(0, 0, 4, 0))) == ["Write the right answer for live-out"]
    wire.change(uri, span(1, 35, 1, 35), ", c")
    assert wire.diagnostics(uri)[0]["message"] == "live-out of line 2 is wrong"


def test_comparing_two_buffers(wire):
    before = wire.start().open("untitled:a.toy", "int x = input();\nprint(x / 2);")
    after = wire.open("untitled:b.tac", "read x\ny = x >> 1\nprint y")
    params = {"textDocument": {"uri": before}, "after": {"uri": after}}
    found = wire.request("tacls/compare", params)
    assert (found["verdict"], found["input"], found["difference"]["after"]["lines"]) == (
        "differs",
        "-1",
        [1, 2, 3],
    )
    wire.change(after, span(1, 6, 1, 10), "/ 2")
    without_z3 = "no-difference-found"
    assert wire.request("tacls/compare", params)["verdict"] == (without_z3 if WASM_SERVER else "proved")
    wire.change(after, span(1, 0, 1, 1), "y = =")
    assert "b.tac, line 2" in json.dumps(wire.call("tacls/compare", params))
    assert "not open" in json.dumps(wire.call("tacls/compare", params | {"after": {"uri": "untitled:c.tac"}}))
