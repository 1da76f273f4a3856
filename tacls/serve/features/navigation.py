"""Go to definition, references, highlights, rename, and the call hierarchy."""

from functools import partial

from lsprotocol import types

from tacls.analyse.calls.call_graph import CallGraph
from tacls.analyse.calls.summaries import Summaries
from tacls.present import navigation
from tacls.present.call_effects import in_brief
from tacls.represent.ir.program import Occurrence, Unit
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.requests import standard_request
from tacls.serve.server import Server

_AboutAllUses = types.DocumentHighlightParams | types.ReferenceParams
_READ, _WRITE = types.DocumentHighlightKind.Read, types.DocumentHighlightKind.Write
_IN_PRACTICE = "Practice mode hides which definitions reach a use, so Go to Definition lists every assignment."


def _name_at(snapshot: Snapshot, position: types.Position) -> tuple[Unit, Occurrence] | None:
    return navigation.name_at(snapshot.document, *snapshot.positions.cursor(position))


def _definitions(snapshot: Snapshot, position: types.Position) -> tuple[list[types.Location], bool] | None:
    """And whether practice mode hides which of them reach the name."""
    if (found := _name_at(snapshot, position)) is None:
        return None
    unit, name = found
    hides = snapshot.buffer.settings.practice and name.kind == "variable" and not name.defines
    spans = (navigation.assignments if hides else navigation.definitions)(snapshot.document, unit, name)
    return [types.Location(snapshot.uri, snapshot.positions.range(span)) for span in spans], hides


def _highlights(snapshot: Snapshot, params: _AboutAllUses) -> list[types.DocumentHighlight] | None:
    if (found := _name_at(snapshot, params.position)) is None:
        return None
    return [
        types.DocumentHighlight(snapshot.positions.range(each.span.shifted(at.line)), _WRITE if each.defines else _READ)
        for at, each in navigation.references(snapshot.document, *found)
    ]


def _references(snapshot: Snapshot, params: types.ReferenceParams) -> list[types.Location] | None:
    if (uses := _highlights(snapshot, params)) is None:
        return None
    wanted = (each for each in uses if params.context.include_declaration or each.kind == _READ)
    return [types.Location(snapshot.uri, each.range) for each in wanted]


def _range_to_rename(snapshot: Snapshot, params: types.PrepareRenameParams) -> types.Range | None:
    if (found := _name_at(snapshot, params.position)) is None:
        return None
    unit, name = found
    navigation.require_renameable(snapshot.document, name)
    return snapshot.positions.range(name.span.shifted(unit.line))


def _rename(server: Server, snapshot: Snapshot, params: types.RenameParams) -> types.WorkspaceEdit | None:
    if (found := _name_at(snapshot, params.position)) is None:
        return None
    return server.workspace_edit(snapshot, navigation.renamed(snapshot.document, *found, params.new_name))


def _defined(snapshot: Snapshot, unit: Unit) -> types.CallHierarchyItem:
    name, range_of = unit.function.name, snapshot.positions.range
    detail = None if snapshot.buffer.settings.practice else in_brief(snapshot.document.get(Summaries).of(name))
    whole, heading = range_of(navigation.whole_span(snapshot.document, unit)), range_of(unit.heading)
    return types.CallHierarchyItem(name or "?", types.SymbolKind.Function, snapshot.uri, whole, heading, detail=detail)


def _named(snapshot: Snapshot, name: str, mention: Span) -> types.CallHierarchyItem:
    """A function that the file does not define has no place but where it is mentioned."""
    if unit := snapshot.document.get(CallGraph).units.get(name):
        return _defined(snapshot, unit)
    at, detail = snapshot.positions.range(mention), "not defined in this file"
    return types.CallHierarchyItem(name, types.SymbolKind.Function, snapshot.uri, at, at, detail=detail)


def _spans(unit: Unit, calls: list[int]) -> list[Span]:
    return [unit.span(index, unit.function.instrs[index].name_range) for index in calls]


def _prepared(snapshot: Snapshot, params: types.CallHierarchyPrepareParams) -> list[types.CallHierarchyItem] | None:
    """The function that is named at the cursor, or else the one around it."""
    document, cursor = snapshot.document, snapshot.positions.cursor(params.position)
    found, graph = navigation.name_at(document, *cursor), document.get(CallGraph)
    if found and found[1].kind == "function" and (found[1].name in graph.units or graph.callers(found[1].name)):
        return [_named(snapshot, found[1].name, found[1].span.shifted(found[0].line))]
    unit = document.unit_at(*cursor)
    return [_defined(snapshot, unit)] if unit else None


def _incoming(
    snapshot: Snapshot, params: types.CallHierarchyIncomingCallsParams
) -> list[types.CallHierarchyIncomingCall]:
    name = params.item.name  # an item is known by its name, so that it outlives edits
    graph, found = snapshot.document.get(CallGraph), []
    for unit in graph.callers(name):
        ranges = list(map(snapshot.positions.range, _spans(unit, graph.calls_from(unit)[name])))
        found.append(types.CallHierarchyIncomingCall(_defined(snapshot, unit), ranges))
    return found


def _outgoing(
    snapshot: Snapshot, params: types.CallHierarchyOutgoingCallsParams
) -> list[types.CallHierarchyOutgoingCall]:
    graph, found = snapshot.document.get(CallGraph), []
    if unit := graph.units.get(params.item.name):
        for callee, calls in graph.calls_from(unit).items():
            spans = _spans(unit, calls)
            ranges = list(map(snapshot.positions.range, spans))
            found.append(types.CallHierarchyOutgoingCall(_named(snapshot, callee, spans[0]), ranges))
    return found


def register(server: Server) -> None:
    standard_request(server, types.TEXT_DOCUMENT_REFERENCES, _references)
    standard_request(server, types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, _highlights)
    standard_request(server, types.TEXT_DOCUMENT_PREPARE_RENAME, _range_to_rename)
    standard_request(server, types.TEXT_DOCUMENT_RENAME, partial(_rename, server))
    standard_request(server, types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY, _prepared)
    standard_request(server, types.CALL_HIERARCHY_INCOMING_CALLS, _incoming)
    standard_request(server, types.CALL_HIERARCHY_OUTGOING_CALLS, _outgoing)

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    async def definition(params: types.DefinitionParams) -> list[types.Location] | None:
        found = await server.answer(params.text_document.uri, lambda now: _definitions(now, params.position))
        places, is_hidden = found or (None, False)
        if is_hidden:  # not an error, since an editor also asks whenever the pointer passes with Ctrl held
            server.tell_once(_IN_PRACTICE, types.MessageType.Info)
        return places
