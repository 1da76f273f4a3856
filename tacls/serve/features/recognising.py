"""The language of a text: that of bytes that a client was handed, and the switch for a buffer that is in another."""

import binascii
import json
from collections.abc import Iterator

from lsprotocol import types

from tacls.read.files.decoding import decode
from tacls.read.languages import LANGUAGES, language_of
from tacls.read.other_language import TITLES, OtherLanguage
from tacls.read.recognition import plain_language
from tacls.serve.buffers import Snapshot
from tacls.serve.custom_requests import Json, parameter
from tacls.serve.server import Server, failure
from tacls.serve.workers import Lane
from tacls.support.errors import TaclsError

READ_AS = "tacls.readAs"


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
    @server.command(READ_AS)
    def read_as(packed: str) -> None:
        uri, language = json.loads(packed)
        if uri in server.buffers and language in LANGUAGES:
            server.buffers[uri].read_as(language)
            server.analyse_again()

    @server.feature("tacls/recognise")
    async def recognise(params: Json) -> Json:
        try:
            return await server.workers.run(Lane.REQUESTS, lambda: _recognise(params))
        except TaclsError as error:
            raise failure(str(error)) from None
