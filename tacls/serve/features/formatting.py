"""Formats a whole buffer."""

from lsprotocol import types

from tacls.represent.text.diffing import line_edits
from tacls.serve.buffers import Snapshot
from tacls.serve.server import Server

_WIDEST_INDENT = 32


def _edits(snapshot: Snapshot, options: types.FormattingOptions) -> list[types.TextEdit]:
    indent = " " * min(options.tab_size, _WIDEST_INDENT) if options.insert_spaces else "\t"
    lines = snapshot.document.formatted(indent).lines
    rows = {number: [line] for number, line in enumerate(lines)}
    last = max((number for number, line in enumerate(lines) if line), default=0)
    if options.trim_final_newlines:
        rows |= {number: [] for number in range(last + 1, len(lines) - 1)}
    if options.insert_final_newline and lines[-1]:
        rows[last].append("")
    return snapshot.positions.edits(line_edits(snapshot.source, rows))


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    async def formatting(params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
        return await server.answer(params.text_document.uri, lambda snapshot: _edits(snapshot, params.options))
