"""How a listing was read, and the choices that settle what is in doubt."""

from tacls.diagnose.checking import Diagnostic, errors
from tacls.diagnose.fixes.quick_fixes import quick_fixes
from tacls.diagnose.rules.notices import OpaqueStatement, UnsureReading
from tacls.present.notation import described, headline, inferred, lines_read, lines_table, notation_of
from tacls.present.tables import as_text
from tacls.serve.buffers import Snapshot
from tacls.serve.custom_requests import Json, parameter, request
from tacls.serve.server import Server

_DOUBTS = (OpaqueStatement.code, UnsureReading.code)


def _doubt(snapshot: Snapshot, diagnostic: Diagnostic) -> Json:
    document, place, line = snapshot.document, snapshot.positions.json, diagnostic.span.line
    choices = [
        {"title": action.title, "edits": [{"range": place(span), "newText": text} for span, text in action.edits]}
        for action in quick_fixes(document, diagnostic)
    ]
    text = document.source.lines[line].strip()
    return {"range": place(diagnostic.span), "text": text, "message": diagnostic.message, "choices": choices}


def _notation(snapshot: Snapshot, params: Json) -> Json:
    document = snapshot.document
    data = notation_of(document)
    found = sorted(errors(document, snapshot.buffer.settings), key=lambda each: each.span)
    text = "\n".join(described(data))
    result = data | {
        "headline": headline(data),
        "text": text,
        "isListing": document.program.language == "tac",
        "version": snapshot.version,
        "doubts": [_doubt(snapshot, each) for each in found if each.code in _DOUBTS],
    }
    if params.get("lines") is None:
        return result
    first, last = parameter(params, "lines.first", int), parameter(params, "lines.last", int)
    rows = lines_read(document, slice(max(first - 1, 0), last))
    near = [each for each in data["functions"] if each["lines"][0] <= last and first <= each["lines"][1]]
    table = f"\n\n{as_text([lines_table(rows)])}" if rows else ""
    return result | {"lines": rows, "summary": inferred(data | {"functions": near}), "text": text + table}


def register(server: Server) -> None:
    request(server, "tacls/notation", _notation)
