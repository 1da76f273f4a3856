"""The optimiser: the default pipeline, or the passes that the user names.

Some rewrites add instructions at first. The default pipeline makes a trial of those, and keeps the ones that pay.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from tacls.analyse.calls.call_graph import CallGraph
from tacls.analyse.calls.summaries import informed_flow
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Unit
from tacls.support import limits
from tacls.transform.optimizer.cost_comparison import never_slower
from tacls.transform.optimizer.fixed_point import Draft, Rewriter
from tacls.transform.optimizer.growth import Growth, LengthLimit
from tacls.transform.optimizer.rounds import Item
from tacls.transform.passes import EARLY_STAGES, PIPELINE, Stage, kinds_of
from tacls.transform.rewrites.copy_coalescing import Coalesce
from tacls.transform.rewrites.copy_propagation import PropagateCopy
from tacls.transform.rewrites.dead_store_elimination import DeadStore
from tacls.transform.rewrites.induction_variable_elimination import ReplaceTest
from tacls.transform.rewrites.inlining import Inline
from tacls.transform.rewrites.loop_unrolling import Unroll
from tacls.transform.rewrites.ssa_destruction import LeaveSsa
from tacls.transform.rewrites.strength_reduction import ReduceStrength
from tacls.transform.shared.opportunity import Cost, Opportunity, Rewrite

_CHEAP = PIPELINE[0]
# Where a function's set-up rewrites cost too much together, this many are tried alone, if it is this small.
_TRIED_ALONE = 3
_SMALL = 200  # instructions

Selection = dict[Unit, list[Opportunity]]


class Optimizer(Rewriter):
    def __init__(
        self,
        document: Document,
        assume_no_overflow: bool = False,
        function: str | None = None,
        explained: bool = False,
        on_round: Callable[[str], object] | None = None,
    ) -> None:
        super().__init__(document, function, explained, on_round)
        self._assume_no_overflow = assume_no_overflow
        self._is_default = True
        self._limit = LengthLimit(document, 2)
        self._is_growing = False
        # By function, the names that a person may have chosen.
        self._chosen_names: dict[str, set[str]] = {}
        for unit in document.units:
            self._chosen_names.setdefault(unit.function.name, set()).update(unit.function.names)
        # By function, what a trial must not be slower than: the original, or the text just after its last growth.
        self._baselines = dict.fromkeys(document.program.functions, document)
        self.lacks_room = False  # then a second run may copy more code

    def run(self, passes: list[str] | None = None) -> Draft:
        """The default pipeline never makes a run longer. Passes that are named do what the books do."""
        self._original.program.require_runnable("optimise")
        self._is_default = passes is None
        if passes is None:
            draft = self._by_default()
        else:
            self._limit = LengthLimit(self._original, limits.GROWTH_OF_NAMED_PASSES)
            draft = self._settled([kinds_of(passes)])
        if self.lacks_room:
            self._notice(f"some code was not copied, so that the program stays within {self._limit.lines:,} lines")
        return draft

    def _candidates(self, document: Document, unit: Unit, kind: type[Opportunity]) -> Iterable[Opportunity]:
        if len(unit.function.instrs) > limits.COSTLY_PASS_STATEMENTS and kind not in PIPELINE[0]:
            size = f"{unit.function.name} has over {limits.COSTLY_PASS_STATEMENTS:,} instructions"
            self._notice(f"{size}, so it gets only the cheap passes")
            return []
        flow = informed_flow(document, unit).cautious
        if kind is Coalesce and (made_up := flow.function.names.keys() - self._chosen_names[unit.function.name]):
            return Coalesce.find(flow, made_up) if flow.function.allows_conclusions else ()
        found = kind.find_in(document, flow)
        if kind is Inline:  # recursion could be inlined without end
            return [each for each in found if not document.get(CallGraph).is_recursive(flow.instrs[each.index].name)]
        return found

    def _allows(self, opportunity: Opportunity, rewrite: Rewrite) -> bool:
        return self._costs_at_most(Cost.FREE if self._is_default else Cost.MORE, opportunity, rewrite)

    def _costs_at_most(self, most: Cost, opportunity: Opportunity, rewrite: Rewrite) -> bool:
        return rewrite.cost <= most and (self._assume_no_overflow or not rewrite.unsafe)

    def _accepts(self, result: Document) -> bool:
        """A step of growth may pass the limit on its way, since folding often takes most of the copies away."""
        fits = self._is_growing or self._limit.room_in(result) >= 0
        self.lacks_room |= not fits
        return fits

    def _by_default(self) -> Draft:
        growth = Growth(self._limit)
        draft = self._settled(PIPELINE, self._grown(self._settled(EARLY_STAGES), growth))
        while (grown := self._grown(draft, growth)) is not draft:
            draft = self._settled(PIPELINE, grown)
        self.lacks_room |= growth.lacks_room
        return draft

    def _grown(self, draft: Draft, growth: Growth) -> Draft:
        """Inlines and unrolls, the most rewarding first, while the program stays within its length."""
        growth.start_again()
        while items := growth.next_step(draft.document, self._copying_candidates(draft.document)):
            self._is_growing = True
            copied = self._made(draft, items, self._allows)
            settled = self._settled(EARLY_STAGES, copied)
            self._is_growing = False
            if growth.keeps(draft.document, settled.document, items):
                self._baselines |= {unit.function.name: copied.document for unit, _ in items}
                draft = settled
        return draft

    def _copying_candidates(self, document: Document) -> list[Item]:
        units = self._units(document, Growth)
        return [item for kind in (Inline, Unroll) for item in self._items(document, units, kind)]

    def _stage(self, draft: Draft, kinds: Stage) -> Draft:
        result = super()._stage(draft, kinds)
        if result is draft and self._is_default and ReduceStrength in kinds:
            return self._with_setup(draft)
        if result is draft and self._is_default and LeaveSsa in kinds:
            return self._without_phis(draft)
        return result

    def _without_phis(self, draft: Draft) -> Draft:
        """A φ-function becomes two copies. So a function leaves SSA form only if enough of those then go."""
        units = self._units(draft.document, Kind.PHI)
        for unit in (unit for unit in units if Kind.PHI in unit.function.kinds):
            for item in self._items(draft.document, [unit], LeaveSsa):
                assert isinstance(item.opportunity, LeaveSsa)
                self._chosen_names[unit.function.name] -= item.opportunity.names
                trial = self._made(draft, [item], partial(self._costs_at_most, Cost.SETUP))
                trial = self._stage(trial, [Coalesce, DeadStore, PropagateCopy])
                if self._pays(draft, trial, unit):
                    return trial
        self._exhaust(draft.document, units, Kind.PHI)
        return draft

    def _with_setup(self, draft: Draft) -> Draft:
        """Some loop rewrites add work before the loop. They are tried, and kept where every path saves as much."""
        candidates = {unit: self._setup_candidates(draft, unit) for unit in self._units(draft.document, Cost.SETUP)}
        for selection in _selections(candidates):
            if paid := self._trial_that_pays(draft, selection):
                return paid
        self._exhaust(draft.document, candidates, Cost.SETUP)
        return draft

    def _setup_candidates(self, draft: Draft, unit: Unit) -> list[Opportunity]:
        found = [*self._candidates(draft.document, unit, ReduceStrength)]
        found += self._candidates(draft.document, unit, ReplaceTest)
        return [each for each in found if any(self._costs_at_most(Cost.SETUP, each, way) for way in each.rewrites())]

    def _trial_that_pays(self, draft: Draft, selection: Selection) -> Draft | None:
        """A trial is kept or dropped whole, so it is made again without the functions in which it does not pay."""
        while selection:
            trial = self._trial(draft, selection)
            paying = {unit: chosen for unit, chosen in selection.items() if self._pays(draft, trial, unit)}
            if len(paying) == len(selection):
                return trial
            selection = paying
        return None

    def _trial(self, draft: Draft, selection: Selection) -> Draft:
        """The rewrites, and then what they make possible: replacing loop tests, and cleaning up."""
        allows = partial(self._costs_at_most, Cost.SETUP)
        # One round makes only one kind of rewrite in each function.
        items = [
            Item(unit, each) for unit, chosen in selection.items() for each in chosen if type(each) is type(chosen[-1])
        ]
        trial = self._made(draft, items, allows)
        if trial is draft:
            return draft
        names = {unit.function.name for unit in selection}
        units = [unit for unit in trial.document.units if unit.function.name in names]
        trial = self._made(trial, self._items(trial.document, units, ReplaceTest), allows)
        return self._stage(trial, _CHEAP)

    def _pays(self, draft: Draft, trial: Draft, unit: Unit) -> bool:
        """Savings from earlier rewrites count too, so it is enough to be no slower than the original."""
        name = unit.function.name
        original, before, after = (
            _flow(each, name) for each in (self._baselines[name], draft.document, trial.document)
        )
        if before is None or after is None or after.function is before.function:
            return False
        return never_slower(before, after) or (original is not None and never_slower(original, after))


def _selections(candidates: Selection) -> Iterator[Selection]:
    """First all of each function's candidates together. Then its first alone, then its second, and so on."""
    yield {unit: found for unit, found in candidates.items() if found}
    several = {
        unit: found for unit, found in candidates.items() if len(found) > 1 and len(unit.function.instrs) < _SMALL
    }
    for position in range(_TRIED_ALONE):
        yield {unit: [found[position]] for unit, found in several.items() if position < len(found)}


def _flow(document: Document, name: str) -> Flow | None:
    return next((document.flow(unit) for unit in document.units if unit.function.name == name), None)
