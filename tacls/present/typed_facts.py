"""Finds the facts that a user has typed, in any of the ways in which they are written."""

from collections.abc import Sequence
from typing import Any

from tacls.analyse.framework.analysis import Analysis, BitAnalysis, Fact
from tacls.present.places import Places
from tacls.represent.ir.program import Unit


def normalised(text: str) -> str:
    return "".join(text.split()).replace("->", "→")


def members_by_spelling(unit: Unit, analysis: BitAnalysis) -> dict[str, int]:
    """A definition can be given by its line, its statement's number, its label, or as `d1`."""
    shown = [member for member in range(analysis.size) if not analysis.hidden >> member & 1]
    facts = [(analysis.fact(member), member) for member in shown]
    facts += [(each, member) for member in shown for each in analysis.synonyms(member)]
    ways = [Places(unit, own_numbers) for own_numbers in (False, True)]
    return {normalised(way.fact(fact)): member for fact, member in reversed(facts) for way in ways}


def in_chosen_order(unit: Unit, analysis: Analysis[Any], universe: Sequence[Fact]) -> list[Fact]:
    """The facts that `# order:` lists come first. It may also list those of other analyses and functions."""
    chosen = [normalised(text) for text in analysis.flow.conventions.order]
    known: dict[str, Fact] = {normalised(fact): fact for fact in universe if isinstance(fact, str)}
    if chosen and isinstance(analysis, BitAnalysis):
        known = {text: analysis.fact(member) for text, member in members_by_spelling(unit, analysis).items()}
    return list(dict.fromkeys([*(known[text] for text in chosen if text in known), *universe]))
