"""Makes rewrites, stage by stage, until none is left. `tacls opt` and fix-all differ in which ones they make."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from tacls.analyse.calls.summaries import informed_flow
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.program import Unit
from tacls.represent.text.source import Source, TextEdit
from tacls.support import limits
from tacls.support.cancel import checkpoint
from tacls.transform.optimizer.rounds import Attempt, Item, Round, identity_of, read_back
from tacls.transform.passes import PASS_OF, Stage
from tacls.transform.shared.opportunity import Opportunity, Rewrite


class Step(NamedTuple):
    line: int  # of the original text, from 0
    pass_name: str
    reason: str
    title: str


class Draft(NamedTuple):
    """A document while it is being optimised, with the reason for each change so far."""

    document: Document
    origins: list[int]  # the original line behind each line
    steps: tuple[Step, ...] = ()

    @staticmethod
    def of(document: Document) -> "Draft":
        return Draft(document, list(range(len(document.source.lines))))

    def after(self, attempt: Attempt, explained: bool) -> "Draft":
        if not explained:
            return self._replace(document=attempt.result)
        steps = [
            Step(self.origins[unit.span(each.index).line], PASS_OF[type(each)], each.reason(), rewrite.full_title)
            for unit, batch in attempt.batches.items()
            for each, rewrite in batch.taken.items()
            if each.flow.instrs[each.index].range
        ]
        return self._moved_on(attempt.result, attempt.edits, steps)

    def tidied(self, original: Document, explained: bool) -> "Draft":
        """Without the declarations that rewrites have left unused."""
        edits, names = self.document.program.leftovers(original.program)
        result = read_back(self.document, edits)
        if result is None or not explained:
            return self._replace(document=result) if result else self
        steps = [
            Step(self.origins[line], "dce", f"Nothing uses {name} any more", f"Remove the declaration of {name}")
            for line, name in names
        ]
        return self._moved_on(result, edits, steps)

    def _moved_on(self, result: Document, edits: list[TextEdit], steps: list[Step]) -> "Draft":
        origins = self.origins.copy()
        for (first, _, last, end_column), text in sorted(edits, reverse=True):
            final = origins[last if end_column == 0 else first]
            origins[first : last + 1] = [*[origins[first]] * (len(Source.of(text).lines) - 1), final]
        return Draft(result, origins, (*self.steps, *sorted(steps)))


class Rewriter(ABC):
    def __init__(
        self,
        document: Document,
        function: str | None = None,
        explained: bool = False,
        on_round: Callable[[str], object] | None = None,
    ) -> None:
        """Only `function` is changed, if one is named. `explained` keeps the reason for each rewrite."""
        self._original = document
        self._function = function
        self._explained = explained
        self._on_round = on_round
        self._rounds = 0
        # For each version of a function and of its callees' summaries: the work that has found nothing to do in it.
        self._exhausted: WeakKeyDictionary[Flow, set[Hashable]] = WeakKeyDictionary()
        self._refused: set[Hashable] = set()  # the opportunities that could not be written
        self.notices: list[str] = []

    @abstractmethod
    def _candidates(self, document: Document, unit: Unit, kind: type[Opportunity]) -> Iterable[Opportunity]:
        """The opportunities of one kind that should be taken in a function."""

    @abstractmethod
    def _allows(self, opportunity: Opportunity, rewrite: Rewrite) -> bool:
        """Whether an opportunity may be taken in this way."""

    def _accepts(self, result: Document) -> bool:
        """Whether a round that gives this text is kept."""
        return True

    def _settled(self, stages: list[Stage], draft: Draft | None = None) -> Draft:
        """Removing a declaration that is left over can make more stores dead, so the two take turns."""
        draft = self._rewritten(draft or Draft.of(self._original), stages)
        while (tidied := draft.tidied(self._original, self._explained)) is not draft:
            draft = self._rewritten(tidied, stages)
        if self._rounds > limits.OPTIMIZER_ROUNDS:
            self._notice(f"stopped after the limit of {limits.OPTIMIZER_ROUNDS:,} rounds; run it again for more")
        return draft

    def _notice(self, message: str) -> None:
        self.notices += [message] if message not in self.notices else []

    def _rewritten(self, draft: Draft, stages: list[Stage]) -> Draft:
        draft = self._through(draft, stages)
        while self._refused:  # what could not be written may have become possible since
            self._refused.clear()
            self._exhausted.clear()
            before, draft = draft, self._through(draft, stages)
            if draft is before:
                break
        return draft

    def _through(self, draft: Draft, stages: list[Stage]) -> Draft:
        """A stage runs only when those before it have nothing left to do."""
        while True:
            for stage in stages:
                changed = self._stage(draft, stage)
                if changed is not draft:
                    draft = changed
                    break  # start again from the first stage
            else:
                return draft

    def _stage(self, draft: Draft, kinds: Stage) -> Draft:
        """Gives the same draft if there was nothing to do."""
        while True:
            start = draft
            for kind in kinds:
                draft = self._round(draft, kind)
            if draft is start:
                return draft

    def _round(self, draft: Draft, kind: type[Opportunity]) -> Draft:
        checkpoint()
        units = self._units(draft.document, kind)
        result = self._made(draft, self._items(draft.document, units, kind), self._allows)
        if result is draft and not kind.copies_code:
            self._exhaust(draft.document, units, kind)
        return result

    def _items(self, document: Document, units: Iterable[Unit], kind: type[Opportunity]) -> list[Item]:
        return [Item(unit, each) for unit in units for each in self._candidates(document, unit, kind)]

    def _made(self, draft: Draft, items: Sequence[Item], allows: Callable[[Opportunity, Rewrite], bool]) -> Draft:
        if not items or self._rounds > limits.OPTIMIZER_ROUNDS:
            return draft
        untried = [item for item in items if identity_of(item) not in self._refused] if self._refused else items
        round = Round(draft.document, allows)
        attempt = round.make(untried)
        self._refused.update(map(identity_of, round.refused))
        if attempt is None or not self._accepts(attempt.result):
            return draft
        self._rounds += 1
        if self._on_round:
            self._on_round(PASS_OF[type(items[0].opportunity)])
        result = draft.after(attempt, self._explained)
        if draft.document is not self._original:
            draft.document.release(attempt.result)
        return result

    def _units(self, document: Document, work: Hashable) -> list[Unit]:
        """Those that have changed since this work last found nothing to do in them."""
        wanted = (unit for unit in document.units if self._function in (None, unit.function.name))
        return [unit for unit in wanted if work not in self._exhausted.get(informed_flow(document, unit), ())]

    def _exhaust(self, document: Document, units: Iterable[Unit], work: Hashable) -> None:
        for unit in units:
            self._exhausted.setdefault(informed_flow(document, unit), set()).add(work)
