"""Chooses the diagnostics to show for one version of a buffer: first the quick ones, and then all."""

from typing import NamedTuple

from tacls.diagnose.checking import errors, notice
from tacls.diagnose.settings import Settings
from tacls.grade.findings import wrong_answers
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.publishing.by_function import FunctionDiagnostics
from tacls.serve.publishing.earlier_advice import EarlierAdvice
from tacls.serve.publishing.encoding import Encoder
from tacls.serve.publishing.entries import Group, Moved, MovedGroup, count_of, entries_of, most_wanted
from tacls.support import limits
from tacls.support.caching import lazy
from tacls.support.words import plural

# Advice on up to this many instructions costs too little to be worth publishing twice.
_ALL_AT_ONCE = 60
_ALL_AT_ONCE_ON_OPENING = 400


class Shown(NamedTuple):
    items: list[str]  # as JSON
    advice: EarlierAdvice | None  # None while some of the advice is still to come


class Selection:
    def __init__(self, snapshot: Snapshot, settings: Settings, encoder: Encoder, focus: int) -> None:
        """`focus` is the line that was edited last. Nothing is parsed or analysed until it is asked for."""
        self._snapshot = snapshot
        self._settings = settings
        self._encoder = encoder
        self._focus = focus

    @lazy
    def _functions(self) -> list[FunctionDiagnostics]:
        document = self._snapshot.document
        units = (unit for unit in document.units if not document.program.doubts(unit))
        return [FunctionDiagnostics(document, unit, self._settings) for unit in units]

    @lazy
    def _warnings(self) -> list[MovedGroup]:
        document = self._snapshot.document
        answers = wrong_answers(document, self._settings, self._snapshot.buffer.asked_about)
        of_the_file = Group(entries_of(errors(document, self._settings) + answers))
        return [(of_the_file, 0), *(function.warnings() for function in self._functions)]

    @lazy
    def waiting(self) -> set[FunctionDiagnostics]:
        """The functions whose advice has still to be worked out."""
        return {function for function in self._functions if not function.has_advice_ready}

    def first(self, earlier: EarlierAdvice | None) -> Shown:
        """Earlier advice stands in for what would take long."""
        most = _ALL_AT_ONCE if earlier else _ALL_AT_ONCE_ON_OPENING
        waiting = [each.unit.function for each in self.waiting]
        if sum(len(function.instrs) for function in waiting) <= most:
            return self.complete()
        carried = earlier.moved_to(self._snapshot.source, {function.name for function in waiting}) if earlier else ()
        known = [function.advice() for function in self._functions if function not in self.waiting]
        return Shown(self._texts(self._capped([*self._warnings, (Group(carried), 0), *known])), None)

    def complete(self) -> Shown:
        shown = self._capped([*self._warnings, *(function.advice() for function in self._functions)])
        return Shown(self._texts(shown), EarlierAdvice(self._snapshot.source, shown, self._encoder))

    def _capped(self, groups: list[MovedGroup]) -> list[Moved]:
        count = count_of(groups)
        if count <= limits.DIAGNOSTICS:
            return most_wanted(groups, self._focus, count)
        kept = most_wanted(groups, self._focus, limits.DIAGNOSTICS - 1)
        left_out = plural(count - len(kept), "more diagnostic")
        message = f"{left_out} left out, less severe or farther from the last edit"
        return kept + [(entry, 0) for entry in entries_of(notice(message, Span(0, 0, 0, 0), self._settings))]

    def _texts(self, shown: list[Moved]) -> list[str]:
        return [entry.text(self._encoder, moved) for entry, moved in shown]
