"""The main job, through pytest-lsp, with the capabilities of real editors."""

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from tests.helpers.wire import SERVE, applied

URI = "file:///home/%E5%AD%A6%E7%94%9F/a%20b.tac"
PROGRAM = (
    'read 变量\ns = "😀"; t1 = 4 * 变量\nprint s; print "😀"; t2 = 4 * 变量\nk = 6 * 7\nunused = t1\nprint t1, t2, k'
)


@pytest_lsp.fixture(params=["visual-studio-code", "neovim"], config=ClientServerConfig(server_command=SERVE))
async def client(request, lsp_client: LanguageClient):
    result = await lsp_client.initialize_session(types.InitializeParams(client_capabilities(request.param)))
    lsp_client.encoding = result.capabilities.position_encoding
    lsp_client.draws_tables = request.param == "visual-studio-code"
    yield
    await lsp_client.shutdown_session()


async def published(client):
    return await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)


@pytest.mark.parametrize("newline", ["\n", "\r\n"], ids=["lf", "crlf"])
async def test_diagnostics_hover_and_fixes(client, newline):
    text, file = PROGRAM.replace("\n", newline), types.TextDocumentIdentifier(URI)
    client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(URI, "tac", 1, text)))
    first = await published(client)
    found = {each.code: each for each in first.diagnostics}
    assert (first.uri, first.version) == (URI, 1)
    assert found.keys() == {"redundant-expression", "constant-expression", "dead-store"}

    hover = await client.text_document_hover_async(types.HoverParams(file, types.Position(3, 2)))
    assert all(part in hover.contents.value for part in ("`k`, `t1`, `t2`", "gains"))
    assert ("| :-- |" in hover.contents.value) == client.draws_tables

    fixes = {"dead-store": "Remove the dead store to unused", "constant-expression": "Fold to 42"}
    fixes["redundant-expression"] = "Reuse t1 for 4 * 变量"
    for version, (code, title) in enumerate(fixes.items(), 2):
        params = types.CodeActionParams(file, found[code].range, types.CodeActionContext([found[code]]))
        fix, *_ = await client.text_document_code_action_async(params)
        assert fix.title == title
        edits = fix.edit.document_changes[0].edits if fix.edit.document_changes else fix.edit.changes[URI]
        text = applied(text, client.protocol._converter.unstructure(list(edits)), client.encoding)
        changes = [types.TextDocumentContentChangePartial(edit.range, edit.new_text) for edit in reversed(edits)]
        changed = types.VersionedTextDocumentIdentifier(version, URI)
        client.text_document_did_change(types.DidChangeTextDocumentParams(changed, changes))
        latest = await published(client)
        assert latest.version == version
        assert code not in [each.code for each in latest.diagnostics]

    expected = PROGRAM.replace("t2 = 4 * 变量", "t2 = t1").replace("6 * 7", "42").replace("unused = t1\n", "")
    assert text == expected.replace("\n", newline)
