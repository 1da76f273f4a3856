"""Hovers. While a large buffer is being analysed, they come from its last analysed version, and say so."""

import asyncio
import json
import re
from urllib.parse import quote

from lsprotocol import types

from tacls.analyse.catalog import named
from tacls.present.hover.calls import with_summary
from tacls.present.hover.markdown import Hover, hover
from tacls.present.subject import subject_at, whole_sets
from tacls.present.tables import as_markdown
from tacls.represent.text.diffing import line_map
from tacls.serve.buffers import Buffer, Snapshot
from tacls.serve.custom_requests import Json, cursor_in, parameter, refuse_in_practice, request
from tacls.serve.features.answers import is_in_an_answer
from tacls.serve.server import LARGE, Server

SHOW_SETS = "tacls.showSets"  # the client's command
_PATIENCE = 0.03  # seconds
_MARKUP = re.compile(r"(`+) ?(.*?) ?\1(?!`)|\*|^\| :--.*\n", re.MULTILINE)


def _plain(markdown: str) -> str:
    return _MARKUP.sub(lambda match: (match[2] or "").replace("\\|", "|"), markdown)


def _link(server: Server, params: types.HoverParams) -> str | None:
    arguments = [params.text_document.uri, server.protocol.unstructured(params.position)]
    return f"command:{SHOW_SETS}?{quote(json.dumps(arguments), safe='')}" if server.options.get("setsCommand") else None


def _sets(server: Server, snapshot: Snapshot, params: Json) -> Json | None:
    refuse_in_practice(snapshot)
    subject = subject_at(snapshot.document, *cursor_in(snapshot, params))
    chosen = parameter(params, "analysis", str, None)
    analyses = [named(chosen).name] if chosen else server.settings(snapshot.buffer).hover_analyses
    return subject and {"markdown": as_markdown(whole_sets(snapshot.document, subject, analyses))}


def _converted(server: Server, snapshot: Snapshot, found: Hover | None) -> types.Hover | None:
    if found is None:
        return None
    formats = server.capability("text_document.hover.content_format")
    if formats and types.MarkupKind.Markdown not in formats:
        contents = types.MarkupContent(types.MarkupKind.PlainText, _plain(found.markdown))
    else:
        contents = types.MarkupContent(types.MarkupKind.Markdown, found.markdown)
    return types.Hover(contents, found.span and snapshot.positions.range(found.span))


def _meanwhile(buffer: Buffer, position: types.Position, analyses: tuple[str, ...], link: str | None) -> Hover:
    now, then = buffer.current, buffer.prepared
    line, column = now.positions.cursor(position)
    old_line = line_map(now.source.lines, then.source.lines)(line) if then else None
    if then and old_line is not None and then.source.lines[old_line] == now.source.lines[line]:
        found = hover(then.document, old_line, column, analyses, link)
        if found:
            return Hover(f"*Updating: these sets are from before your last edits.*\n\n{found.markdown}", None)
    return Hover("*Still analysing this function…*", None)


def _without_sets(snapshot: Snapshot, position: types.Position) -> Hover | None:
    line, column = snapshot.positions.cursor(position)
    return subject_at(snapshot.document, line, column) and Hover("*Practice mode hides the sets.*", None)


def register(server: Server) -> None:
    request(server, "tacls/sets", lambda snapshot, params: _sets(server, snapshot, params))

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def on_hover(params: types.HoverParams) -> types.Hover | None:
        buffer = server.buffers.get(params.text_document.uri)
        if buffer is None:
            return None
        settings = server.settings(buffer)
        if settings.practice:
            return await server.answer(
                buffer.uri, lambda now: _converted(server, now, _without_sets(now, params.position))
            )
        analyses, link = settings.hover_analyses, _link(server, params)

        def work(snapshot: Snapshot) -> types.Hover | None:
            cursor = snapshot.positions.cursor(params.position)
            if is_in_an_answer(snapshot, *cursor):  # there, the editor shows what is wrong with it
                return None
            sets = hover(snapshot.document, *cursor, analyses, link)
            return _converted(server, snapshot, with_summary(snapshot.document, *cursor, sets))

        may_be_slow = len(buffer.current.source.lines) > LARGE and buffer.prepared is not buffer.current
        try:
            async with asyncio.timeout(_PATIENCE if may_be_slow else None):
                return await server.answer(buffer.uri, work)
        except TimeoutError:
            return _converted(server, buffer.current, _meanwhile(buffer, params.position, analyses, link))
