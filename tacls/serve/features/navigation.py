"""Go to definition, references, highlights and rename."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from lsprotocol import types

from tacls.present import navigation
from tacls.represent.ir.program import Occurrence, Unit
from tacls.serve.buffers import Snapshot
from tacls.serve.server import Server

T = TypeVar("T")
_IN_PRACTICE = "Practice mode hides which definitions reach a use, so Go to Definition lists every assignment."


class _AtPosition(Protocol):
    text_document: types.TextDocumentIdentifier
    position: types.Position


def register(server: Server) -> None:
    async def on_name(params: _AtPosition, work: Callable[[Snapshot, Unit, Occurrence], T]) -> T | None:
        def if_named(snapshot: Snapshot) -> T | None:
            found = navigation.name_at(snapshot.document, *snapshot.positions.cursor(params.position))
            return work(snapshot, *found) if found else None

        return await server.answer(params.text_document.uri, if_named)

    def uses(snapshot: Snapshot, unit: Unit, name: Occurrence) -> list[tuple[types.Range, bool]]:
        found = navigation.references(snapshot.document, unit, name)
        return [(snapshot.positions.range(each.span.shifted(at.line)), each.defines) for at, each in found]

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    async def definition(params: types.DefinitionParams) -> list[types.Location] | None:
        def work(snapshot: Snapshot, unit: Unit, name: Occurrence) -> tuple[list[types.Location], bool]:
            hides = snapshot.buffer.settings.practice and name.kind == "variable" and not name.defines
            spans = (navigation.assignments if hides else navigation.definitions)(snapshot.document, unit, name)
            return [types.Location(snapshot.uri, snapshot.positions.range(span)) for span in spans], hides

        places, is_hidden = await on_name(params, work) or (None, False)
        if is_hidden:  # not an error, since an editor also asks whenever the pointer passes with Ctrl held
            server.tell_once(_IN_PRACTICE, types.MessageType.Info)
        return places

    @server.feature(types.TEXT_DOCUMENT_REFERENCES)
    async def references(params: types.ReferenceParams) -> list[types.Location] | None:
        found, uri = await on_name(params, uses), params.text_document.uri
        if found is None:
            return None
        return [
            types.Location(uri, range) for range, defines in found if params.context.include_declaration or not defines
        ]

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
    async def highlight(params: types.DocumentHighlightParams) -> list[types.DocumentHighlight] | None:
        found, kinds = await on_name(params, uses), types.DocumentHighlightKind
        return (
            None
            if found is None
            else [types.DocumentHighlight(at, kinds.Write if defines else kinds.Read) for at, defines in found]
        )

    @server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
    async def prepare_rename(params: types.PrepareRenameParams) -> types.Range | None:
        def work(snapshot: Snapshot, unit: Unit, name: Occurrence) -> types.Range:
            navigation.require_renameable(snapshot.document, name)
            return snapshot.positions.range(name.span.shifted(unit.line))

        return await on_name(params, work)

    @server.feature(types.TEXT_DOCUMENT_RENAME)
    async def rename(params: types.RenameParams) -> types.WorkspaceEdit | None:
        def work(snapshot: Snapshot, unit: Unit, name: Occurrence) -> types.WorkspaceEdit:
            return server.workspace_edit(snapshot, navigation.renamed(snapshot.document, unit, name, params.new_name))

        return await on_name(params, work)
