"""Rewrites that add instructions at first. The default pipeline tries them, and keeps those that pay."""

from collections.abc import Iterator
from functools import partial

from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Unit
from tacls.support.caching import lazy
from tacls.transform.optimizer.choosing import Chooser
from tacls.transform.optimizer.cost_comparison import never_slower
from tacls.transform.optimizer.drafts import Draft
from tacls.transform.optimizer.rounds import Item
from tacls.transform.passes import PIPELINE, Stage
from tacls.transform.rewrites.copy_coalescing import Coalesce
from tacls.transform.rewrites.copy_propagation import PropagateCopy
from tacls.transform.rewrites.dead_store_elimination import DeadStore
from tacls.transform.rewrites.induction_variable_elimination import ReplaceTest
from tacls.transform.rewrites.ssa_destruction import LeaveSsa
from tacls.transform.rewrites.strength_reduction import ReduceStrength
from tacls.transform.shared.opportunity import Cost, Opportunity

_CHEAP = PIPELINE[0]
# Where a function's set-up rewrites cost too much together, this many are tried alone, if it is this small.
_TRIED_ALONE = 3
_SMALL = 200  # instructions

Selection = dict[Unit, list[Opportunity]]


class Trials(Chooser):
    @lazy
    def _baselines(self) -> dict[str, Document]:
        """By function, what a trial must not be slower than: the original, or the text just after its last growth."""
        return dict.fromkeys(self._original.program.functions, self._original)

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
        found = (
            each for kind in (ReduceStrength, ReplaceTest) for each in self._candidates(draft.document, unit, kind)
        )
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
