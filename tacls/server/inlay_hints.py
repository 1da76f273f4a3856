"""The chosen analysis's OUT set at the end of each line."""

from lsprotocol import types

from tacls.analyses.catalog import ANALYSES, result_of
from tacls.flow.statements import statements_of
from tacls.report.escaping import printable
from tacls.report.places import fact_texts
from tacls.server.buffers import Snapshot
from tacls.server.core import Server
from tacls.settings import OFF
from tacls.support.cancel import checkpoint
from tacls.support.words import shortened

_MOST_FACTS = 8


def _hints(snapshot: Snapshot, lines: range, analysis: str) -> list[types.InlayHint]:
    document, hints = snapshot.document, {}
    for unit in document.units:
        if unit.function.garbled or unit.line >= lines.stop or unit.line + unit.function.last_line < lines.start:
            continue
        flow = document.flow(unit)
        last: dict[int, tuple[int, range]] = {}  # the statement that ends last on each line, and its column
        for statement in flow.get(statements_of):
            span = unit.span(statement.start)
            if span.end_line in lines and span.end_column >= last.get(span.end_line, (0,))[0]:
                last[span.end_line] = span.end_column, statement
        for line, (_, statement) in last.items():
            checkpoint()
            facts = result_of(flow, ANALYSES[analysis]).around(statement)[1]
            shown = [shortened(text, 32) for text in fact_texts(unit, facts[:_MOST_FACTS])]
            shown += [f"+{len(facts) - _MOST_FACTS:,} more"] * (len(facts) > _MOST_FACTS)
            end = snapshot.positions.position(line, len(snapshot.source.lines[line].rstrip()))
            label = printable("{" + ", ".join(shown) + "}")
            tooltip = f"{ANALYSES[analysis].title} after this line"
            hints[line] = types.InlayHint(end, label, tooltip=tooltip, padding_left=True)
    return [hints[line] for line in sorted(hints)]


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
    async def inlay_hints(params: types.InlayHintParams) -> list[types.InlayHint] | None:
        def work(snapshot: Snapshot) -> list[types.InlayHint]:
            analysis = server.settings(snapshot.buffer).inlay_analysis
            lines = range(params.range.start.line, params.range.end.line + 1)
            return [] if analysis == OFF else _hints(snapshot, lines, analysis)

        return await server.answer(params.text_document.uri, work)
