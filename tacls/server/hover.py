"""Hovers. While a large buffer is being analysed, they come from its last analysed version, and say so."""

import asyncio
import re

from lsprotocol import types

from tacls.report.hover import Hover, hover
from tacls.server.buffers import Buffer, Snapshot
from tacls.server.core import LARGE, Server
from tacls.text.diffing import line_map

_PATIENCE = 0.03  # seconds
_MARKUP = re.compile(r"(`+) ?(.*?) ?\1(?!`)|\*\*|~~|\*|^\| :--.*\n", re.MULTILINE)


def _plain(markdown: str) -> str:
    text = _MARKUP.sub(lambda match: (match[2] or "").replace("\\|", "|"), markdown)
    return re.sub(r"\n+Bold is generated here.*", "", text)


def _converted(server: Server, snapshot: Snapshot, found: Hover | None) -> types.Hover | None:
    if found is None:
        return None
    formats = server.capability("text_document.hover.content_format")
    if formats and types.MarkupKind.Markdown not in formats:
        contents = types.MarkupContent(types.MarkupKind.PlainText, _plain(found.markdown))
    else:
        contents = types.MarkupContent(types.MarkupKind.Markdown, found.markdown)
    return types.Hover(contents, found.span and snapshot.positions.range(found.span))


def _meanwhile(buffer: Buffer, position: types.Position, analyses: tuple[str, ...]) -> Hover:
    now, then = buffer.current, buffer.prepared
    line, column = now.positions.cursor(position)
    old_line = line_map(now.source.lines, then.source.lines)(line) if then else None
    if then and old_line is not None and then.source.lines[old_line] == now.source.lines[line]:
        found = hover(then.document, old_line, column, analyses)
        if found:
            return Hover(f"*Updating: these sets are from before your last edits.*\n\n{found.markdown}", None)
    return Hover("*Still analysing this function…*", None)


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def on_hover(params: types.HoverParams) -> types.Hover | None:
        buffer = server.buffers.get(params.text_document.uri)
        if buffer is None:
            return None
        analyses = server.settings(buffer).hover_analyses

        def work(snapshot: Snapshot) -> types.Hover | None:
            found = hover(snapshot.document, *snapshot.positions.cursor(params.position), analyses)
            return _converted(server, snapshot, found)

        may_be_slow = len(buffer.current.source.lines) > LARGE and buffer.prepared is not buffer.current
        try:
            async with asyncio.timeout(_PATIENCE if may_be_slow else None):
                return await server.answer(buffer.uri, work)
        except TimeoutError:
            return _converted(server, buffer.current, _meanwhile(buffer, params.position, analyses))
