from lsprotocol import types

from tacls.server.buffers import Snapshot
from tacls.server.core import Server
from tacls.text.diffing import line_edits


def _edits(snapshot: Snapshot) -> list[types.TextEdit]:
    rows = {number: [line] for number, line in enumerate(snapshot.document.formatted().lines)}
    return snapshot.positions.edits(line_edits(snapshot.source, rows))


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    async def formatting(params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
        return await server.answer(params.text_document.uri, _edits)
