"""Runs stages of rewrites to a fixed point."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from weakref import WeakKeyDictionary

from tacls.diagnose.checking import is_ignored
from tacls.diagnose.rule import Rule, findings
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.program import Function, Unit
from tacls.support import limits
from tacls.support.cancel import checkpoint
from tacls.transform.optimizer.cost_comparison import never_slower
from tacls.transform.optimizer.drafts import Draft, Item, Round
from tacls.transform.passes import PIPELINE, Stage, kinds_of
from tacls.transform.rewrites.induction_variable_elimination import ReplaceTest
from tacls.transform.rewrites.strength_reduction import ReduceStrength
from tacls.transform.shared.opportunity import Cost, Opportunity, Rewrite, opportunities

_TRIED_ALONE = 3  # rewrites with a set-up cost, when those of a function are too costly together


class Optimizer:
    def __init__(
        self,
        document: Document,
        assume_no_overflow: bool = False,
        function: str | None = None,
        explained: bool = False,
        on_round: Callable[[str], object] | None = None,
    ) -> None:
        self._original = document
        self._assume_no_overflow = assume_no_overflow
        self._function = function
        self._explained = explained
        self._on_round = on_round
        self._most = Cost.MORE
        self._rounds = 0
        self._exhausted: WeakKeyDictionary[Function, set[Hashable]] = WeakKeyDictionary()
        self._refused: set[Hashable] = set()
        self.notices: list[str] = []

    def run(self, passes: list[str] | None = None) -> Draft:
        """The default pipeline never makes a run longer. Passes that are named do what the books do."""
        self._most = Cost.FREE if passes is None else Cost.MORE
        return self._settled(PIPELINE if passes is None else [kinds_of(passes)])

    def _settled(self, stages: list[Stage]) -> Draft:
        draft = self._rewritten(Draft.of(self._original), stages)
        while (tidied := draft.tidied(self._original, self._explained)) is not draft:
            draft = self._rewritten(tidied, stages)
        if self._rounds > limits.OPTIMIZER_ROUNDS:
            self.notices.append(f"stopped after the limit of {limits.OPTIMIZER_ROUNDS:,} rounds; run it again for more")
        return draft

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
        position = 0
        while position < len(stages):
            before, draft = draft, self._stage(draft, stages[position])
            if draft is before and self._most is Cost.FREE and ReduceStrength in stages[position]:
                draft = self._with_setup(draft)
            position = position + 1 if draft is before or position == 0 else 0
        return draft

    def _stage(self, draft: Draft, kinds: Stage) -> Draft:
        while True:
            start = draft
            for kind in kinds:
                draft = self._round(draft, kind)
            if draft is start:
                return draft

    def _units(self, document: Document, work: Hashable) -> list[Unit]:
        """Those that have changed since this work last found nothing to do in them."""
        wanted = (unit for unit in document.units if self._function in (None, unit.function.name))
        return [unit for unit in wanted if work not in self._exhausted.get(unit.function, ())]

    def _exhaust(self, units: Iterable[Unit], work: Hashable) -> None:
        for unit in units:
            self._exhausted.setdefault(unit.function, set()).add(work)

    def _candidates(self, document: Document, unit: Unit, kind: type[Opportunity]) -> Iterable[Opportunity]:
        if len(unit.function.instrs) > limits.COSTLY_PASS_STATEMENTS and kind not in PIPELINE[0]:
            size = f"{unit.function.name} has over {limits.COSTLY_PASS_STATEMENTS:,} instructions"
            message = f"{size}, so it gets only the cheap passes"
            self.notices += [message] if message not in self.notices else []
            return []
        return opportunities(document.flow(unit), kind)

    def _allows(self, opportunity: Opportunity, rewrite: Rewrite, most: Cost) -> bool:
        return rewrite.cost <= most and (self._assume_no_overflow or not rewrite.unsafe)

    def _round(self, draft: Draft, kind: type[Opportunity]) -> Draft:
        checkpoint()
        units = self._units(draft.document, kind)
        items = [(unit, each) for unit in units for each in self._candidates(draft.document, unit, kind)]
        result = self._made(draft, items, self._most)
        if result is draft:
            self._exhaust(units, kind)
        return result

    def _made(self, draft: Draft, items: Sequence[Item], most: Cost) -> Draft:
        if not items or self._rounds > limits.OPTIMIZER_ROUNDS:
            return draft
        made = Round(draft.document, lambda each, rewrite: self._allows(each, rewrite, most))
        attempt = made.make(
            [item for item in items if _identity(item) not in self._refused] if self._refused else items
        )
        self._refused.update(map(_identity, made.refused))
        if attempt is None:
            return draft
        self._rounds += 1
        if self._on_round:
            self._on_round(items[0][1].pass_name)
        result = draft.after(attempt, self._explained)
        if draft.document is not self._original:
            draft.document.release(attempt.result)
        return result

    def _with_setup(self, draft: Draft) -> Draft:
        """Try rewrites that cost something on entering a loop. They stay where savings pay for them on every path."""
        candidates = {
            unit: [
                each
                for kind in (ReduceStrength, ReplaceTest)
                for each in self._candidates(draft.document, unit, kind)
                if any(self._allows(each, rewrite, Cost.SETUP) for rewrite in each.rewrites())
            ]
            for unit in self._units(draft.document, Cost.SETUP)
        }
        for alone in range(-1, _TRIED_ALONE):
            chosen = {
                unit: found if alone < 0 else found[alone : alone + 1]
                for unit, found in candidates.items()
                if len(found) > max(alone, alone >= 0) and (alone < 0 or len(unit.function.instrs) < 200)
            }
            while chosen:
                trial = self._tried(draft, [(unit, each) for unit, found in chosen.items() for each in found])
                paid = {unit: found for unit, found in chosen.items() if self._is_paid(draft, trial, unit)}
                if len(paid) == len(chosen):
                    return trial
                chosen = paid
        self._exhaust(candidates, Cost.SETUP)
        return draft

    def _tried(self, draft: Draft, items: list[Item]) -> Draft:
        kinds = {unit: type(each) for unit, each in items}  # a batch holds one kind
        trial = self._made(draft, [(unit, each) for unit, each in items if type(each) is kinds[unit]], Cost.SETUP)
        if trial is draft:
            return draft
        names = {unit.function.name for unit in kinds}
        units = [unit for unit in trial.document.units if unit.function.name in names]
        tests = [(unit, each) for unit in units for each in self._candidates(trial.document, unit, ReplaceTest)]
        return self._stage(self._made(trial, tests, Cost.SETUP), PIPELINE[0])

    def _is_paid(self, draft: Draft, trial: Draft, unit: Unit) -> bool:
        was, now, new = (_flow(each, unit.function.name) for each in (self._original, draft.document, trial.document))
        if now is None or new is None or new.function is now.function:
            return False
        return never_slower(now, new) or (was is not None and never_slower(was, new))


class FixAll(Optimizer):
    """The safe fixes of some rules, except on lines that ignore them."""

    def __init__(self, document: Document, rules: Sequence[type[Rule]]) -> None:
        super().__init__(document)
        self._rules = {kind: rule for rule in rules for kind in rule.kinds}
        self._kept: set[Opportunity] = set()

    def fix(self) -> Document:
        order = [kind for stage in PIPELINE for kind in stage]
        return self._settled([sorted(self._rules, key=lambda kind: (*order, kind).index(kind))]).document

    def _candidates(self, document: Document, unit: Unit, kind: type[Opportunity]) -> Iterable[Opportunity]:
        rule = self._rules[kind]
        if rule.costly and len(unit.function.instrs) > limits.COSTLY_RULE_STATEMENTS:
            return
        for finding in findings(document.flow(unit), rule):
            if isinstance(finding.opportunity, kind):
                if is_ignored(document, rule.code, unit.line + finding.span.line):
                    self._kept.add(finding.opportunity)  # nor may it go along with another
                else:
                    yield finding.opportunity

    def _allows(self, opportunity: Opportunity, rewrite: Rewrite, most: Cost) -> bool:
        return opportunity not in self._kept and not rewrite.unsafe


def _flow(document: Document, name: str) -> Flow | None:
    return next((document.flow(unit) for unit in document.units if unit.function.name == name), None)


def _identity(item: Item) -> Hashable:
    """Recognises an opportunity in a later version of its function."""
    unit, each = item
    return unit.function.name, type(each), each.flow.instrs[each.index].text, each.expr
