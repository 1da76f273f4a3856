"""Chooses the diagnostics to show for one version of a buffer: first the quick ones, and then all."""

from typing import NamedTuple

from tacls.diagnose.catalog import ADVICE, WARNINGS
from tacls.diagnose.checking import Diagnostic, errors, is_known, notice, of_rules, of_unit
from tacls.diagnose.rule import SEVERITIES
from tacls.diagnose.settings import Settings
from tacls.grade.findings import wrong_answers
from tacls.represent.ir.program import Unit
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.publishing.earlier_advice import EarlierAdvice
from tacls.support import limits
from tacls.support.caching import lazy
from tacls.support.words import plural

# Advice on up to this many instructions costs too little to be worth publishing twice.
_ALL_AT_ONCE = 60
_ALL_AT_ONCE_ON_OPENING = 400
_RANKS = {severity: rank for rank, severity in enumerate(SEVERITIES)}


class Shown(NamedTuple):
    diagnostics: list[Diagnostic]
    advice: EarlierAdvice | None  # None while some of the advice is still to come


class Selection:
    def __init__(self, snapshot: Snapshot, settings: Settings, focus: int) -> None:
        """`focus` is the line that was edited last. Nothing is parsed or analysed until it is asked for."""
        self._snapshot = snapshot
        self._settings = settings
        self._focus = focus

    @lazy
    def _warnings(self) -> list[Diagnostic]:
        document = self._snapshot.document
        answers = wrong_answers(document, self._settings, self._snapshot.buffer.asked_about)
        return errors(document, self._settings) + of_rules(document, WARNINGS, self._settings) + answers

    @lazy
    def waiting(self) -> list[Unit]:
        """The functions whose advice has still to be worked out."""
        document = self._snapshot.document
        return [unit for unit in document.units if not is_known(document, unit, ADVICE, self._settings)]

    def first(self, earlier: EarlierAdvice | None) -> Shown:
        """Earlier advice stands in for what would take long."""
        document = self._snapshot.document
        most = _ALL_AT_ONCE if earlier else _ALL_AT_ONCE_ON_OPENING
        if sum(len(unit.function.instrs) for unit in self.waiting) <= most:
            return self.complete()
        carried = earlier.moved_to(document.source, self.waiting) if earlier else []
        ready = set(document.units).difference(self.waiting)
        known = [each for unit in ready for each in of_unit(document, unit, ADVICE, self._settings)]
        return Shown(self._capped(self._warnings + carried + known), None)

    def complete(self) -> Shown:
        advice = of_rules(self._snapshot.document, ADVICE, self._settings)
        shown, is_advice = self._capped(self._warnings + advice), set(map(id, advice))
        return Shown(shown, EarlierAdvice(self._snapshot.source, (each for each in shown if id(each) in is_advice)))

    def _capped(self, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
        """The most severe, and among equals those nearest the last edit."""
        if len(diagnostics) <= limits.DIAGNOSTICS:
            return diagnostics
        focus = self._focus
        ranked = sorted(diagnostics, key=lambda each: _RANKS[each.severity] * 10**9 + abs(each.span.line - focus))
        kept = ranked[: limits.DIAGNOSTICS - 1]
        left_out = plural(len(ranked) - len(kept), "more diagnostic")
        message = f"{left_out} left out, less severe or farther from the last edit. tacls check lists them all"
        return kept + notice(message, Span(0, 0, 0, 0), self._settings)
