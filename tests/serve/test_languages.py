"""The language of a buffer follows its text, unless its extension or its user has settled it."""

import base64

from tests.helpers.wire import Wire, position, span

C = "int main() {\n  int x = 1;\n  while (x < 5) { x++; }\n  x = 2;\n}\n"
LLVM = "define i32 @f() {\n  %1 = add i32 1, 2\n  ret i32 0\n}\n"
TAC = "t1 = 1\nt2 = t1 + 1\nprint t1\n"


def codes(wire, uri):
    return {each["code"] for each in wire.diagnostics(uri) if each["severity"] <= 2}


def announced(wire):
    return wire.wait(lambda message: message.get("method") == "tacls/language")["params"]["language"]


def test_the_language_follows_what_is_typed():
    with Wire() as wire:
        uri = wire.start(initializationOptions={"switchesLanguage": True}).open("untitled:1", "", "tac")
        for number, line in enumerate(C.splitlines(keepends=True)):
            wire.change(uri, span(number, 0, number, 0), line)
        assert (announced(wire), codes(wire, uri)) == ("toy", {"dead-store"})
        wire.change(uri, None, TAC)
        assert (announced(wire), codes(wire, uri)) == ("tac", {"dead-store"})


def test_half_a_line_of_toy_is_not_taken_for_pseudo_code():
    with Wire() as wire:
        uri = wire.start(initializationOptions={"switchesLanguage": True}).open("untitled:1", "x = 1;\nwhil", "toy")
        wire.change(uri, span(1, 4, 1, 4), "e")
        assert "syntax-error" in codes(wire, uri)
        assert (
            "only three-address code" in wire.call("tacls/notation", {"textDocument": {"uri": uri}})["error"]["message"]
        )
        wire.change(uri, span(1, 5, 1, 5), " x < 5 do\n  x = x + 1\nod\n")
        assert announced(wire) == "tac"


def test_a_change_of_language_names_the_version_that_showed_it():
    with Wire() as wire:
        uri = wire.start(initializationOptions={"switchesLanguage": True}).open("untitled:1", "", "tac")
        wire.change(uri, None, C)
        change = wire.wait(lambda message: message.get("method") == "tacls/language")["params"]
        assert change == {"uri": uri, "version": 2, "language": "toy"}


def test_a_file_whose_extension_says_nothing_is_read_as_its_text_shows():
    with Wire() as wire:
        wire.start()
        for name, language in (("a.txt", "plaintext"), ("a.ir", "tac"), ("a", "tac")):
            assert codes(wire, wire.open(f"file:///course/{name}", LLVM, language)) == {"dead-store"}
        assert not [message for message in wire.seen if message.get("method") == "tacls/language"]


def test_a_settled_language_stays_until_one_click_switches_it():
    with Wire() as wire:
        wire.start(initializationOptions={"switchesLanguage": True})
        for uri in ("file:///course/a.tac", "untitled:chosen"):
            wire.open(uri, C, "tac")
            wire.change(uri, span(0, 0, 0, 0), "\n")
            assert codes(wire, uri) == {"other-language"}
            assert wire.at("textDocument/hover", uri, 2, 6) is None
            switch = wire.actions(uri, span(3, 2, 3, 2))["Read it as toy C"]["command"]
            wire.request("workspace/executeCommand", {key: switch[key] for key in ("command", "arguments")})
            assert announced(wire) == "toy"
            assert wire.diagnostics(uri, lambda found: "dead-store" in [each["code"] for each in found])


def test_every_request_copes_with_a_language_that_is_not_read():
    with Wire() as wire:
        uri = wire.start().open("file:///course/a.s", "main:\n  li a0, 7\n  ret\n", "asm")
        assert codes(wire, uri) == {"other-language"}
        for method in ("hover", "definition", "documentSymbol", "foldingRange", "codeLens", "documentHighlight"):
            assert not wire.at(f"textDocument/{method}", uri, 1, 6)
        assert list(wire.actions(uri, span(1, 2, 1, 2))) == ["Read it as three-address code all the same"]
        for method in ("optimize", "lower", "notation", "tables", "flowGraph"):
            reply = wire.call(f"tacls/{method}", {"textDocument": {"uri": uri}, "position": position(1, 2)})
            assert "RISC-V" in reply["error"]["message"]


def test_a_client_with_no_files_hears_the_name_of_a_language_that_is_not_read():
    with Wire() as wire:
        found = wire.start().request("tacls/recognise", {"bytes": base64.b64encode(b"li a0, 7\nret\n").decode()})
    assert (found["language"], found["notRead"]) == ("tac", "RISC-V assembly")


def test_a_client_is_told_which_comment_overrides_its_book():
    with Wire() as wire:
        uri = wire.start(initializationOptions={"settings": {"convention": "appel"}}).open("untitled:1", TAC, "tac")
        asked = {"textDocument": {"uri": uri}}
        assert wire.request("tacls/convention", asked) == {"convention": "appel"}
        wire.change(uri, None, f"# convention: dragon\n# convention: nielson\n# blocks: labels\n{TAC}")
        assert wire.request("tacls/convention", asked) == {"convention": "nielson", "line": 1}
