"""How a text is read: its language, the notation of a listing, and the choices that settle what is in doubt."""

import binascii
import json
from collections.abc import Iterator

from lsprotocol import types

from tacls.diagnose.checking import Diagnostic, errors
from tacls.diagnose.fixes.quick_fixes import quick_fixes
from tacls.diagnose.rules.notices import OpaqueStatement, UnsureReading
from tacls.present.notation import described, headline, inferred, lines_read, lines_table, notation_of
from tacls.present.tables import as_text
from tacls.read.files.decoding import decode
from tacls.read.languages import LANGUAGES, language_of
from tacls.read.recognition import TITLES, OtherLanguage, plain_language
from tacls.serve.buffers import Snapshot
from tacls.serve.requests import Json, parameter, request, request_without_buffer
from tacls.serve.server import Server, failure

_DOUBTS = (OpaqueStatement.code, UnsureReading.code)
READ_AS = "tacls.readAs"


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


def language_actions(snapshot: Snapshot) -> Iterator[types.CodeAction]:
    program = snapshot.document.program
    if isinstance(program, OtherLanguage) and program.better:
        title = f"Read it as {TITLES[program.better]}"
        command = types.Command(title, READ_AS, arguments=[json.dumps([snapshot.uri, program.better])])
        yield types.CodeAction(title, types.CodeActionKind.QuickFix, command=command, is_preferred=True)


def _recognise(params: Json) -> Json:
    try:
        data = binascii.a2b_base64(parameter(params, "bytes", str), strict_mode=True)
    except ValueError:
        raise failure("The parameter bytes is not base64.", types.ErrorCodes.InvalidParams) from None
    text = decode(data).text
    found = plain_language(text.splitlines())
    not_read = found.language if found and found.language not in LANGUAGES else None
    language = language_of(parameter(params, "name", str, ""), text)
    return {"text": text, "language": language} | ({"notRead": not_read} if not_read else {})


def register(server: Server) -> None:
    request(server, "tacls/notation", _notation)
    request_without_buffer(server, "tacls/recognise", _recognise)

    @server.command(READ_AS)
    def read_as(packed: str) -> None:
        uri, language = json.loads(packed)
        if uri in server.buffers and language in LANGUAGES:
            server.buffers[uri].read_as(language)
            server.analyse_again()
