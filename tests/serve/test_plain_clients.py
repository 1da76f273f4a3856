"""The requests for a client that has no files and draws its own tables."""

import base64

import pytest

LOOP = "read n\nL: n = n - 1\nif n > 0 goto L\nprint n\n"


def encoded(data):
    return base64.b64encode(data).decode()


def test_tables_by_statement_by_block_and_by_pass(wire):
    uri = wire.open("untitled:a.tac", LOOP)
    (table,) = wire.at("tacls/tables", uri, 0, 0)["tables"]
    assert (table["headers"][-2:], table["rows"][0][-2:], len(table["rows"])) == (["IN", "OUT"], ["∅", "n"], 4)
    (table,) = wire.at("tacls/tables", uri, 0, 0, by="block", analysis="reaching")["tables"]
    assert [row[-1] for row in table["rows"]] == ["n@1", "n@2", "n@2"]
    passes = wire.at("tacls/tables", uri, 0, 0, by="block", layout="book")["tables"]
    assert any(cell == "n *" for table in passes for row in table["rows"] for cell in row)


@pytest.mark.parametrize(
    ("text", "more", "reason"),
    [(LOOP, {"by": "page"}, "Unknown kind of row 'page'"), (LOOP + "x = 1\n" * 5_001, {}, "too large")],
    ids=["row", "size"],
)
def test_tables_that_are_refused(wire, text, more, reason):
    asked = {"textDocument": {"uri": wire.open("untitled:a.tac", text)}, "position": {"line": 0, "character": 0}}
    assert reason in wire.call("tacls/tables", asked | more)["error"]["message"]


def test_bytes_are_decoded_and_the_name_comes_before_the_text(wire):
    text = "// größer\nint main() { return 0; }\n"
    data = encoded(text.encode("utf-16"))
    assert wire.request("tacls/recognise", {"bytes": data, "name": "a.txt"}) == {"text": text, "language": "toy"}
    assert wire.request("tacls/recognise", {"bytes": data, "name": "A.BRIL"})["language"] == "bril"


@pytest.mark.parametrize(("data", "reason"), [(encoded(b"\x7fELF\0\1\2" * 9), "binary file"), ("é!", "not base64")])
def test_what_is_not_text_is_refused(wire, data, reason):
    assert reason in wire.call("tacls/recognise", {"bytes": data})["error"]["message"]
