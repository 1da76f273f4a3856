"""Lists what a buffer holds: as symbols, folding ranges and code lenses, and as functions to choose from."""

from collections.abc import Iterator, Sequence
from functools import partial

from lsprotocol import types

from tacls.present.navigation import occurrences_in, whole_span
from tacls.read.document import Document
from tacls.represent.ir.program import TOP, Unit
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.requests import Asked, Json, function_request, standard_request
from tacls.serve.server import Server

_DECLARED = {
    "function": types.SymbolKind.Function,
    "variable": types.SymbolKind.Variable,
    "constant": types.SymbolKind.Constant,
    "type": types.SymbolKind.Struct,
    "member": types.SymbolKind.Field,
}


def _labelled(unit: Unit) -> Iterator[tuple[str, Span, Span]]:
    """Each named label, where it is written, and the code from it to the next."""
    function = unit.function
    named = [index for index in function.labels.values() if function.instrs[index].name_range]
    for index, stop in zip(named, [*named[1:], len(function.instrs)], strict=False):
        last = next(at for at in range(stop - 1, index - 1, -1) if function.instrs[at].range)
        label = function.instrs[index]
        yield label.name, unit.span(index, label.name_range), unit.span(index).to(unit.span(last))


def _types_in(snapshot: Snapshot, unit: Unit) -> Iterator[types.DocumentSymbol]:
    """C's tags and typedefs, and the members of its structs."""
    for each in occurrences_in(snapshot.document, unit):
        if each.defines and each.kind in ("type", "member"):
            where = snapshot.positions.range(each.span.shifted(unit.line))
            yield types.DocumentSymbol(each.name, _DECLARED[each.kind], where, where)


def _symbols(snapshot: Snapshot) -> list[types.DocumentSymbol]:
    range_of, kinds = snapshot.positions.range, types.SymbolKind
    functions = [
        types.DocumentSymbol(
            unit.function.name or "?",
            kinds.Function,
            range_of(whole_span(snapshot.document, unit)),
            range_of(unit.heading),
            detail=f"({', '.join(unit.function.params)})" if unit.function.name_span else None,
            children=[
                *(
                    types.DocumentSymbol(name, kinds.Constant, range_of(code), range_of(at))
                    for name, at, code in _labelled(unit)
                ),
                *(_types_in(snapshot, unit) if unit.function.name == TOP else ()),
            ],
        )
        for unit in snapshot.document.units
    ]
    outside = snapshot.document.program.outside
    declared = [
        types.DocumentSymbol(each.name, _DECLARED[each.kind], range_of(each.span), range_of(each.span))
        for each in (occurrences_in(snapshot.document, outside) if outside else ())
        if each.defines
    ]
    return sorted(functions + declared, key=lambda each: each.range.start.line) if declared else functions


def _outline(server: Server, snapshot: Snapshot, params: types.DocumentSymbolParams) -> Sequence[object]:
    """A client that takes no tree gets a list."""
    tree = _symbols(snapshot)
    if server.capability("text_document.document_symbol.hierarchical_document_symbol_support"):
        return tree
    return [
        types.SymbolInformation(
            types.Location(snapshot.uri, each.range),
            each.name,
            each.kind,
            container_name=None if each is top else top.name,
        )
        for top in tree
        for each in (top, *(top.children or ()))
    ]


def _folds(server: Server, snapshot: Snapshot, params: types.FoldingRangeParams) -> list[types.FoldingRange]:
    document, folds = snapshot.document, set()
    for unit in document.units:
        function = unit.function
        if function.name_span:
            closed = document.source.lines[unit.line + function.last_line].strip() == "}"
            folds.add((unit.line, unit.line + function.last_line - closed))
        folds.update((code.line, code.end_line) for _, _, code in _labelled(unit))
        folds.update((unit.line + first, unit.line + last - 1) for first, last in function.braces())
    most = server.capability("text_document.folding_range.range_limit")
    return [types.FoldingRange(first, last) for first, last in sorted(folds) if last > first][:most]


def _lenses(snapshot: Snapshot) -> list[types.CodeLens]:
    ranges = (snapshot.positions.range(unit.heading) for unit in snapshot.document.units if unit.function.instrs)
    return [
        types.CodeLens(at, types.Command("Show flow graph", "tacls.showFlowGraph", arguments=[snapshot.uri, at.start]))
        for at in ranges
    ]


def _inside(document: Document, unit: Unit) -> Span:
    """Code outside functions may start after one of them, and has no heading."""
    statements = (unit.span(index) for index, instr in enumerate(unit.function.instrs) if instr.range)
    own = (span for span in statements if document.unit_at(span.line, span.column) == unit)
    return unit.heading if unit.function.name_span else next(own, unit.heading)


def _functions(asked: Asked) -> Json:
    # Imported here, so that the server starts without it.
    from tacls.compare.running.alone import only_offers_functions

    document = asked.snapshot.document
    functions = [
        {
            "name": unit.function.name,
            "parameters": list(unit.function.params),
            "position": asked.snapshot.positions.json(_inside(document, unit))["start"],
        }
        for unit in document.units
    ]
    current = document.units.index(asked.places.unit)
    return {"functions": functions, "current": current, "runsWhole": not only_offers_functions(document.program)}


def register(server: Server) -> None:
    standard_request(server, types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, partial(_outline, server))
    standard_request(server, types.TEXT_DOCUMENT_FOLDING_RANGE, partial(_folds, server))
    function_request(server, "tacls/functions", _functions)

    @server.feature(types.TEXT_DOCUMENT_CODE_LENS)
    async def code_lenses(params: types.CodeLensParams) -> list[types.CodeLens] | None:
        # The command belongs to the client, so only one that has it gets the lens.
        return await server.answer(params.text_document.uri, _lenses) if server.options.get("flowGraphCommand") else []
