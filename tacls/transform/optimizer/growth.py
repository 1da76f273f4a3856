"""How long the optimiser may let a program grow, and which calls to inline and loops to unroll within that room."""

from collections.abc import Hashable

from tacls.analyse.calls.call_graph import CallGraph
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import loops_of
from tacls.support import limits
from tacls.transform.optimizer.rounds import Item, identity_of
from tacls.transform.rewrites.inlining import Inline
from tacls.transform.rewrites.loop_unrolling import Unroll
from tacls.transform.shared.calls import statement_count
from tacls.transform.shared.opportunity import Cost

_ITERATIONS = 8  # a guess, for any loop and any recursion
_LONGEST_CALLEE = 60  # statements
_FAILURES = 2


def _lengths(document: Document) -> tuple[int, int]:
    """Its lines of code, and its statements. Labels and braces make the two differ, so both are limited."""
    comment = document.program.comment or ()  # JSON has none
    lines = sum(bool(text := line.strip()) and not text.startswith(comment) for line in document.source.lines)
    return lines, sum(document.flow(unit).get(statement_count) for unit in document.units)


def _lines_in(document: Document) -> int:
    return document.get(_lengths)[0]


class LengthLimit:
    def __init__(self, original: Document, times: int) -> None:
        self._most = [times * max(length, limits.SMALL_PROGRAM_LINES) for length in original.get(_lengths)]
        self.lines = self._most[0]

    def room_in(self, document: Document) -> int:
        """How much longer it may become. Below zero, it is too long."""
        return min(most - length for most, length in zip(self._most, document.get(_lengths), strict=True))


class Growth:
    """Growth comes in steps. One that ends too long is tried again with half of its rewrites."""

    def __init__(self, limit: LengthLimit) -> None:
        self._limit = limit
        self._dropped: set[Hashable] = set()
        self._too_long: set[Hashable] = set()
        self._most: int | None = None  # rewrites in a step
        self._steps = 0
        self.lacks_room = False

    def start_again(self) -> None:
        """What could not be done may have become possible since."""
        self._dropped.clear()

    def next_step(self, document: Document, candidates: list[Item]) -> list[Item]:
        frequencies = _frequencies(document) if candidates else {}
        rewards = {item: _reward(item, frequencies) for item in candidates if identity_of(item) not in self._dropped}
        room, step = self._limit.room_in(document), list[Item]()
        changed, copied = set[str](), set[str | None]()
        too_large: list[Item] = []
        for item in sorted(filter(rewards.get, rewards), key=lambda item: -rewards[item]):
            each, name = item.opportunity, item.unit.function.name
            assert isinstance(each, Inline | Unroll)
            callee = each.callee.function.name if isinstance(each, Inline) else None
            if name in copied or callee in changed or (step and type(each) is not type(step[0].opportunity)):
                continue  # it waits for a later step
            if len(step) == self._most or not any(way.cost is Cost.FREE for way in each.rewrites()):
                continue
            if each.growth > room or identity_of(item) in self._too_long:
                too_large.append(item)
                continue
            room -= each.growth
            step.append(item)
            changed.add(name)
            copied.add(callee)
        self._steps += 1
        self.lacks_room = bool(too_large or step)
        # A copy often shrinks once it is folded, so a few that seem too large are tried all the same.
        untried = [item for item in too_large if identity_of(item) not in self._too_long]
        step = step or (untried[:1] if len(self._too_long) < _FAILURES else [])
        return step if self._steps <= limits.GROWTH_STEPS else []

    def keeps(self, before: Document, after: Document, step: list[Item]) -> bool:
        # A short program is usually an exercise. Its loops stay, unless it is no longer without them.
        stays_short = isinstance(step[0].opportunity, Unroll) and _lines_in(before) < limits.SMALL_PROGRAM_LINES
        fits = self._limit.room_in(after) >= 0 and not (stays_short and _lines_in(after) > _lines_in(before))
        if after is before:  # the language could not write any of them
            self._dropped.update(map(identity_of, step))
        elif fits:
            return True
        elif len(step) == 1:
            (self._dropped if stays_short else self._too_long).add(identity_of(step[0]))
        else:
            self._most = len(step) // 2
        return False


def _reward(item: Item, frequencies: dict[str, float]) -> float:
    """The instructions that it may save, for each statement that it adds. Zero if it is not worth having."""
    each = item.opportunity
    assert isinstance(each, Inline | Unroll)
    if isinstance(each, Inline):
        saved = 2 + len(each.arguments.values) if each.growth <= _LONGEST_CALLEE else 0
    else:
        saved = 2 if each.is_complete else 0  # a loop that stays saves little, and is harder to read
    return saved * frequencies[item.unit.function.name] * _repeats(each.flow, each.index) / max(each.growth, 1)


def _repeats(flow: Flow, index: int) -> float:
    return float(_ITERATIONS ** min(flow.get(loops_of).depth_of(flow.graph.block_of[index]), 5))


def _frequencies(document: Document) -> dict[str, float]:
    """How often each function may run. One that no run reaches is not worth any growth."""
    graph, start = document.get(CallGraph), document.program.start
    in_tables = {name for names in document.program.tables.values() for name in names}
    found = {name: float(name in start or name in in_tables or not start) for name in graph.units}
    for name in reversed(graph.group_of):
        unit, group = graph.units[name], graph.group_of[name]
        if graph.is_recursive(name):
            found[name] = min(max(found[each] for each in group) * _ITERATIONS, 1e12)
        for callee, indexes in graph.calls_from(unit).items():
            if callee in found and callee not in group:
                found[callee] += found[name] * sum(_repeats(document.flow(unit), at) for at in indexes)
    return found
