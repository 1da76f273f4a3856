"""Lists a buffer's functions, for a client that lets its user choose one."""

from tacls.read.document import Document
from tacls.represent.ir.program import Unit
from tacls.represent.text.source import Span
from tacls.serve.custom_requests import Asked, Json, function_request
from tacls.serve.server import Server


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
    function_request(server, "tacls/functions", _functions)
