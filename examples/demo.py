"""Starts the real language server, and does what an editor would: open a file, hover, and apply a quick fix."""

import asyncio
import difflib
import sys
from pathlib import Path

from lsprotocol import types
from pygls.lsp.client import LanguageClient

EXAMPLE = Path(__file__).with_name("dot-product.tac")


def applied(text: str, edits: list[types.TextEdit]) -> str:
    lines = text.splitlines(keepends=True)
    for edit in reversed(edits):
        start, end = (len("".join(lines[: at.line])) + at.character for at in (edit.range.start, edit.range.end))
        text = text[:start] + edit.new_text + text[end:]
    return text


async def main() -> None:
    text, file = EXAMPLE.read_text(), types.TextDocumentIdentifier(EXAMPLE.resolve().as_uri())
    print(f"== {EXAMPLE.name}", *(f"{number:3}  {line}" for number, line in enumerate(text.splitlines(), 1)), sep="\n")

    client, published = LanguageClient("demo", "1"), asyncio.Queue[types.PublishDiagnosticsParams]()
    client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: published.put_nowait(params))
    await client.start_io(sys.executable, "-m", "tacls", "serve")
    await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
    client.initialized(types.InitializedParams())
    client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(file.uri, "tac", 1, text)))

    print("\n== Diagnostics")
    diagnostics = sorted((await asyncio.wait_for(published.get(), 60)).diagnostics, key=lambda each: each.range.start)
    for each in diagnostics:
        print(f"line {each.range.start.line + 1}: {each.code}: {each.message}")

    redundant = next(each for each in diagnostics if each.code == "redundant-expression")
    line = redundant.range.start.line
    hover = await client.text_document_hover_async(types.HoverParams(file, types.Position(line, 4)))
    print(f"\n== Hover on line {line + 1}\n{hover.contents.value}")

    context = types.CodeActionContext([redundant], [types.CodeActionKind.QuickFix])
    fix, *_ = await client.text_document_code_action_async(types.CodeActionParams(file, redundant.range, context))
    fixed = applied(text, fix.edit.changes[file.uri])
    change = list(difflib.unified_diff(text.splitlines(), fixed.splitlines(), n=2, lineterm=""))[3:]
    print(f"\n== Quick fix: {fix.title}", *change, sep="\n")

    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()


if __name__ == "__main__":
    asyncio.run(main())
