"""LLVM IR in an editor."""

import pytest

from tests.helpers.wire import Wire, applied, edits_of, position_of, span

PROGRAM = """\
%pair = type { i32, i32 }
@count = global i32 0
@table = constant [1 x ptr] [ptr @step]
declare void @putint(i32)
define i32 @step(i32 %0, ptr %"a 😀") {
  %2 = alloca i32
  call void @llvm.dbg.declare(metadata ptr %2, metadata !7, metadata !DIExpression())
  store i32 %0, ptr %2
  br label %3
3:                ; preds = %3, %1
  %4 = load i32, ptr @count
  %5 = getelementptr %pair, ptr %"a 😀", i32 0, i32 1
  store i32 %4, ptr %5
  %6 = load i32, ptr %2
  %7 = icmp slt i32 %4, %6
  br i1 %7, label %3, label %done
done:
  ret i32 %4
}
define i32 @main() {
  %p = alloca %pair
  %1 = call i32 @step(i32 1, ptr %p)
  call void @putint(i32 %1)
  ret i32 0
}
!7 = !DILocalVariable(name: "limit", scope: !1)
"""
URI = "untitled:program"


def ask(wire, method, marked, **more):
    """With the cursor just inside the marked text."""
    if URI not in wire.versions:
        wire.open(URI, PROGRAM, "llvm")
    where = {"textDocument": {"uri": URI}, "position": position_of(PROGRAM, PROGRAM.index(marked) + 1)}
    return wire.call(method, where | more)


def at(wire, method, marked, **more):
    return ask(wire, method, marked, **more)["result"]


def lines_of(locations):
    return sorted(each["range"]["start"]["line"] for each in locations)


def test_a_finding_comes_and_goes_with_its_fix(wire):
    uri = wire.open("untitled:by-extension.ll", PROGRAM)
    (found,) = wire.diagnostics(uri, bool)
    assert found["message"] == "This load is redundant: %0 already has the value of limit"
    actions = wire.actions(uri, found["range"])
    titles = ["Reuse %0 for limit", "Ignore redundant-expression on this line", "Fix all that is safe to fix"]
    assert list(actions) == titles
    assert "  %6 = icmp slt i32 %4, %0\n  br i1 %6," in applied(PROGRAM, edits_of(actions[titles[0]]["edit"]))
    wire.change(uri, span(17, 10, 17, 12), "%9")
    assert wire.diagnostics(uri, lambda now: any(each["code"] == "undefined-value" for each in now))


@pytest.mark.parametrize(
    "marked, definitions, references",
    [
        ("%4, %6", [10], [10, 12, 14, 17]),
        ("%2\n  %7", [7], [5, 6, 7, 13]),
        ("%2\n  br", [5], [5, 6, 7, 13]),
        ("%0, ptr %2", [4], [4, 7]),
        ('%"a 😀", i32', [4], [4, 11]),
        ("%3, label", [9], [8, 9, 15]),
        ("@count\n", [1], [1, 10]),
        ("@step]", [4], [2, 4, 21]),
        ("@putint(i32 %1", [3], [3, 22]),
        ("%pair\n", [0], [0, 11, 20]),
    ],
)
def test_navigation(wire, marked, definitions, references):
    assert lines_of(at(wire, "textDocument/definition", marked)) == definitions
    assert lines_of(at(wire, "textDocument/references", marked, context={"includeDeclaration": True})) == references


@pytest.mark.parametrize(
    "marked, new, expected",
    [
        ("%4, %6", "now", ["%now = load", "%4 = getelementptr", "%6 = icmp slt i32 %now, %5", "br i1 %6"]),
        ("%2\n  %7", "%limit", ["%limit = alloca", "metadata ptr %limit", "\n2:                ; preds = %2, %1"]),
        ("%3, label", "loop", ["br label %loop\nloop:                ; preds = %loop, %1", "%3 = load"]),
        ("%done\n", '"the end"', ['label %"the end"\n"the end":']),
        ("@count\n", "total", ["@total = global", "ptr @total"]),
        ("@step]", "@next", ["[ptr @next]", "define i32 @next(", "call i32 @next("]),
        ("%pair\n", "two", ["%two = type", "getelementptr %two,", "alloca %two"]),
    ],
)
def test_renaming(wire, marked, new, expected):
    text = applied(PROGRAM, edits_of(at(wire, "textDocument/rename", marked, newName=new)))
    assert [each for each in expected if each not in text] == []


@pytest.mark.parametrize(
    "marked, new, why",
    [
        ("%4, %6", "done", "already in use"),
        ("%4, %6", "9", "cannot be a name"),
        ("@step]", "putint", "already in use"),
        ("@putint(i32 %1", "show", "not defined in this file"),
        ("@main", "start", "would change what the program does"),
    ],
)
def test_renaming_refuses(wire, marked, new, why):
    assert why in ask(wire, "textDocument/rename", marked, newName=new)["error"]["message"]


def test_the_outline_and_the_colours(wire):
    symbols = at(wire, "textDocument/documentSymbol", "%pair")
    assert [each["name"] for each in symbols] == ["%pair", "@count", "@table", "putint", "step", "main"]
    assert [each["name"] for each in symbols[4]["children"]] == ["3", "done"]
    assert {"startLine": 4, "endLine": 17} in at(wire, "textDocument/foldingRange", "%pair")
    kinds = wire.started["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"]
    data = at(wire, "textDocument/semanticTokens/full", "%pair")["data"]
    assert [kinds[each] for each in data[3:35:5]] == [
        *("type", "variable", "enumMember", "function", "function", "function", "parameter")
    ]


def test_completion(wire):
    def offered(marked):
        return [each["label"] for each in at(wire, "textDocument/completion", marked)]

    assert offered("%done\n") == ["%3", "%done"]
    assert {"%2", '%"a 😀"', "@count", "@putint", "@main", "%pair", "icmp"} <= set(offered("%4, %6"))
    assert "%p" not in offered("%4, %6")
    assert offered("preds") == []


def test_hovers_hints_and_calls(wire):
    assert at(wire, "textDocument/hover", "%2\n  %7")["contents"]["value"].startswith("`limit` is **live**")
    assert "reads `@count` at line 11" in at(wire, "textDocument/hover", "@step(i32 1")["contents"]["value"]
    (step,) = at(wire, "textDocument/prepareCallHierarchy", "@step(i32 1")
    assert [each["from"]["name"] for each in wire.request("callHierarchy/incomingCalls", {"item": step})] == ["main"]
    options = {"tabSize": 4, "insertSpaces": True}
    assert "\n    ret i32 0\n" in applied(PROGRAM, at(wire, "textDocument/formatting", "%pair", options=options))


def test_the_panel_s_requests(wire):
    graph = at(wire, "tacls/flowGraph", "%4, %6")
    assert [each["name"] for each in graph["blocks"] if each["name"] not in ("ENTRY", "EXIT")] == ["1", "3", "done"]
    assert at(wire, "tacls/solverSteps", "%4, %6")["steps"]
    assert "limit" in at(wire, "tacls/iterationTable", "%4, %6")["markdown"]
    assert "limit" in at(wire, "tacls/sets", "%4, %6")["markdown"]
    assert at(wire, "tacls/slice", "%4, %6")["statements"]
    for view in wire.request("tacls/catalog")["diagrams"]:
        assert at(wire, "tacls/diagram", "%4, %6", view=view["name"])["nodes"], view


@pytest.mark.parametrize("method, verb", [("optimize", "optimise"), ("lower", "lower"), ("compare", "compare")])
def test_requests_that_need_a_meaning_refuse(wire, method, verb):
    message = ask(wire, f"tacls/{method}", "%pair", after={"uri": URI})["error"]["message"]
    assert f"does not {verb} LLVM IR" in message


def test_inlay_hints():
    with Wire() as wire:
        wire.start()
        wire.notify("workspace/didChangeConfiguration", {"settings": {"tacls": {"inlayHints": {"analysis": "live"}}}})
        hints = at(wire, "textDocument/inlayHint", "%pair", range=span(7, 0, 7, 9))
        assert [each["label"] for each in hints] == ['{limit, %"a 😀", @count}']
