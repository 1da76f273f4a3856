"""Why a fact is in a set, or is not. Every explanation has a verdict, a reason and a path."""

from collections.abc import Collection
from itertools import islice
from typing import NamedTuple

from tacls.analyse.analyses.available_copies import Copies
from tacls.analyse.analyses.available_expressions import Available
from tacls.analyse.analyses.definition_use_chains import ReachableUses
from tacls.analyse.analyses.dominators import Dominators
from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.analyses.post_dominators import PostDominators
from tacls.analyse.analyses.reaching_definitions import Reaching
from tacls.analyse.analyses.very_busy_expressions import Busy
from tacls.analyse.catalog import Kind
from tacls.analyse.framework.analysis import BitAnalysis
from tacls.analyse.solvers.iterative import solution
from tacls.present.places import Places
from tacls.present.typed_facts import members_by_spelling, normalised
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import Hit, first_events
from tacls.support.errors import TaclsError
from tacls.support.words import nearest


class Answer(NamedTuple):
    fact: str
    holds: bool
    verdict: str  # to follow the fact, as in "is live"
    reason: str
    path: list[int]  # instructions, in the order in which they run
    preposition: str = ""  # to come before the place, where "before" and "after" do not fit


def path_to(flow: Flow, index: int, hit: Hit, forward: bool) -> list[int]:
    """The statements between an instruction and what a search from it found."""
    blocks, (first, last) = (hit.blocks[::-1], (hit.event, index)) if forward else (hit.blocks, (index, hit.event))
    ranges = [flow.graph.ranges[block] for block in blocks]
    ranges[-1] = range(ranges[-1].start, ranges[-1].stop if last is None else last + 1)
    ranges[0] = range(ranges[0].start if first is None else first, ranges[0].stop)
    return [at for indexes in ranges for at in indexes if flow.instrs[at].is_statement]


def variable_in(flow: Flow, fact: str) -> str:
    """The name that a fact such as `x=5` or `x@4` starts with."""
    name, known = fact.partition("=")[0].strip(), flow.get(Live).position
    name = name if name in known else name.rpartition("@")[0] or name
    if name not in known:
        raise TaclsError(f"{flow.function.name} has no variable '{name}'.")
    return name


def not_a_fact(fact: str, analysis: str, flow: Flow, known: Collection[str]) -> TaclsError:
    guess = nearest(fact, known)
    advice = f"Did you mean '{guess}'?" if guess else f"Some that it has: {', '.join(islice(known, 8)) or 'none'}."
    return TaclsError(f"'{fact}' is not a fact of {analysis} in {flow.function.name}. {advice}")


class Words(NamedTuple):
    holds: str
    fails: str
    generates: str
    kills: str


_WORDS: dict[Kind, Words] = {
    Live: Words("is live", "is not live", "reads it", "assigns it"),
    Reaching: Words("reaches the point", "does not reach the point", "defines it", "assigns the variable again"),
    Available: Words("is available", "is not available", "computes it", "may change its value"),
    Busy: Words("is very busy", "is not very busy", "computes it", "may change its value"),
    Copies: Words("is available", "is not available", "makes the copy", "changes one of its sides"),
    Dominators: Words("dominates the point", "does not dominate the point", "is in it", ""),
    PostDominators: Words("post-dominates the point", "does not post-dominate the point", "", ""),
    ReachableUses: Words("can be reached", "cannot be reached", "reads it", "assigns the variable"),
}
_GENERAL = Words("holds", "does not hold", "generates it", "kills it")


def words_for(analysis: BitAnalysis) -> Words:
    return _WORDS.get(type(analysis), _GENERAL)


def member_typed(places: Places, analysis: BitAnalysis, fact: str, name: str) -> int:
    member = members_by_spelling(places.unit, analysis).get(normalised(fact))
    if member is None:
        raise not_a_fact(fact, name, analysis.flow, dict.fromkeys(places.facts(analysis.all_facts())))
    return member


def why_member(places: Places, analysis: BitAnalysis, member: int, index: int, after: bool) -> Answer:
    """The shortest path to a statement that generates the fact or kills it."""
    flow, bit, words = analysis.flow, 1 << member, words_for(analysis)
    solved = solution(flow, type(analysis))
    holds = bool(solved.at(index, after) & bit)

    def bears_out(hit: Hit) -> bool:
        return bool((analysis.boundary() if hit.event is None else analysis.gen_kill(hit.event)[0]) & bit) == holds

    # Facts flow here from the statements that the search walks towards.
    runs = flow.graph.is_reachable
    passable = (lambda source, _: runs(source)) if analysis.must and runs(flow.graph.block_of[index]) else None
    hits = first_events(
        flow.graph, index, analysis.events(member), not analysis.forward, after == analysis.forward, passable
    )
    hit = next(filter(bears_out, hits), None)
    fact, verdict = places.fact(analysis.fact(member)), words.holds if holds else words.fails
    if hit is None:
        return Answer(fact, holds, verdict, _without_witness(analysis, holds), [])
    if isinstance(analysis, PostDominators):
        reason = "every path from here to the exit passes it" if holds else "this path to the exit avoids it"
        return Answer(fact, holds, verdict, reason, [] if holds else path_to(flow, index, hit, False))
    if hit.event is not None:
        end = f"{places.named(hit.event)} {words.generates if holds else words.kills}"
        end += "" if analysis.forward else " first"
    elif analysis.forward:
        end = f"nothing since the entry {'assigns the variable' if holds else words.generates}"
    else:
        end = "it is needed at the exit" if holds else f"the exit comes before anything {words.generates}"
    way = "to" if analysis.forward else "from"
    if holds == analysis.must:
        reason = f"on the shortest path {way} here {end}, and no path {'lacks' if holds else 'gives'} it"
    else:
        reason = f"on a path {way} here, {end}"
    return Answer(fact, holds, verdict, reason, path_to(flow, index, hit, analysis.forward))


def _without_witness(analysis: BitAnalysis, holds: bool) -> str:
    if isinstance(analysis, Live | ReachableUses):
        return "a φ-function reads it on an edge" if holds else "no path from here reads it"
    if isinstance(analysis, PostDominators):
        return "no path from here reaches the exit"
    if isinstance(analysis, Busy):
        return "a path from here loops for ever"
    if type(analysis) in _WORDS:
        return "no path from the entry leads here" if holds else "no path brings it here"
    return "the equations of an edge into a join decide it"
