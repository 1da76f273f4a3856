"""Which opportunities `tacls opt` takes, and in which way."""

from collections.abc import Callable, Iterable

from tacls.analyse.calls.call_graph import CallGraph
from tacls.analyse.calls.informed import informed_flow
from tacls.read.document import Document
from tacls.represent.ir.program import Unit
from tacls.support import limits
from tacls.transform.optimizer.fixed_point import Rewriter
from tacls.transform.optimizer.length import LengthLimit
from tacls.transform.passes import PIPELINE
from tacls.transform.rewrites.copy_coalescing import Coalesce
from tacls.transform.rewrites.inlining import Inline
from tacls.transform.shared.opportunity import Cost, Opportunity, Rewrite


class Chooser(Rewriter):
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
        self.lacks_room = False  # then a second run may copy more code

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
