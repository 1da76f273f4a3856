"""Why a fact holds at a point, or does not: the shortest path that shows it."""

from itertools import islice
from typing import NamedTuple

from tacls.analyse.analyses.available_copies import Copies
from tacls.analyse.analyses.available_expressions import Available
from tacls.analyse.analyses.conditional_constants import ConditionalConstants
from tacls.analyse.analyses.constant_propagation import Constants
from tacls.analyse.analyses.def_use_chains import definitions_of
from tacls.analyse.analyses.dominators import Dominators
from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.analyses.reaching_definitions import Reaching
from tacls.analyse.analyses.very_busy_expressions import Busy
from tacls.analyse.catalog import Kind, equations_of
from tacls.analyse.framework.analysis import BitAnalysis
from tacls.analyse.solvers.iterative import solution
from tacls.present.places import Places
from tacls.present.typed_facts import members_by_spelling, normalised
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import Hit, first_events
from tacls.support.errors import TaclsError
from tacls.support.words import nearest


class _Words(NamedTuple):
    holds: str
    fails: str
    generates: str
    kills: str


_WORDS: dict[Kind, _Words] = {
    Live: _Words("is live", "is not live", "reads it", "assigns it"),
    Reaching: _Words("reaches", "does not reach", "makes it", "assigns the variable again"),
    Available: _Words("is available", "is not available", "computes it", "may change its value"),
    Busy: _Words("is very busy", "is not very busy", "computes it", "may change its value"),
    Copies: _Words("is available", "is not available", "makes the copy", "changes one of its sides"),
    Dominators: _Words("dominates", "does not dominate", "is in it", ""),
}
_GENERAL = _Words("holds", "does not hold", "generates it", "kills it")


class Answer(NamedTuple):
    fact: str
    holds: bool
    verdict: str  # to follow the fact, as in "is live"
    reason: str
    path: list[int]  # instructions, in the order in which they run


def why(places: Places, flow: Flow, kind: Kind, fact: str, index: int, after: bool) -> Answer:
    if kind in (Constants, ConditionalConstants):
        return _why_constant(places, flow, kind, fact.partition("=")[0].strip(), index, after)
    analysis = equations_of(flow, kind, "witness path")
    assert isinstance(analysis, BitAnalysis)
    member = members_by_spelling(places.unit, analysis).get(normalised(fact))
    if member is None:
        texts = dict.fromkeys(places.facts(analysis.all_facts()))
        guess = nearest(fact, texts)
        advice = f"Did you mean '{guess}'?" if guess else f"Some that it has: {', '.join(islice(texts, 8)) or 'none'}."
        raise TaclsError(f"'{fact}' is not a fact of {analysis.name} in {flow.function.name}. {advice}")
    return why_member(places, analysis, member, index, after)


def why_member(places: Places, analysis: BitAnalysis, member: int, index: int, after: bool) -> Answer:
    flow, bit, words = analysis.flow, 1 << member, _WORDS.get(type(analysis), _GENERAL)
    solved = solution(flow, type(analysis))
    holds = bool((solved.after(index) if after else solved.before(index)) & bit)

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
    return Answer(fact, holds, verdict, reason, _path(flow, index, hit, analysis.forward))


def _without_witness(analysis: BitAnalysis, holds: bool) -> str:
    if isinstance(analysis, Live):
        return "a φ-function reads it on an edge" if holds else "no path from here reads it"
    if isinstance(analysis, Busy):
        return "a path from here loops for ever"
    if type(analysis) in _WORDS:
        return "no path from the entry leads here" if holds else "no path brings it here"
    return "the equations of an edge into a join decide it"


def _path(flow: Flow, index: int, hit: Hit, forward: bool) -> list[int]:
    blocks, (first, last) = (hit.blocks[::-1], (hit.event, index)) if forward else (hit.blocks, (index, hit.event))
    ranges = [flow.graph.ranges[block] for block in blocks]
    ranges[-1] = range(ranges[-1].start, ranges[-1].stop if last is None else last + 1)
    ranges[0] = range(ranges[0].start if first is None else first, ranges[0].stop)
    return [at for indexes in ranges for at in indexes if flow.instrs[at].is_statement]


def _why_constant(places: Places, flow: Flow, kind: Kind, name: str, index: int, after: bool) -> Answer:
    if name not in flow.function.names:
        raise TaclsError(f"{flow.function.name} has no variable '{name}'.")
    solved = solution(flow, type(equations_of(flow, kind, "witness path")))

    def value(state: object) -> str:
        facts = map(str, solved.analysis.facts(state))
        return next((fact.partition("=")[2] for fact in facts if fact.startswith(f"{name}=")), "UNDEF")

    here = value(solved.after(index) if after else solved.before(index))
    sources = [index] if after and flow.instrs[index].dest == name else definitions_of(flow, index, name)
    values = [value(solved.analysis.boundary() if at is None else solved.after(at)) for at in sources]
    parts = [
        f"{each} from {'the entry' if at is None else places.named(at)}"
        for at, each in zip(sources, values, strict=True)
    ]
    reason = f"what reaches here is {', '.join(parts)}" if parts else "no path leads here"
    if here == "NAC" and "NAC" not in values and len(set(values)) == 1:
        reason += ", but a call or a store on the way may change it"
    return Answer(
        name, here not in ("NAC", "UNDEF"), f"is {here}", reason, sorted(at for at in sources if at is not None)
    )
