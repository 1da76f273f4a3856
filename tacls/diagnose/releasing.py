"""Diagnoses a text that will not be edited, holding the analyses of only one function at a time."""

from collections.abc import Callable
from typing import TypeVar

from tacls.analyse.calls.summaries import Summaries
from tacls.diagnose.catalog import ADVICE, WARNINGS
from tacls.diagnose.checking import Diagnostic, errors, of_unit
from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.represent.ir.program import Unit

T = TypeVar("T")


def diagnose_and_release(document: Document, settings: Settings, kept: Callable[[Diagnostic], T]) -> list[T]:
    """What is `kept` of each diagnostic, which must not be its analyses. The errors come first, then each function."""
    summaries, rules = document.get(Summaries), [*WARNINGS, *ADVICE]
    called = {name for unit in document.units for name in summaries.graph.callees(unit)}
    # Callees go first. Otherwise one caller would have all of them analysed, and they would wait in memory.
    turn = {name: position for position, name in enumerate(summaries.graph.group_of)}
    found: dict[Unit, list[T]] = {}
    for unit in sorted(document.units, key=lambda unit: turn[unit.function.name]):
        found[unit] = list(map(kept, of_unit(document, unit, rules, settings)))
        if unit.function.name in called:
            summaries.of(unit.function.name)
        document.flow(unit).release()
    return [*map(kept, errors(document, settings)), *(each for unit in document.units for each in found[unit])]
