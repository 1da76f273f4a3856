"""Every request either gives nothing away, or is shown here to hide it in practice mode."""

import json
from unittest.mock import Mock
from urllib.parse import quote

import pytest

from tacls.serve.application import create_server
from tests.helpers.wire import Wire, position, span

TEXT = """\
func twice(n)
    return n + n
end
func main()
    x = 1
    x = 2
L:  y = twice(x)
    if y goto L
end
"""
URI = "untitled:a.tac"
ON_X = {"textDocument": {"uri": URI}, "position": position(6, 14), "range": span(0, 0, 9, 0)}
TWICE = {"name": "twice", "kind": 12, "uri": URI, "range": span(0, 0, 0, 0), "selectionRange": span(0, 0, 0, 0)}
FIX_ALL = {"title": "", "data": {"uri": URI, "version": 1, "kind": "source.fixAll.tacls"}}

# A request, its further parameters, and a piece of its reply that is an answer.
GIVEAWAYS = [
    ("textDocument/hover", {}, "x@6"),
    ("textDocument/inlayHint", {}, "x@6"),
    ("textDocument/definition", {}, '[{"uri": "untitled:a.tac", "range": {"start": {"line": 5'),
    ("textDocument/codeAction", {"context": {"diagnostics": []}}, "dead store"),
    ("codeAction/resolve", FIX_ALL, "newText"),
    ("textDocument/prepareCallHierarchy", {"position": position(0, 6)}, "pure"),
    ("callHierarchy/incomingCalls", {"item": TWICE}, '"detail"'),
    ("callHierarchy/outgoingCalls", {"item": TWICE | {"name": "main"}}, "pure"),
    ("tacls/sets", {}, "x@6"),
    ("tacls/tables", {"analysis": "reaching"}, "x@6"),
    ("tacls/iterationTable", {"analysis": "reaching"}, "x@6"),
    ("tacls/solverSteps", {"analysis": "reaching"}, "x@6"),
    *(("tacls/flowGraph", {"analysis": "reaching"}, part) for part in ("x@6", '"idom": 0', '"back"', '"header"')),
    ("tacls/flowGraph", {}, '"loopHeader": true'),
    ("tacls/diagram", {"view": "registers"}, '"label"'),
    ("tacls/slice", {}, "statements"),
    ("tacls/optimize", {}, "rewrites"),
    ("tacls/lower", {"ssa": True}, "twice(x"),
]
# These tell only what the text says, or what running it shows.
HARMLESS = {
    *(f"textDocument/{name}" for name in ("references", "documentHighlight", "prepareRename", "rename", "completion")),
    *(f"textDocument/{name}" for name in ("documentSymbol", "foldingRange", "codeLens", "formatting")),
    "textDocument/semanticTokens/full",
    *(f"tacls/{name}" for name in ("catalog", "recognise", "notation", "compare", "functions", "writeTables")),
    "tacls/convention",
    *("tacls.readAs", "tacls.applyEdit"),
}
# The student asks for these to have answers marked. test_checking.py has them, and the diagnostics.
MARKING = {"tacls/answers", "tacls.explainAnswer"}
LIFE_CYCLE = ("initialize", "shutdown", "exit", "textDocument/did", "workspace/did")


def started(wire, practice):
    settings = {"practice": practice, "inlayHints": {"analysis": "reaching"}}
    wire.start(initializationOptions={"settings": settings}).open(URI, TEXT)
    return wire


@pytest.fixture(scope="module")
def servers():
    with Wire() as usual, Wire() as practising:
        yield started(usual, False), started(practising, True)


def test_every_request_has_been_thought_about():
    """If this fails, decide whether the new request can give an answer away, and add it to a list above."""
    handlers = create_server(Mock(), Mock()).protocol.fm
    offered = {name for name in (*handlers.features, *handlers.commands) if not name.startswith(LIFE_CYCLE)}
    assert offered == {method for method, *_ in GIVEAWAYS} | HARMLESS | MARKING


@pytest.mark.parametrize(("method", "more", "answer"), GIVEAWAYS)
def test_practice_mode_hides_the_answer(servers, method, more, answer):
    usual, practising = (wire.call(method, ON_X | more) for wire in servers)
    assert answer in json.dumps(usual["result"])
    assert answer not in json.dumps(practising)
    assert "result" in practising or practising["error"]["message"].startswith("Practice mode hides")


def test_go_to_definition_lists_every_assignment_and_says_why(servers):
    _, wire = servers
    assert [each["range"]["start"]["line"] for each in wire.request("textDocument/definition", ON_X)] == [4, 5]
    told = wire.wait(lambda message: message.get("method") == "window/showMessage")
    assert "Practice mode hides which definitions reach" in told["params"]["message"]


def test_plain_tac_is_shown_but_not_its_sets(tmp_path):
    (tmp_path / "tacls.toml").write_text("practice = true")
    with Wire() as wire:
        source = wire.start().open((tmp_path / "a b.tac").as_uri(), TEXT)
        text = wire.request("tacls/lower", {"textDocument": {"uri": source}})["text"]
        translation = wire.open(f"tacls-lowered:/a.tac?{quote(source, safe='')}", text, "tac")
        assert "Practice mode" in wire.at("textDocument/hover", translation, 1, 5)["contents"]["value"]
