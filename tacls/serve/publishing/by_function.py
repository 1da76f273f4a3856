"""Keeps the diagnostics of each function, with their JSON, across edits to the other functions."""

from tacls.analyse.calls.informed import informed_flow
from tacls.diagnose.catalog import ADVICE, WARNINGS
from tacls.diagnose.checking import is_known, of_unit
from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.program import Unit
from tacls.serve.publishing.entries import Group, MovedGroup, entries_of


class _Shelf:
    """What is kept. It lies in the function's flow, so that it is freed with the analyses."""

    def __init__(self, flow: Flow) -> None:
        self.made_for: tuple[list[str], Settings] | None = None
        self.groups: dict[bool, tuple[Group, int]] = {}  # by whether it is advice; with the function's line back then


class FunctionDiagnostics:
    """Those of one function, in one version of the text."""

    def __init__(self, document: Document, unit: Unit, settings: Settings) -> None:
        self._document, self.unit, self._settings = document, unit, settings
        shelf = informed_flow(document, unit).get(_Shelf)
        # A comment need not change the function, but it can silence a finding, or shift the client's columns.
        made_for = document.source.lines[unit.line : unit.line + unit.function.last_line + 1], settings
        if shelf.made_for != made_for:
            shelf.made_for, shelf.groups = made_for, {}
        self._groups = shelf.groups

    @property
    def has_advice_ready(self) -> bool:
        return True in self._groups or is_known(self._document, self.unit, ADVICE, self._settings)

    def warnings(self) -> MovedGroup:
        return self._group(is_advice=False)

    def advice(self) -> MovedGroup:
        return self._group(is_advice=True)

    def _group(self, is_advice: bool) -> MovedGroup:
        unit = self.unit
        if is_advice not in self._groups:
            found = of_unit(self._document, unit, ADVICE if is_advice else WARNINGS, self._settings)
            self._groups[is_advice] = Group(entries_of(found, unit.function.name if is_advice else None)), unit.line
        group, line = self._groups[is_advice]
        return group, unit.line - line
