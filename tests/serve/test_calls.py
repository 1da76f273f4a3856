"""The call hierarchy, the hover on a call and the call graph, in an editor."""

import random

import pytest

from tacls.diagnose.checking import diagnose
from tacls.read.document import Document
from tests.helpers.programs import random_calls
from tests.helpers.programs.editing import edited_at_random
from tests.helpers.wire import position_of, span

PROGRAM = """\
int total;
int square(int n) { return n * n; }
int even(int n) { return n < 2 ? !n : even(n - 2); }
void add(int a[]) { total = total + square(a[0]); }
int main() { int a[1] = {3};
    /* 😀 */ add(a); add(a);
    putint(even(total)); other();
    return 0; }
"""


def at(wire, method, marked, text=PROGRAM, uri="untitled:calls.toy"):
    if uri not in wire.versions:
        wire.open(uri, text)
    return wire.at(method, uri, **position_of(text, text.index(marked) + 1))


def test_the_hierarchy(wire):
    assert wire.started["capabilities"]["callHierarchyProvider"]
    (add,) = at(wire, "textDocument/prepareCallHierarchy", "add(a);")
    assert (add["name"], add["detail"], add["selectionRange"]) == ("add", "writes total", span(3, 5, 3, 8))
    (caller,) = wire.request("callHierarchy/incomingCalls", {"item": add})
    assert (caller["from"]["name"], caller["fromRanges"]) == ("main", [span(5, 13, 5, 16), span(5, 21, 5, 24)])
    callees = [each["to"] for each in wire.request("callHierarchy/outgoingCalls", {"item": caller["from"]})]
    assert [each["name"] for each in callees] == ["add", "even", "putint", "other"]
    assert callees[-1]["detail"] == "not defined in this file"
    assert wire.request("callHierarchy/outgoingCalls", {"item": callees[-1]}) == []
    assert at(wire, "textDocument/prepareCallHierarchy", "return 0")[0]["name"] == "main"

    wire.change(add["uri"], span(0, 0, 0, 0), "\n")
    assert wire.request("callHierarchy/outgoingCalls", {"item": add})[0]["to"]["range"]["start"]["line"] == 2


@pytest.mark.parametrize(
    "marked, wanted",
    [
        ("square(a", ["`square` is pure", "- It surely ends", "**Live**"]),
        ("add(a);", ["`add` is not pure", "writes `total` at line 4", "loads from what `a` points to at line 4"]),
        ("even(int", ["not proved to end: it is recursive"]),
        ("putint", ["in the library", "- It prints."]),
        ("other", ["may do anything: this file does not define other"]),
        ("main", ["calls `other` at line 7, and this file does not define other"]),
    ],
)
def test_the_hover_gives_reasons(wire, marked, wanted):
    text = at(wire, "textDocument/hover", marked)["contents"]["value"]
    assert [each for each in wanted if each not in text] == []


def test_a_name_is_not_markup(wire):
    text = "x = __f__(1)\nprint x"
    found = at(wire, "textDocument/hover", "__f__", text, "untitled:odd.tac")["contents"]["value"]
    assert found.startswith(r"This call of `__f__` may do anything: this file does not define \_\_f\_\_.")


def test_the_graph(wire):
    data = wire.at("tacls/diagram", wire.open("untitled:calls.toy", PROGRAM), 0, 0, view="calls")
    names = [node["label"] for node in data["nodes"]]
    assert {(names[edge["from"]], names[edge["to"]], edge["label"], edge["dashed"]) for edge in data["edges"]} == {
        ("even", "even", "", True),
        ("add", "square", "", False),
        ("main", "add", "×2", False),
        *(("main", name, "", False) for name in ("even", "putint", "other")),
    }
    assert [names[step["focus"][0]] for step in data["steps"]] == ["square", "even", "add", "main"]
    assert all(each["why"] for each in data["nodes"] + data["edges"])


def test_editing_a_callee_changes_the_findings_in_its_caller(wire):
    uri = wire.open("untitled:a.toy", "int g;\nvoid f() {\n}\nint main() { g = 1; f(); g = 2; return g; }")
    assert "dead-store" in [each["code"] for each in wire.diagnostics(uri)]
    wire.change(uri, span(2, 0, 2, 0), "print(g);")
    assert "dead-store" not in [each["code"] for each in wire.diagnostics(uri)]


def test_findings_after_edits_are_those_from_scratch(wire):
    chooser, text = random.Random(1), random_calls("toy", 3)
    uri = wire.open("untitled:random.toy", text)
    for _ in range(6):
        text = edited_at_random(text, chooser)
        wire.change(uri, None, text)
        wanted = sorted((each.span.line, each.code, each.message) for each in diagnose(Document.of(text, "toy")))

        def is_as_wanted(found, wanted=wanted):
            return sorted((each["range"]["start"]["line"], each["code"], each["message"]) for each in found) == wanted

        wire.diagnostics(uri, is_as_wanted, timeout=30)
