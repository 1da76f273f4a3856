"""A drawn graph in an editor."""

from tests.helpers.wire import applied, edits_of, position, span

SETS = "B1: gen {d1, d2}\nB2: gen {d3}; kill {d1}\nB3:\nB1 -> B2 -> B2\nB2 -> B3\n"


def test_the_panel_draws_and_steps_through_the_sets_that_are_given(wire):
    uri = wire.open("untitled:sets.tac", SETS)
    assert wire.diagnostics(uri) == []
    graph = wire.at("tacls/flowGraph", uri, 0, 0, analysis="reaching")
    assert [(block["name"], block["out"], block["unsure"]) for block in graph["blocks"]] == [
        ("B1", ["d1", "d2"], False), ("B2", ["d2", "d3"], False), ("B3", ["d2", "d3"], False)
    ]  # fmt: skip
    steps = wire.at("tacls/solverSteps", uri, 0, 0, analysis="reaching")["steps"]
    assert steps[1]["equations"][-1].endswith("{d3} ∪ ({d1, d2} − {d1}) = {d2, d3}")


def test_a_bare_graph_is_drawn_whichever_analysis_is_chosen(wire):
    uri = wire.open("untitled:bare.tac", "A -> B -> A")
    graph = wire.at("tacls/flowGraph", uri, 0, 0, analysis="live")
    assert (graph["analysis"], graph["blocks"][1]["out"]) == ("dominators", ["A", "B"])
    assert graph["warning"].endswith("hold nothing. Dominators are shown instead.")
    hints = wire.request("textDocument/inlayHint", {"textDocument": {"uri": uri}, "range": span(0, 0, 1, 0)})
    assert hints == []


def test_a_name_in_an_arrow_is_its_block(wire):
    uri = wire.open("untitled:names.tac", SETS)
    text = wire.at("textDocument/hover", uri, 4, 7)["contents"]["value"]
    assert text.startswith("Block `B3`") and "Reaching" in text and "Live" not in text
    assert wire.at("textDocument/definition", uri, 4, 7)[0]["range"]["start"] == position(2, 0)
    edit = wire.at("textDocument/rename", uri, 3, 7, newName="Loop")
    assert applied(SETS, edits_of(edit)) == SETS.replace("B2", "Loop")


def test_typing_an_arrow_gives_one_error_until_it_is_whole(wire):
    uri = wire.open("untitled:typing.tac", SETS)
    wire.change(uri, span(5, 0, 5, 0), "B3 ->")
    assert [each["range"]["start"]["line"] for each in wire.diagnostics(uri)] == [5]
    wire.change(uri, span(5, 5, 5, 5), " B1")
    assert wire.diagnostics(uri) == []


def test_the_panel_shows_each_statement_with_its_own_label(wire):
    def code(text):
        return wire.at("tacls/flowGraph", wire.open(f"untitled:{len(text)}.tac", text), 0, 0)["blocks"][0]["code"]

    assert code("A: (1) x = 1; (2) y = x; d3: z = y\nA -> A") == ["(1) x = 1", "(2) y = x", "d3: z = y"]
    assert code("[a := n]1; [s := 0]2; while [a > 0]3 do [a := a - 1]4") == ["[a := n]1", "[s := 0]2"]
    assert code("while [a > 0]3 do [a := a - 1]4") == ["while [a > 0]3"]
