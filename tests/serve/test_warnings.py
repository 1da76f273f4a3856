"""The editor's views of a function with an error say so."""

from tests.helpers.wire import Wire, span

TEXT = "read a\nb = a +\nif b goto L\nprint a\nL: print b\n"
WARNING = "Warning: line 2 has an error"


def test_every_view_in_the_editor_has_the_warning():
    with Wire() as wire:
        wire.start(initializationOptions={"settings": {"inlayHints": {"analysis": "live"}}})
        uri = wire.open("file:///course/a.tac", TEXT)
        graph = wire.at("tacls/flowGraph", uri, 0, 0)
        assert graph["warning"].startswith(WARNING)
        assert [block["unsure"] for block in graph["blocks"]] == [True, False, False]
        assert wire.at("tacls/tables", uri, 0, 0)["tables"][0]["warning"].startswith(WARNING)
        assert wire.at("tacls/slice", uri, 3, 6)["summary"].startswith(WARNING)
        for view in ("registers", "calls"):
            assert wire.at("tacls/diagram", uri, 0, 0, view=view)["warning"].startswith(WARNING)
        for method in ("iterationTable", "sets"):
            assert wire.at(f"tacls/{method}", uri, 0, 0)["markdown"].startswith(f"> **{WARNING}")
        hints = wire.request("textDocument/inlayHint", {"textDocument": {"uri": uri}, "range": span(0, 0, 4, 0)})
        assert [hint["label"].endswith("?") for hint in hints] == [True, True, False, False, False]
