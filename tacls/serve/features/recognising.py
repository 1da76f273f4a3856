"""Tells a client with no files, such as a web page, what it was handed: the text of some bytes, and their language."""

import binascii

from lsprotocol import types

from tacls.read.files.decoding import decode
from tacls.read.languages import language_by_extension
from tacls.read.recognition import recognised
from tacls.serve.custom_requests import Json, parameter
from tacls.serve.server import Server, failure
from tacls.serve.workers import Lane
from tacls.support.errors import TaclsError


def _recognise(params: Json) -> Json:
    try:
        data = binascii.a2b_base64(parameter(params, "bytes", str), strict_mode=True)
    except ValueError:
        raise failure("The parameter bytes is not base64.", types.ErrorCodes.InvalidParams) from None
    text = decode(data).text
    return {"text": text, "language": language_by_extension(parameter(params, "name", str, "")) or recognised(text)}


def register(server: Server) -> None:
    @server.feature("tacls/recognise")
    async def recognise(params: Json) -> Json:
        try:
            return await server.workers.run(Lane.REQUESTS, lambda: _recognise(params))
        except TaclsError as error:
            raise failure(str(error)) from None
