"""The sets beside the code: in hovers, and as inlay hints at the ends of lines.

While a large buffer is being analysed, hovers come from its last analysed version, and say so.
"""

import asyncio
import json
import re
from functools import partial
from urllib.parse import quote

from lsprotocol import types

from tacls.analyse.catalog import ANALYSES, lack_of_code, named
from tacls.diagnose.settings import OFF
from tacls.present.caveat import Caveat
from tacls.present.escaping import printable
from tacls.present.hover.markdown import Hover, hover, with_summary
from tacls.present.hover.sets import Client
from tacls.present.listings import LONGEST_FACT, Listing, listings_of
from tacls.present.places import Places
from tacls.present.subject import subject_at, whole_sets
from tacls.present.tables import as_data, as_markdown
from tacls.represent.control_flow.statements import statements_of
from tacls.represent.text.diffing import line_map
from tacls.serve.buffers import Buffer, Snapshot
from tacls.serve.features.answers import is_in_an_answer, ticks
from tacls.serve.requests import Json, cursor_in, parameter, refuse_in_practice, request, standard_request
from tacls.serve.server import LARGE, Server
from tacls.support.cancel import checkpoint
from tacls.support.words import shortened

_SHOW_SETS = "tacls.showSets"  # the client's command
_PATIENCE = 0.03  # seconds
_MARKUP = re.compile(r"\\(?P<escaped>.)|(?P<fence>`+) ?(?P<code>.*?) ?(?P=fence)(?!`)|\*|  $", re.MULTILINE)


def _plain(markdown: str) -> str:
    return _MARKUP.sub(lambda match: match["escaped"] or match["code"] or "", markdown)


def _takes_markdown(server: Server) -> bool:
    formats = server.capability("text_document.hover.content_format")
    return not formats or types.MarkupKind.Markdown in formats


def _client(server: Server, params: types.HoverParams) -> Client:
    """Tables are not part of standard Markdown. The parser of VS Code and its relatives is known to draw them."""
    if not _takes_markdown(server):
        return Client()
    arguments = [params.text_document.uri, server.protocol.unstructured(params.position)]
    address = f"command:{_SHOW_SETS}?{quote(json.dumps(arguments), safe='')}"
    link = address if server.options.get("setsCommand") else None
    return Client(server.capability("general.markdown.parser") == "marked", link)


def _sets(server: Server, snapshot: Snapshot, params: Json) -> Json | None:
    refuse_in_practice(snapshot)
    subject = subject_at(snapshot.document, *cursor_in(snapshot, params))
    chosen = parameter(params, "analysis", str, None)
    analyses = [named(chosen).name] if chosen else server.settings(snapshot.buffer).hover_analyses
    if subject is None:
        return None
    tables = whole_sets(snapshot.document, subject, analyses)
    return {"markdown": as_markdown(tables), "tables": list(map(as_data, tables))}


def _converted(server: Server, snapshot: Snapshot, found: Hover | None) -> types.Hover | None:
    if found is None:
        return None
    if _takes_markdown(server):
        contents = types.MarkupContent(types.MarkupKind.Markdown, found.markdown)
    else:
        contents = types.MarkupContent(types.MarkupKind.PlainText, _plain(found.markdown))
    return types.Hover(contents, found.span and snapshot.positions.range(found.span))


def _meanwhile(buffer: Buffer, position: types.Position, analyses: tuple[str, ...], client: Client) -> Hover:
    now, then = buffer.current, buffer.prepared
    line, column = now.positions.cursor(position)
    old_line = line_map(now.source.lines, then.source.lines)(line) if then else None
    if then and old_line is not None and then.source.lines[old_line] == now.source.lines[line]:
        found = hover(then.document, old_line, column, analyses, client)
        if found:
            return Hover(f"*Updating: these sets are from before your last edits.*\n\n{found.markdown}", None)
    return Hover("*Still analysing this function…*", None)


def _without_sets(snapshot: Snapshot, position: types.Position) -> Hover | None:
    line, column = snapshot.positions.cursor(position)
    return subject_at(snapshot.document, line, column) and Hover("*Practice mode hides the sets.*", None)


def _label(listing: Listing, mark: str, command: types.Command | None) -> str | list[types.InlayHintLabelPart]:
    """As in `{k=8; UNDEF: t; NAC: the others}`. Words such as "+5 more" are parts of their own, which run `command`."""
    others = "the others" if listing.facts or len(listing.groups) > 1 else "all"
    lists = [("", listing.facts, listing.more)] if listing.facts else []
    lists += [(f"{state.symbol}: ", list(names) or [others], more) for state, names, more in listing.groups]
    parts = [types.InlayHintLabelPart("{")]
    for number, (heading, texts, more) in enumerate(lists):
        members = printable(", ".join(shortened(text, LONGEST_FACT) for text in texts))
        parts[-1].value += "; " * (number > 0) + heading + members + ", " * (more > 0)
        if more:
            parts += [types.InlayHintLabelPart(f"+{more:,} more", command=command), types.InlayHintLabelPart("")]
    parts[-1].value += "}" + mark
    return parts if command else "".join(part.value for part in parts)


def _hints(snapshot: Snapshot, lines: range, analysis: str, has_command: bool) -> list[types.InlayHint]:
    """The chosen analysis's OUT set at the end of each line, or the line's chain."""
    document, kind, hints = snapshot.document, ANALYSES[analysis], {}
    for unit in document.units:
        if unit.function.is_unreadable or unit.line >= lines.stop or unit.line + unit.function.last_line < lines.start:
            continue
        flow, places, caveat = document.taught_flow(unit), Places(unit), Caveat(document, unit)
        if lack_of_code(flow, kind):
            continue
        last: dict[int, tuple[int, range]] = {}  # the statement that ends last on each line, and its column
        for statement in flow.get(statements_of):
            span = unit.span(statement.start)
            if span.end_line in lines and span.end_column >= last.get(span.end_line, (0,))[0]:
                last[span.end_line] = span.end_column, statement
        for line, (_, statement) in last.items():
            checkpoint()
            listing = listings_of(places, flow, kind, statement).side(after="out" in kind.columns)
            end = snapshot.positions.position(line, len(snapshot.source.lines[line].rstrip()))
            mark = " ?" * caveat.is_in_doubt(kind, statement)
            command = None
            if has_command and (listing.more or any(group.more for group in listing.groups)):
                where = snapshot.positions.json(unit.span(statement.start))["start"]
                command = types.Command("Show the whole set", _SHOW_SETS, arguments=[snapshot.uri, where, analysis])
            label = _label(listing, mark, command)
            tooltip = f"{kind.title} {'after' if {'in', 'out'} <= kind.columns.keys() else 'of'} this line"
            tooltip = f"{caveat.warning()} {tooltip}" if mark else tooltip
            hints[line] = types.InlayHint(end, label, tooltip=tooltip, padding_left=True)
    return [hints[line] for line in sorted(hints)]


def _inlay_hints(server: Server, snapshot: Snapshot, params: types.InlayHintParams) -> list[types.InlayHint]:
    settings, has_command = server.settings(snapshot.buffer), bool(server.options.get("setsCommand"))
    lines = range(params.range.start.line, params.range.end.line + 1)
    if settings.inlay_analysis == OFF or settings.practice:
        return ticks(snapshot, lines)
    return ticks(snapshot, lines) + _hints(snapshot, lines, settings.inlay_analysis, has_command)


def register(server: Server) -> None:
    request(server, "tacls/sets", partial(_sets, server))
    standard_request(server, types.TEXT_DOCUMENT_INLAY_HINT, partial(_inlay_hints, server))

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
        analyses, client = settings.hover_analyses, _client(server, params)

        def work(snapshot: Snapshot) -> types.Hover | None:
            cursor = snapshot.positions.cursor(params.position)
            if is_in_an_answer(snapshot, *cursor):  # there, the editor shows what is wrong with it
                return None
            sets = hover(snapshot.document, *cursor, analyses, client)
            return _converted(server, snapshot, with_summary(snapshot.document, *cursor, sets))

        may_be_slow = len(buffer.current.source.lines) > LARGE and buffer.prepared is not buffer.current
        try:
            async with asyncio.timeout(_PATIENCE if may_be_slow else None):
                return await server.answer(buffer.uri, work)
        except TimeoutError:
            return _converted(server, buffer.current, _meanwhile(buffer, params.position, analyses, client))
