"""Finds the facts that a user has typed, in any of the ways in which they are written."""

import re

from tacls.analyse.framework.analysis import BitAnalysis, Fact
from tacls.analyse.framework.result import Result, Solution
from tacls.analyse.lattices.interval import Interval
from tacls.present.places import Places
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.program import Unit

_END = r"[-+]?(?:\d{1,400}|∞|inf(?:inity)?|oo)"
_INTERVAL = re.compile(rf"[\[(]?({_END})(?:(?:,|;|\.\.\.?)({_END}))?[\])]?", re.ASCII | re.IGNORECASE)


def normalised(text: str) -> str:
    return "".join(text.split()).replace("->", "→")


def typed_interval(text: str, everything: Interval) -> Interval | None:
    """From `[0, 9]`, `0..9`, `[1, inf)`, `5` or `⊤`."""
    text = normalised(text).replace("−", "-")
    if text.lower() in ("⊤", "top", "?"):
        return everything
    match = _INTERVAL.fullmatch(text)
    if match is None:
        return None
    ends = match[1], match[2] or match[1]
    # A round bracket beside a number would leave that number out.
    if any(bracket in "()" and end[-1].isdigit() for bracket, end in zip((text[0], text[-1]), ends, strict=True)):
        return None
    return Interval(*(int(end) if end[-1].isdigit() else everything[end[0] != "-"] for end in ends))


def members_by_spelling(unit: Unit, analysis: BitAnalysis) -> dict[str, int]:
    """A definition can be given by its line, its statement's number, its label, or as `d1`."""
    return analysis.flow.get_recent(_members_by_spelling, unit, analysis)


def _members_by_spelling(_: Flow, unit: Unit, analysis: BitAnalysis) -> dict[str, int]:
    shown = [member for member in range(analysis.size) if not analysis.hidden >> member & 1]
    facts = [(analysis.fact(member), member) for member in shown]
    facts += [(each, member) for member in shown for each in analysis.synonyms(member)]
    ways = [Places(unit, own_numbers) for own_numbers in (False, True)]
    return {normalised(way.fact(fact)): member for fact, member in reversed(facts) for way in ways}


def universe_of(unit: Unit, result: Result) -> list[Fact] | None:
    """In the order of a bit vector. None if the values are not sets.

    The facts that `# order:` lists come first. It may also list those of other analyses and functions.
    """
    analysis = result.analysis if isinstance(result, Solution) else result.bit_analysis
    if analysis is None or (universe := analysis.all_facts()) is None:
        return None
    chosen = [normalised(text) for text in analysis.flow.conventions.order]
    known: dict[str, Fact] = {normalised(fact): fact for fact in universe if isinstance(fact, str)}
    if chosen and isinstance(analysis, BitAnalysis):
        known = {text: analysis.fact(member) for text, member in members_by_spelling(unit, analysis).items()}
    return list(dict.fromkeys([*(known[text] for text in chosen if text in known), *universe]))
