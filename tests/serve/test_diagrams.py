"""What the panel is sent to draw, slices, and the conventions in an editor."""

import pytest

from tests.helpers.wire import Wire, span

LOOP = """\
read n
s = 0
L: if n <= 0 goto E
t = n * n
u = n * n
s = t
n = n - 1
goto L
E: print s
"""
VIEWS = ["registers", "dag", "post-dominators", "control-dependence", "phi-placement", "slice"]


def diagram(wire, view, text=LOOP, line=8, **more):
    return wire.at("tacls/diagram", wire.open("untitled:a.tac", text), line, 9, view=view, **more)


def looks(nodes):
    return [{key: node[key] for key in ("note", "color", "state")} for node in nodes]


@pytest.mark.parametrize("view", VIEWS)
def test_the_steps_end_in_the_picture(wire, view):
    assert view in [each["name"] for each in wire.request("tacls/catalog")["diagrams"]]
    data = diagram(wire, view)
    nodes = [dict(node) for node in data["nodes"]]
    for change in data["start"]:
        nodes[change["node"]] |= change
    assert looks(nodes) != looks(data["nodes"])
    for change in (change for step in data["steps"] for change in step["changes"]):
        nodes[change["node"]] |= change
    assert looks(nodes) == looks(data["nodes"])
    assert {edge[end] for edge in data["edges"] for end in ("from", "to")} <= {node["id"] for node in nodes}
    assert all(node["why"] for node in nodes)
    assert all(len(row) == len(table["headers"]) for table in data["tables"] for row in table["rows"])


def test_the_options_of_views(wire):
    assert [node["note"] for node in diagram(wire, "registers", registers=2)["nodes"]].count("spilled") == 1
    assert len(diagram(wire, "dag", "t = a - a\nx = t + b", 0, simplify=True)["nodes"]) == 2
    notes = [node["note"] for node in diagram(wire, "phi-placement", form="minimal")["nodes"]]
    assert "φ: n, s, t, u" in notes


def test_what_cannot_be_drawn_says_why(wire):
    assert "too large to draw" in diagram(wire, "dag", "x = x + 1\n" * 500)["unavailable"]
    all_live = "print " + ", ".join(f"v{number}" for number in range(56))
    assert "1,540 edges, and the limit is 1,500" in diagram(wire, "registers", all_live, 0)["unavailable"]
    assert "Put the cursor on a variable" in diagram(wire, "slice", line=9)["unavailable"]
    assert "Did you mean 'minimal'?" in diagram(wire, "phi-placement", form="minimum")["unavailable"]


def test_a_slice_is_for_the_variable_at_the_cursor(wire):
    uri = wire.open("untitled:a.tac", "a = 1\nb = 2\na = a + b\n")

    def lines(column):
        return [each["range"]["start"]["line"] for each in wire.at("tacls/slice", uri, 2, column)["statements"]]

    assert (lines(0), lines(4), lines(8)) == ([0, 1, 2], [0, 2], [1, 2])
    assert wire.at("tacls/slice", uri, 3, 0) is None


def test_the_book_s_layout_and_the_forms_of_ssa(wire):
    uri = wire.open("untitled:a.tac", LOOP)
    assert "| GEN | KILL | OUT 1 | IN 1 |" in wire.at("tacls/iterationTable", uri, 0, 0, layout="book")["markdown"]
    lowered = wire.request("tacls/lower", {"textDocument": {"uri": uri}, "ssa": True, "form": "minimal"})
    assert lowered["text"].count("phi(") == 4


def test_hovers_and_hints_follow_the_settings():
    with Wire() as wire:
        settings = {"hover": {"analyses": ["ud", "du"]}, "inlayHints": {"analysis": "ud"}}
        uri = wire.start(initializationOptions={"settings": settings}).open(
            "untitled:a.tac", "d1: x = 1\nd2: y = x + z"
        )
        assert "**Use-def chains**  \n`d1`\n" in wire.at("textDocument/hover", uri, 1, 4)["contents"]["value"]
        more = {"convention": "nielson", "definitions": "lines", "iterationTable": {"layout": "list"}}
        wire.notify("workspace/didChangeConfiguration", {"settings": {"tacls": settings | more}})
        hints = wire.request("textDocument/inlayHint", {"textDocument": {"uri": uri}, "range": span(0, 0, 2, 0)})
        assert [hint["label"] for hint in hints] == ["{}", "{z@?, x@1}"]
        assert "window/showMessage" not in [each.get("method") for each in wire.seen]
