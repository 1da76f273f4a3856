"""What the requests about the function at a position share."""

from collections.abc import Callable
from typing import NamedTuple

from tacls.present.caveat import Caveat
from tacls.present.places import Places
from tacls.represent.control_flow.flow import Flow
from tacls.serve.buffers import Snapshot
from tacls.serve.custom_requests import Json, cursor_in, parameter, request
from tacls.serve.server import Server
from tacls.support import limits


class Asked(NamedTuple):
    snapshot: Snapshot
    params: Json
    places: Places
    flow: Flow

    @property
    def caveat(self) -> Caveat:
        return Caveat(self.snapshot.document, self.places.unit, self.places.is_for_people)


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


def too_large(flow: Flow) -> str | None:
    sizes = (
        (flow.graph.count, limits.DRAWN_BLOCKS, "blocks"),
        (len(flow.instrs), limits.COSTLY_RULE_STATEMENTS, "instructions"),
    )
    for size, most, what in sizes:
        if size > most:
            return f"{flow.function.name} is too large to draw: it has {size:,} {what}, and the limit is {most:,}."
    return None
