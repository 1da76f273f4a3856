"""The optimiser: the default pipeline, or the passes that the user names."""

from tacls.read.document import Document
from tacls.support import limits
from tacls.transform.optimizer.drafts import Draft
from tacls.transform.optimizer.growth import Growth
from tacls.transform.optimizer.length import LengthLimit
from tacls.transform.optimizer.rounds import Item
from tacls.transform.optimizer.trials import Trials
from tacls.transform.passes import EARLY_STAGES, PIPELINE, kinds_of
from tacls.transform.rewrites.inlining import Inline
from tacls.transform.rewrites.loop_unrolling import Unroll


class Optimizer(Trials):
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
