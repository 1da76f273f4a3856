"""The ways to answer a request. A feature gives the work, and these have a worker do it.

The parameters and results of the `tacls/` requests are plain JSON; docs/protocol.md has them.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from lsprotocol import types

from tacls.present.places import Places
from tacls.read.recognition import OtherLanguage
from tacls.represent.control_flow.flow import Flow
from tacls.serve.buffers import Snapshot
from tacls.serve.server import Server, failure
from tacls.serve.workers import Lane
from tacls.support.errors import TaclsError

Json = dict[str, Any]
HIDDEN = "Practice mode hides this. It would give answers away, so turn practice mode off to see it."


def parameter(params: object, path: str, kind: type, default: Any = ...) -> Any:
    found = params
    for name in path.split("."):
        found = found.get(name) if isinstance(found, dict) else None
    if found is None and default is not ...:
        return default
    if type(found) is not kind or (kind is int and not 0 <= found < 2**31):  # type: ignore[operator]
        raise failure(f"The parameter {path} is missing or not valid.", types.ErrorCodes.InvalidParams)
    return found


def cursor_in(snapshot: Snapshot, params: Json) -> tuple[int, int]:
    position = types.Position(*(parameter(params, f"position.{name}", int) for name in ("line", "character")))
    return snapshot.positions.cursor(position)


def standard_request(
    server: Server, method: str, work: Callable[[Snapshot, Any], object], options: object = None
) -> None:
    """One of LSP's own, about a buffer."""

    @server.feature(method, options)
    async def handle(params: Any) -> object:
        about = getattr(params, "item", None) or params.text_document  # the call hierarchy asks about an item
        return await server.answer(about.uri, lambda snapshot: work(snapshot, params))


def request_without_buffer(server: Server, method: str, work: Callable[[Json], Json]) -> None:
    @server.feature(method)
    async def handle(params: Json) -> Json:
        try:
            return await server.workers.run(Lane.REQUESTS, lambda: work(params))
        except TaclsError as error:
            raise failure(str(error)) from None


def request(server: Server, method: str, work: Callable[[Snapshot, Json], Json | None]) -> None:
    @server.feature(method)
    async def handle(params: Json) -> Json | None:
        def unless_in_another_language(snapshot: Snapshot) -> Json | None:
            if isinstance(snapshot.document.program, OtherLanguage):
                snapshot.document.program.require_readable()
            return work(snapshot, params)

        return await server.answer(parameter(params, "textDocument.uri", str), unless_in_another_language)


def refuse_in_practice(snapshot: Snapshot) -> None:
    if snapshot.buffer.settings.practice:
        raise TaclsError(HIDDEN)


class Asked(NamedTuple):
    snapshot: Snapshot
    params: Json
    places: Places
    flow: Flow


def function_request(server: Server, method: str, work: Callable[[Asked], Json]) -> None:
    def located(snapshot: Snapshot, params: Json) -> Json | None:
        line, document = parameter(params, "position.line", int), snapshot.document
        # Between functions, the nearest above; before them all, the first.
        nearest = min(document.units, key=lambda unit: (unit.line > line, abs(unit.line - line)), default=None)
        has_column = parameter(params, "position.character", int, None) is not None
        unit = document.unit_at(line, cursor_in(snapshot, params)[1] if has_column else None) or nearest
        own_numbers = parameter(params, "ownNumbers", bool, False)
        return work(Asked(snapshot, params, Places(unit, own_numbers), document.taught_flow(unit))) if unit else None

    request(server, method, located)
