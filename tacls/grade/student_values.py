"""Turns a student's facts into a value of an analysis, so that the equations can go on from it."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from tacls.analyse.analyses.conditional_constants import ConditionalConstants
from tacls.analyse.analyses.constant_propagation import NAC, Constants
from tacls.analyse.analyses.faint_variables import Faint
from tacls.analyse.analyses.intervals import Intervals
from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.analyses.next_uses import LATER, NextUses
from tacls.analyse.analyses.points_to import PointsTo
from tacls.analyse.analyses.signs import UNKNOWN, Signs
from tacls.analyse.framework.analysis import Analysis, BitAnalysis
from tacls.present.places import Places
from tacls.present.typed_facts import typed_interval
from tacls.represent.ir.expressions import const

# Takes the value that the equations give, and the keys of the facts to drop from it and to add.
Corrector = Callable[[Any, Iterable[str], Iterable[str]], Any]


def corrector_for(analysis: Analysis[Any], places: Places) -> Corrector | None:
    """Only the named facts change, so that what the tables do not show stays as it is."""
    sets = analysis.flow.get(Live) if isinstance(analysis, Faint) else analysis
    if isinstance(sets, BitAnalysis):
        return partial(_corrected_bits, {places.fact(sets.fact(member)): 1 << member for member in range(sets.size)})
    if isinstance(analysis, PointsTo):
        return _corrected_targets
    if isinstance(analysis, NextUses):
        lines = {places.short(index): index for index in reversed(range(len(analysis.instrs)))} | {"later": LATER}
        return partial(_corrected_entries, "@", lambda text: [lines[text]] if text in lines else [])
    if isinstance(analysis, Signs):
        return partial(_corrected_entries, "=", lambda text: [UNKNOWN & frozenset(text) or UNKNOWN])
    if isinstance(analysis, Intervals):
        everything = analysis.values.everything
        return partial(_corrected_entries, "=", lambda text: filter(None, [typed_interval(text, everything)]))
    if isinstance(analysis, Constants | ConditionalConstants):
        return partial(_corrected_entries, "=", partial(_constant, isinstance(analysis, Constants)))
    return None


def _corrected_bits(bits: dict[str, int], value: int, dropped: Iterable[str], added: Iterable[str]) -> int:
    return value & ~sum(bits.get(key, 0) for key in dropped) | sum(bits.get(key, 0) for key in added)


def _constant(has_nac: bool, text: str) -> Iterator[object]:
    if re.fullmatch(r"-?\d{1,40}(\.\d+)?", text, re.ASCII):
        yield const(float(text) if "." in text else int(text))
    elif has_nac:
        yield NAC


def _corrected_entries(
    mark: str, meaning: Callable[[str], Iterable[object]], value: Any, dropped: Iterable[str], added: Iterable[str]
) -> Any:
    if value is None:  # the code cannot run
        return None
    names = {key.partition(mark)[0] for key in dropped}
    entries = {name: each for name, each in value.items() if name not in names}
    return entries | {key.partition(mark)[0]: each for key in added for each in meaning(key.partition(mark)[2])}


def _corrected_targets(value: Any, dropped: Iterable[str], added: Iterable[str]) -> Any:
    pairs = {(pointer, target) for pointer, targets in value.items() for target in targets}
    pairs -= {key.partition("→")[::2] for key in dropped}
    pairs |= {key.partition("→")[::2] for key in added if "→" in key}
    return {pointer: frozenset(target for each, target in pairs if each == pointer) for pointer, _ in pairs}
