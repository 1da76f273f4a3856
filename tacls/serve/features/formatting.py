"""Formats a whole buffer."""

from lsprotocol import types

from tacls.represent.text.diffing import line_edits
from tacls.serve.buffers import Snapshot
from tacls.serve.requests import standard_request
from tacls.serve.server import Server

_WIDEST_INDENT = 32


def _edits(snapshot: Snapshot, params: types.DocumentFormattingParams) -> list[types.TextEdit]:
    options = params.options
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
    standard_request(server, types.TEXT_DOCUMENT_FORMATTING, _edits)
