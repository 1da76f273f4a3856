import json
import re
from urllib.parse import unquote

import pytest

from tests.helpers.commands import PROJECT
from tests.helpers.wire import Wire, applied, edits_of, position, position_of, span

DOT = (PROJECT / "examples/dot-product.tac").read_text()


def at_mark(wire, language, marked, method, **more):
    """Ask at the ^."""
    text = marked.replace("^", "")
    params = {"textDocument": {"uri": wire.open(f"untitled:a.{language}", text)}, **more}
    return text, wire.call(f"textDocument/{method}", params | {"position": position_of(text, marked.index("^"))})


def about(wire, method, text=DOT, language="tac", **more):
    return wire.request(method, {"textDocument": {"uri": wire.open(f"untitled:a.{language}", text)}, **more})


def lines(locations):
    return [each["range"]["start"]["line"] + 1 for each in locations]


@pytest.mark.parametrize(
    ("mark", "parts"),
    [
        ("t5 ^= t2", ["gains `t5`; loses `t2`, `t4`", "OUT: `t5`, `a`, ", "gains `t2 * t4`", "`size=8`"]),
        ("t3 = si^ze", ["`size` is **live** after this line: its next use is on line 7", "from line 3", "always `8`"]),
        ("la^st =", ["`last` is **not live** after this line"]),
        ("t3 = size ^* i", ["`size * i` is **available** before this line", "line 7 computes it"]),
        ("^t1 = size", ["It gets its value here. It grows by 8 each time round the loop."]),
        ("L^1: if", ["Predecessors: `B1`, `B2`", "Successors: `L2`, `B2`", "GEN: `i`, `n`  \nKILL: ∅"]),
    ],
)
def test_hover(wire, mark, parts):
    _, reply = at_mark(wire, "tac", DOT.replace(mark.replace("^", ""), mark), "hover")
    assert [part for part in parts if part not in reply["result"]["contents"]["value"]] == [], reply


def test_hover_cuts_long_sets_and_explains_fragments(wire):
    _, reply = at_mark(wire, "tac", "".join(f"x{n} = 1\n" for n in range(50)) + "y ^= 2", "hover")
    assert re.search(
        r"`y@51`, .*\+11.more.*`tacls analyze` prints the whole sets", reply["result"]["contents"]["value"], re.S
    )
    assert "states no result" in reply["result"]["contents"]["value"]


def test_what_is_cut_leads_to_the_whole_set():
    with Wire() as wire:
        options = {"setsCommand": True, "settings": {"inlayHints": {"analysis": "reaching"}}}
        uri = wire.start(initializationOptions=options).open(
            "untitled:a(1).tac", "".join(f"x{n} = 1\n" for n in range(50))
        )
        link = re.search(
            r"more\]\(command:tacls.showSets\?([^ ()]+) ",
            wire.at("textDocument/hover", uri, 49, 1)["contents"]["value"],
        )
        assert json.loads(unquote(link[1])) == [uri, position(49, 1)]
        whole = wire.at("tacls/sets", uri, 49, 1)
        assert whole["tables"][1]["rows"][1] == ["OUT", ", ".join(f"x{n}@{n + 1}" for n in range(50))]
        assert f"| OUT | {', '.join(f'`x{n}@{n + 1}`' for n in range(50))} |" in whole["markdown"]
        hints = wire.request("textDocument/inlayHint", {"textDocument": {"uri": uri}, "range": span(0, 0, 50, 0)})
        assert hints[39]["label"] == "{x39@40, " + ", ".join(f"x{n}@{n + 1}" for n in range(39)) + "}"
        hint = hints[49]
        assert (hint["label"][1]["value"], hint["label"][1]["command"]["arguments"]) == (
            "+10 more",
            [uri, position(49, 0), "reaching"],
        )
        assert wire.at("tacls/sets", uri, 49, 0, analysis="reaching")["markdown"].count("###") == 1
        assert wire.at("tacls/sets", uri, 50, 0) is None


def test_inline_sets_speak_once_of_what_is_not_constant():
    with Wire() as wire:
        wire.start(initializationOptions={"settings": {"inlayHints": {"analysis": "constants"}}})
        text = "read a\nread b\nread c\nk = 8\nread k"
        assert [each["label"] for each in about(wire, "textDocument/inlayHint", text, range=span(0, 0, 5, 0))] == [
            "{NAC: a; UNDEF: the others}",
            "{NAC: b, a; UNDEF: c, k}",
            "{UNDEF: k; NAC: the others}",
            "{k=8; NAC: the others}",
            "{NAC: all}",
        ]


def test_the_graph_has_a_listings_numbers_only_when_asked(wire):
    def block(**more):
        here = {"position": position(1, 0), "analysis": "reaching"}
        return about(wire, "tacls/flowGraph", "# note\n(7) x = 1", **here, **more)["blocks"][0]

    assert (block()["code"], block()["out"]) == (["x = 1"], ["x@2"])
    assert (block(ownNumbers=True)["code"], block(ownNumbers=True)["out"]) == (["(7) x = 1"], ["x@(7)"])


@pytest.mark.parametrize(
    ("language", "marked", "expected"),
    [
        ("tac", "x = 1\nx = 2\nif ? goto L\nx = 3\nL: print ^x", [2, 4]),
        ("tac", "goto ^L\nL: nop", [2]),
        ("tac", "^f(1)\nfunc f(a)\nend", [2]),
        ("toy", "int f(int a) {\nif (a) a = 2;\nreturn ^a;\n}", [1, 2]),
        ("bril", "@f {\njmp .^l;\n.l:\n}", [3]),
    ],
)
def test_definition(wire, language, marked, expected):
    assert lines(at_mark(wire, language, marked, "definition")[1]["result"]) == expected


def test_references_tell_reads_from_writes(wire):
    marked = "read ^x\nx = x + 1\nprint x\nfunc f(x)\nend"
    assert [each["kind"] for each in at_mark(wire, "tac", marked, "documentHighlight")[1]["result"]] == [3, 3, 2, 2]
    assert lines(at_mark(wire, "tac", marked, "references", context={"includeDeclaration": False})[1]["result"]) == [
        2,
        3,
    ]


@pytest.mark.parametrize(
    ("language", "marked", "expected"),
    [
        ("tac", "# inputs: x\nx: p = &x  # x\nprint ^x\ngoto x", "# inputs: new\nx: p = &new  # x\nprint new\ngoto x"),
        ("tac", "^x: x = 1\ngoto x", "new: x = 1\ngoto new"),
        ("tac", "g = call ^f, 0\nfunc f()\nend f", "g = call new, 0\nfunc new()\nend new"),
        ("tac", "^g = 1\nfunc f()\nprint g\nend\nfunc h(g)\nend", "new = 1\nfunc f()\nprint new\nend\nfunc h(g)\nend"),
        (
            "toy",
            "int x; void f() { x++; { int x; x = 1; } ^x += 2; }",
            "int new; void f() { new++; { int x; x = 1; } new += 2; }",
        ),
        ("toy", "void f(); void g() { ^f(); } void f() {}", "void new(); void g() { new(); } void new() {}"),
        (
            "bril",
            "@f(^a: int) { .a: set b a; b: int = get; print a; }",
            "@f(new: int) { .a: set b new; b: int = get; print new; }",
        ),
        ("bril", "@f(a) { set b a; ^b = get; print b; }", "@f(a) { set new a; new = get; print new; }"),
        ("bril", "@^f { call @f; }", "@new { call @new; }"),
    ],
)
def test_rename(wire, language, marked, expected):
    text, reply = at_mark(wire, language, marked, "rename", newName="new")
    assert applied(text, edits_of(reply["result"])) == expected


@pytest.mark.parametrize(
    ("language", "marked", "name", "message"),
    [
        ("tac", "^x = 1\ny = 2", "y", "already in use"),
        ("tac", "^x = 1", "a b", "cannot be a name"),
        ("tac", "^x = 1\nf()\nfunc f()\ny = 2\nend", "y", "would change what the program does"),
        ("tac", "^x = 1\nx = = 2", "y", "Mend the errors first"),
        ("tac", "(1) goto (^1)", "y", "statement number"),
        *(("toy", "int ^x;", word, "cannot be a name") for word in ("while", "char", "goto", "sizeof", "_Bool")),
        ("tac", "^x = a + b\ny = 2", "t1", "x may be a result"),
        ("toy", "^x = a + b;\ny = 2;", "tmp2", "x may be a result"),
        ("tac", "^x = 1 /*\nprint x", "y", "Mend the errors first"),
    ],
)
def test_rename_refuses(wire, language, marked, name, message):
    assert message in at_mark(wire, language, marked, "rename", newName=name)[1]["error"]["message"]


@pytest.mark.parametrize(
    ("marked", "name"), [("^t1 = 1\ny = t1", "x"), ("^x = 1\nprint x", "t1"), ("# outputs: x\n^x = 1", "t1")]
)
def test_a_temporarys_name_is_fine_where_no_result_is_lost(wire, marked, name):
    assert edits_of(at_mark(wire, "tac", marked, "rename", newName=name)[1]["result"])


def test_completion(wire):
    def labels(language, marked):
        return [each["label"] for each in at_mark(wire, language, marked, "completion")[1]["result"]]

    assert labels("tac", "top: x = 1\ndone: goto ^") == ["top", "done"]
    assert labels("bril", "@f {\n.top:\njmp ^\n}") == [".top"]
    assert {"count", "f", "while"} <= set(labels("toy", "int f(int count) {\nco^\n}"))
    assert labels("tac", "x = 1 # ^") == []


def test_outline(wire):
    (function,) = about(wire, "textDocument/documentSymbol")
    assert (function["name"], [each["name"] for each in function["children"]]) == ("dot", ["L1", "L2"])
    assert [(each["startLine"], each["endLine"]) for each in about(wire, "textDocument/foldingRange")] == [
        (1, 16),
        (5, 14),
    ]
    assert lines(about(wire, "textDocument/codeLens")) == [2]


def test_semantic_tokens(wire):
    data = about(wire, "textDocument/semanticTokens/full", "func f(a)\nL: 😀 = a\nend")["data"]
    types = wire.started["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"]
    assert [(*data[at : at + 3], types[data[at + 3]]) for at in range(0, len(data), 5)] == [
        (0, 5, 1, "function"),
        (0, 2, 1, "parameter"),
        (1, 0, 1, "label"),
        (0, 3, 2, "variable"),
        (0, 5, 1, "parameter"),
    ]


def test_formatting(wire):
    edits = about(wire, "textDocument/formatting", "x=1\r\n", options={"tabSize": 4, "insertSpaces": True})
    assert applied("x=1\r\n", edits) == "x = 1\r\n"


@pytest.mark.parametrize(
    ("language", "text", "options", "expected"),
    [
        ("toy", "if (a) {\nb=1;\n}", {"tabSize": 2}, "if (a) {\n  b = 1;\n}"),
        ("toy", "if (a) {\nb=1;\n}", {"insertSpaces": False}, "if (a) {\n\tb = 1;\n}"),
        ("bril", "@f {\nnop;\n}", {"tabSize": 3}, "@f {\n   nop;\n}"),
        ("tac", "L: x=1\ngoto L", {"tabSize": 8}, "L:      x = 1\n        goto L"),
        ("tac", "L: x=1\ngoto L", {"insertSpaces": False}, "L:\tx = 1\n\tgoto L"),
        ("tac", "x=1", {"insertFinalNewline": True}, "x = 1\n"),
        ("tac", "x=1\n\n \n", {"trimFinalNewlines": True}, "x = 1\n"),
    ],
)
def test_formatting_follows_the_editors_options(wire, language, text, options, expected):
    options = {"tabSize": 4, "insertSpaces": True} | options
    assert applied(text, about(wire, "textDocument/formatting", text, language, options=options)) == expected


def test_code_actions_are_filtered_and_only_safe_ones_preferred(wire):
    text = "read x\ny = x - 2\nif y > x goto L\nprint 6 * 7\nL: print u\n"
    uri, everything = wire.open("untitled:a.tac", text), span(0, 0, 5, 0)
    actions = wire.actions(uri, everything)
    assert [title for title, each in actions.items() if each.get("isPreferred")] == ["Fold to 42"]
    assert "Simplify the branch: never jump (unsafe: assumes no overflow)" in actions
    assert "edit" not in actions["Optimise this function"]
    (fix_all,) = wire.actions(uri, everything, only=["source.fixAll"]).values()
    assert applied(text, edits_of(fix_all["edit"])) == text.replace("6 * 7", "42")


def test_fix_all_leaves_a_file_with_an_error_and_says_why():
    capabilities = {"textDocument": {"codeAction": {"disabledSupport": True}}}
    with Wire() as wire:
        uri = wire.start(capabilities).open("untitled:a.tac", "print 6 * 7\nx = = 1")
        for _ in range(2):
            (action,) = wire.actions(uri, span(0, 0, 0, 0), only=["source.fixAll"]).values()
        assert "edit" not in action
        assert "because it has an error, at line 2: Expected" in action["disabled"]["reason"]
        (told,) = (each["params"]["message"] for each in wire.seen if each.get("method") == "window/showMessage")
        assert "a.tac is not fixed, because it has an error, at line 2" in told


def test_custom_requests(wire):
    here = {"position": position(6, 0), "analysis": "live"}
    graph, steps = about(wire, "tacls/flowGraph", **here), about(wire, "tacls/solverSteps", **here)
    assert graph["loops"] == [{"header": 1, "blocks": [1, 2]}]
    assert {"from": 2, "to": 1, "label": None, "kind": "back"} in graph["edges"]
    assert {step["block"]: step["in"] for step in steps["steps"]} == {
        each["id"]: each["in"] for each in graph["blocks"]
    }
    assert "| Pass |" in about(wire, "tacls/iterationTable", **here)["markdown"]
    assert "too large" in about(wire, "tacls/flowGraph", "L: if ? goto L\n" + "if ? goto L\n" * 400, **here)["tooLarge"]
    assert about(wire, "tacls/optimize", passes=["dce"])["rewrites"][0]["line"] == 12
    assert about(wire, "tacls/lower", "print(1 + x * 2);", "toy")["text"].endswith(
        "t1 = x * 2\nt2 = 1 + t1\nprint t2\n"
    )


def test_the_notation_follows_the_lessons_in_the_settings(tmp_path):
    with Wire() as wire:
        uri = wire.start().open((tmp_path / "a.tac").as_uri(), "(+, 1, 2, t1)\n(emit, t1, _, _)")
        document = {"textDocument": {"uri": uri}}
        assert "opaque-statement" in [each["code"] for each in wire.diagnostics(uri)]
        read = wire.request("tacls/notation", document)
        assert read["headline"] == "quadruples, parted by commas; 1 opaque word"
        assert (read["opaque"], "emit (line 2)" in read["text"]) == ([{"word": "emit", "line": 2}], True)

        (tmp_path / "tacls.toml").write_text('[notation]\n"(emit, $a, _, _)" = "print $a"')
        assert "opaque-statement" not in [each["code"] for each in wire.diagnostics(uri)]
        assert wire.request("tacls/notation", document)["opaque"] == []
        assert wire.at("textDocument/hover", uri, 1, 2)["contents"]["value"].startswith("Read as `print t1`")


def test_settings_take_effect_at_once(tmp_path):
    def configure(**settings):
        wire.notify("workspace/didChangeConfiguration", {"settings": {"tacls": settings}})

    with Wire() as wire:
        uri = wire.start().open((tmp_path / "a.tac").as_uri(), "x = 1\nread y\nprint y")
        hints = {"textDocument": {"uri": uri}, "range": span(0, 0, 3, 0)}
        assert [each["severity"] for each in wire.diagnostics(uri)] == [2]
        assert wire.request("textDocument/inlayHint", hints) == []

        (tmp_path / "tacls.toml").write_text('[rules]\ndead-store = "error"\n[inlayHints]\nanalysis = "live"')
        assert [each["severity"] for each in wire.diagnostics(uri)] == [1]
        assert [each["label"] for each in wire.request("textDocument/inlayHint", hints)] == ["{}", "{y}", "{}"]

        configure(rules={"dead-store": "off"}, hover={"analyses": ["dominators"]})
        assert wire.diagnostics(uri) == []
        hover = wire.at("textDocument/hover", uri, 0, 2)["contents"]["value"]
        assert re.findall(r"^\*\*(\w+)", hover, re.M) == ["Dominators"]

        configure(hover={"analyses": ["lve"]})
        told = wire.wait(lambda message: message.get("method") == "window/showMessage")
        assert "hover.analyses: Unknown analysis 'lve'. Did you mean 'live'?" in told["params"]["message"]


def test_a_plain_client_gets_only_what_it_can_take():
    with Wire() as wire:
        wire.start({"workspace": {"applyEdit": True}, "textDocument": {"hover": {"contentFormat": ["plaintext"]}}})
        uri = wire.open("untitled:a.tac", "x = 1\nprint 2")
        assert not wire.diagnostics(uri)[0].keys() & {"tags", "relatedInformation"}
        assert not set(wire.at("textDocument/hover", uri, 0, 0)["contents"]["value"]) & set("`*")
        odd = wire.open("untitled:b.tac", "read a\nprint a * 2\nb = $x_ +")
        plain = wire.at("textDocument/hover", odd, 1, 0)["contents"]["value"]
        assert "\nAvailable gains a * 2\nIN: ∅\nOUT: a * 2\n" in plain
        assert "location" in about(wire, "textDocument/documentSymbol", "nop", "ir")[0]
        assert wire.request("textDocument/codeLens", {"textDocument": {"uri": uri}}) == []
        command = wire.actions(uri, span(0, 0, 0, 0))["Remove the dead store to x"]
        wire.request("workspace/executeCommand", {"command": command["command"], "arguments": command["arguments"]})
        asked = wire.wait(lambda message: message.get("method") == "workspace/applyEdit")
        assert applied("x = 1\nprint 2", asked["params"]["edit"]["changes"][uri]) == "print 2"
