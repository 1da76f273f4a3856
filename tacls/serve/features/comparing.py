"""Compares the behaviour of two open buffers."""

from urllib.parse import unquote

from tacls.serve.buffers import Snapshot
from tacls.serve.requests import Json, parameter
from tacls.serve.server import Server, failure
from tacls.support.errors import ProgramError


def _name(snapshot: Snapshot) -> str:
    return unquote(snapshot.uri.rpartition("/")[2].rpartition(":")[2])


def _compared(before: Snapshot, after: Snapshot) -> Json:
    # Imported here, so that the server starts without them.
    from tacls.compare.comparison import Comparison, Options
    from tacls.compare.reporting.data import comparison_data
    from tacls.compare.reporting.text import with_words

    for snapshot in (before, after):
        snapshot.document.program.require_runnable("compare")
        try:
            snapshot.document.program.require_readable()
        except ProgramError as error:
            raise ProgramError(f"{_name(snapshot)}, {error}") from None
    data = comparison_data(Comparison(before.document, after.document, Options()), (_name(before), _name(after)))
    versions = {"before": before.version, "after": after.version}
    return with_words(data, before.document, after.document) | {"versions": versions}


def register(server: Server) -> None:
    @server.feature("tacls/compare")
    async def compare(params: Json) -> Json | None:
        other = server.buffers.get(parameter(params, "after.uri", str))
        if other is None:
            raise failure("The file to compare with is not open.")
        after = other.current
        return await server.answer(parameter(params, "textDocument.uri", str), lambda before: _compared(before, after))
