"""Pseudo-code in an editor."""

from tests.helpers.wire import applied, edits_of, span

TEXT = "[a := 5]1; [s := 0]2; [t := 1]3;\nwhile [a > 0]4 do ([s := s + a]5; [a := a - 2]6);\n[write s]7\n"


def test_hover_rename_and_a_quick_fix(wire):
    uri = wire.open("untitled:question.tac", TEXT)
    (dead,) = [each for each in wire.diagnostics(uri) if each["code"] == "dead-store"]
    params = {"textDocument": {"uri": uri}, "range": dead["range"], "context": {"diagnostics": [dead]}}
    fix = next(each for each in wire.request("textDocument/codeAction", params) if "dead store" in each["title"])
    assert applied(TEXT, edits_of(fix["edit"])) == TEXT.replace("t := 1", "skip")
    hover = wire.at("textDocument/hover", uri, 1, 29)["contents"]["value"]
    assert "a@1" in hover and "a@6" in hover
    renamed = wire.at("textDocument/rename", uri, 0, 12, newName="sum")
    assert applied(TEXT, edits_of(renamed)) == TEXT.replace("s :=", "sum :=").replace("s +", "sum +").replace(
        "s]", "sum]"
    )


def test_a_half_typed_line_is_one_error(wire):
    uri = wire.open("untitled:typing.tac", "i = 3\nwhile i > 0:\n    i = i - 1\nprint(i)\n")
    wire.change(uri, span(1, 10, 1, 12), "")
    assert [each["message"] for each in wire.diagnostics(uri)] == ["Expected a variable or a constant after '>'"]
    wire.change(uri, span(1, 10, 1, 10), "0:")
    assert [each for each in wire.diagnostics(uri) if each["severity"] == 1] == []
