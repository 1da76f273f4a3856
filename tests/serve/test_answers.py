"""The editor forgives what `tacls grade` forgives."""

from tests.helpers.wire import Wire, applied, edits_of, span

TEXT = """Name: A. Student
b = a + 1;    // expect liveout ? A and b.
c = b;        // live-out a
print(a, c);  // expect {}
"""


def test_a_name_and_loose_spellings():
    with Wire() as wire:
        uri = wire.start().open("untitled:a.toy", TEXT)
        found = {each["range"]["start"]["line"]: each["code"] for each in wire.diagnostics(uri)}
        assert found == {0: "syntax-error", 2: "wrong-answer", 3: "ignored-directive"}
        hints = wire.request("textDocument/inlayHint", {"textDocument": {"uri": uri}, "range": span(0, 0, 4, 0)})
        assert [(each["position"]["line"], each["label"]) for each in hints] == [(1, "✓")]
        counts = wire.request("tacls/answers", {"textDocument": {"uri": uri}})
        assert [counts[key] for key in ("questions", "right", "wrong")] == [3, 1, 2]
        action = wire.actions(uri, span(2, 20, 2, 20))["Write the right answer for live-out"]
        assert applied(TEXT, edits_of(action["edit"])) == TEXT.replace("live-out a", "live-out a, c")
