"""Shortest paths from a point to the next statements of interest."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from tacls.represent.control_flow.graph import Graph


class Hit(NamedTuple):
    """A statement that a path meets; `event` is None where the path reaches the entry or the exit."""

    event: int | None
    trail: "Trail"

    @property
    def blocks(self) -> list[int]:
        """From where the search began."""
        blocks, trail = [], self.trail
        while trail:
            blocks.append(trail[0])
            trail = trail[1]
        return blocks[::-1]


Trail = tuple[int, "Trail"] | None


def first_events(
    graph: Graph,
    index: int,
    events: Sequence[int],
    forward: bool,
    inclusive: bool = False,
    passable: Callable[[int, int], bool] | None = None,
) -> Iterator[Hit]:
    """The first of the sorted `events` on each path from an instruction, nearest first."""
    origin = graph.block_of[index]
    start = index + (0 if inclusive else 1) if forward else index + (1 if inclusive else 0)
    # Entries are (distance, tie-breaker, block or -1 for a hit, where in it to start or the event, trail).
    heap: list[tuple[int, int, int, int | None, Trail]] = [(0, 0, origin, start, None)]
    seen: set[int] = set()
    while heap:
        distance, _, block, position, trail = heappop(heap)
        if block < 0:
            yield Hit(position, trail)
            continue
        indexes, trail = graph.ranges[block], (block, trail)
        if position is None:
            position = indexes.start if forward else indexes.stop
        at = bisect_left(events, position) - (not forward)
        if 0 <= at < len(events) and events[at] in indexes:
            if ~events[at] not in seen:
                seen.add(~events[at])
                heappush(heap, (distance + abs(events[at] - position), len(seen), -1, events[at], trail))
            continue
        distance += indexes.stop - position if forward else position - indexes.start
        for node in (graph.successors if forward else graph.predecessors)[block]:
            edge = (block, node) if forward else (node, block)
            if node not in seen and (passable is None or passable(*edge)):
                seen.add(node)
                heappush(heap, (distance, len(seen), node if node < graph.count else -1, None, trail))
