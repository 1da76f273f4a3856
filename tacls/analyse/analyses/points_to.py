"""Points-to analysis: some path leads here on which `p` holds the address of `b`.

Direction   forward          p = &b    p→b, and nothing else
Meet        ∪                p = q     p points to what q does
OUT[ENTRY]  p→? for each     p = *q    p points to what q's targets do
            pointer that     *p = q    each target of p also points to what q does. If p has only one, and that is
            is given                   a single variable, it loses its old targets: a strong update
"""

from itertools import groupby

from tacls.analyse.analyses.pointer_rules.locations import (
    ANYWHERE,
    UNKNOWN,
    Location,
    PointerRules,
    Pointers,
    Spot,
    Targets,
    held_by,
)
from tacls.analyse.analyses.pointer_rules.plain_pointers import PlainPointers
from tacls.analyse.analyses.pointer_rules.typed_pointers import NULL_TARGET, TypedPointers
from tacls.analyse.analyses.value_analysis import ValueAnalysis, outcome_on
from tacls.analyse.framework.analysis import Fact
from tacls.analyse.lattices.set import SetLattice
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, is_hidden
from tacls.represent.ir.instructions import Kind
from tacls.support.caching import lazy


class PointsTo(ValueAnalysis[Pointers]):
    name = "points-to"
    title = "Points-to sets"
    meet_symbol = "∪"
    names_sure_targets = False
    legend = "p→? may point anywhere. alloc@3 is all the memory that line 3 allocates."

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow, SetLattice(UNKNOWN))
        self._is_typed = flow.get(Effects).storage.has_pointer_types
        self.rules: PointerRules = TypedPointers(flow) if self._is_typed else PlainPointers(flow)

    def boundary(self) -> Pointers:
        return self.rules.boundary()

    def meet(self, a: Pointers, b: Pointers) -> Pointers:
        if not self._is_typed:
            return super().meet(a, b)
        return {each: held_by(each, a) | held_by(each, b) for each in a | b}

    def edge(self, source: int, target: int, value: Pointers) -> Pointers:
        if (outcome := outcome_on(self.flow.graph, source, target)) is not None:
            value = self.rules.assumed(self.flow.graph.last(source).args[0], outcome, value)
        return super().edge(source, target, value)

    def step(self, index: int, values: Pointers) -> None:
        for written, targets, is_strong in self.rules.updates(index, values):
            new = {each: targets if is_strong else held_by(each, values) | targets for each in written}
            for location, held in new.items():
                self.assign(values, location, held)

    def evaluate(self, expr: Expr, values: Pointers) -> Targets:
        return self.rules.evaluate(expr, values)

    def pairs(self, value: Pointers) -> list[tuple[Location, Location]]:
        """Those that tables show."""
        shown = {each: sorted_targets(targets) for each, targets in value.items() if self._is_shown(each, targets)}
        return [(each, target) for each in sorted(shown, key=_order) for target in shown[each]]

    def _is_shown(self, pointer: Location, targets: Targets) -> bool:
        """That a number "may point anywhere" would say nothing. Nor would it of zeros that they are null."""
        if isinstance(pointer, Spot) and pointer.offset is None:
            return any(each not in (ANYWHERE, NULL_TARGET) for each in sorted_targets(targets))
        return not is_hidden(str(pointer)) and (pointer in self.rules.pointers or sorted_targets(targets) != [ANYWHERE])

    def facts(self, value: Pointers) -> list[Fact]:
        return [self.fact(*pair) for pair in self.pairs(value)]

    def fact(self, pointer: Location, target: Location) -> Fact:
        return *self.written(pointer), "→", *self.written(target)

    def written(self, location: Location) -> tuple[str | int, ...]:
        if isinstance(location, Spot):
            return *self.written(location.owner), self.rules.after_its_owner(location)
        if isinstance(location, str):
            return (location,)
        rank = self._ranks.get(location, 1)
        return ("alloc@" if rank == 1 else f"alloc{rank}@"), location

    @lazy
    def _ranks(self) -> dict[int, int]:
        """Tells apart the allocations on one line."""
        function = self.flow.function
        nameless = (at for at in function.indexes(Kind.ALLOC) if not self._is_typed or not _is_declared(self.flow, at))
        lines = groupby(nameless, lambda index: function.span(index).line)
        return {index: rank for _, indexes in lines for rank, index in enumerate(indexes, 1)}


def _is_declared(flow: Flow, index: int) -> bool:
    return not flow.instrs[index].name and not is_hidden(flow.instrs[index].dest or "")


def sorted_targets(targets: Targets) -> list[Location]:
    return sorted((each for each in targets if not (isinstance(each, str) and is_hidden(each))), key=_order)


def _order(location: Location) -> tuple[int, str, int]:
    if isinstance(location, Spot):
        return *_order(location.owner)[:2], -1 if location.offset is None else location.offset
    return (location, "", -1) if isinstance(location, int) else (-1, location, -1)
