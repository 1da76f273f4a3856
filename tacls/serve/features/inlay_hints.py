"""The chosen analysis's OUT set at the end of each line, or the line's chain, and a tick for each right answer."""

from lsprotocol import types

from tacls.analyse.catalog import ANALYSES, lack_of_code
from tacls.diagnose.settings import OFF
from tacls.present.caveat import Caveat
from tacls.present.escaping import printable
from tacls.present.listings import LONGEST_FACT, Listing, listings_of
from tacls.present.places import Places
from tacls.represent.control_flow.statements import statements_of
from tacls.serve.buffers import Snapshot
from tacls.serve.features.answers import ticks
from tacls.serve.features.hover import SHOW_SETS
from tacls.serve.server import Server
from tacls.support.cancel import checkpoint
from tacls.support.words import shortened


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
    document, kind, hints = snapshot.document, ANALYSES[analysis], {}
    for unit in document.units:
        if unit.function.garbled or unit.line >= lines.stop or unit.line + unit.function.last_line < lines.start:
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
            mark = " ?" * caveat.is_unsure(kind, statement)
            command = None
            if has_command and (listing.more or any(group.more for group in listing.groups)):
                where = snapshot.positions.json(unit.span(statement.start))["start"]
                command = types.Command("Show the whole set", SHOW_SETS, arguments=[snapshot.uri, where, analysis])
            label = _label(listing, mark, command)
            tooltip = f"{kind.title} {'after' if {'in', 'out'} <= kind.columns.keys() else 'of'} this line"
            tooltip = f"{caveat.warning()} {tooltip}" if mark else tooltip
            hints[line] = types.InlayHint(end, label, tooltip=tooltip, padding_left=True)
    return [hints[line] for line in sorted(hints)]


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
    async def inlay_hints(params: types.InlayHintParams) -> list[types.InlayHint] | None:
        def work(snapshot: Snapshot) -> list[types.InlayHint]:
            settings, has_command = server.settings(snapshot.buffer), bool(server.options.get("setsCommand"))
            lines = range(params.range.start.line, params.range.end.line + 1)
            is_off = settings.inlay_analysis == OFF or settings.practice
            return ticks(snapshot, lines) + (
                [] if is_off else _hints(snapshot, lines, settings.inlay_analysis, has_command)
            )

        return await server.answer(params.text_document.uri, work)
