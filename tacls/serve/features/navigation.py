"""Go to definition, references, highlights, rename, and the call hierarchy."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from lsprotocol import types

from tacls.analyse.calls.call_graph import CallGraph
from tacls.analyse.calls.summaries import Summaries
from tacls.present import navigation
from tacls.present.call_effects import in_brief
from tacls.present.navigation import name_at, whole_span
from tacls.represent.ir.program import Occurrence, Unit
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.server import Server

T = TypeVar("T")
_IN_PRACTICE = "Practice mode hides which definitions reach a use, so Go to Definition lists every assignment."


class _AtPosition(Protocol):
    text_document: types.TextDocumentIdentifier
    position: types.Position


def _defined(snapshot: Snapshot, unit: Unit) -> types.CallHierarchyItem:
    name, range_of = unit.function.name, snapshot.positions.range
    detail = None if snapshot.buffer.settings.practice else in_brief(snapshot.document.get(Summaries).of(name))
    whole, heading = range_of(whole_span(snapshot.document, unit)), range_of(unit.heading)
    return types.CallHierarchyItem(name or "?", types.SymbolKind.Function, snapshot.uri, whole, heading, detail=detail)


def _named(snapshot: Snapshot, name: str, mention: Span) -> types.CallHierarchyItem:
    """A function that the file does not define has no place but where it is mentioned."""
    if unit := snapshot.document.get(CallGraph).units.get(name):
        return _defined(snapshot, unit)
    at, detail = snapshot.positions.range(mention), "not defined in this file"
    return types.CallHierarchyItem(name, types.SymbolKind.Function, snapshot.uri, at, at, detail=detail)


def _spans(unit: Unit, calls: list[int]) -> list[Span]:
    return [unit.span(index, unit.function.instrs[index].name_range) for index in calls]


def _prepared(snapshot: Snapshot, position: types.Position) -> list[types.CallHierarchyItem] | None:
    """The function that is named at the cursor, or else the one around it."""
    document, cursor = snapshot.document, snapshot.positions.cursor(position)
    found, graph = name_at(document, *cursor), document.get(CallGraph)
    if found and found[1].kind == "function" and (found[1].name in graph.units or graph.callers(found[1].name)):
        return [_named(snapshot, found[1].name, found[1].span.shifted(found[0].line))]
    unit = document.unit_at(*cursor)
    return [_defined(snapshot, unit)] if unit else None


def _incoming(snapshot: Snapshot, name: str) -> list[types.CallHierarchyIncomingCall]:
    graph, found = snapshot.document.get(CallGraph), []
    for unit in graph.callers(name):
        ranges = list(map(snapshot.positions.range, _spans(unit, graph.calls_from(unit)[name])))
        found.append(types.CallHierarchyIncomingCall(_defined(snapshot, unit), ranges))
    return found


def _outgoing(snapshot: Snapshot, name: str) -> list[types.CallHierarchyOutgoingCall]:
    graph, found = snapshot.document.get(CallGraph), []
    if unit := graph.units.get(name):
        for callee, calls in graph.calls_from(unit).items():
            spans = _spans(unit, calls)
            ranges = list(map(snapshot.positions.range, spans))
            found.append(types.CallHierarchyOutgoingCall(_named(snapshot, callee, spans[0]), ranges))
    return found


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

    @server.feature(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
    async def prepare(params: types.CallHierarchyPrepareParams) -> list[types.CallHierarchyItem] | None:
        return await server.answer(params.text_document.uri, lambda now: _prepared(now, params.position))

    # An item is known by its name, so that it outlives edits.
    @server.feature(types.CALL_HIERARCHY_INCOMING_CALLS)
    async def incoming(params: types.CallHierarchyIncomingCallsParams) -> list[types.CallHierarchyIncomingCall] | None:
        return await server.answer(params.item.uri, lambda now: _incoming(now, params.item.name))

    @server.feature(types.CALL_HIERARCHY_OUTGOING_CALLS)
    async def outgoing(params: types.CallHierarchyOutgoingCallsParams) -> list[types.CallHierarchyOutgoingCall] | None:
        return await server.answer(params.item.uri, lambda now: _outgoing(now, params.item.name))
