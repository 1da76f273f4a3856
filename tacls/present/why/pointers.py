"""Why a pointer may point to something, or cannot: the nearest statement that decides it."""

from tacls.analyse.analyses.points_to import ANYWHERE, Location, PointsTo
from tacls.analyse.solvers.iterative import solution
from tacls.present.places import Places
from tacls.present.typed_facts import normalised
from tacls.present.why.answer import Answer, not_a_fact, path_to
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import first_events
from tacls.support.words import listed

_MOST_PREMISES = 6


def why_points_to(places: Places, flow: Flow, fact: str, index: int, after: bool) -> Answer:
    analysis, solved = flow.get(PointsTo), solution(flow, PointsTo)
    pointer, target = _pair_typed(places, analysis, fact)
    holds = target in solved.at(index, after).get(pointer, ())
    gives: dict[int, bool] = {}  # the statements that make the fact hold, or stop it
    for at in range(len(flow.instrs)):
        for update in analysis.updates(at, solved.before(at)):
            if pointer in update.written and (update.is_strong or target in update.targets):
                gives[at] = target in update.targets
    hits = first_events(flow.graph, index, list(gives), forward=False, inclusive=after)
    at_entry = target in analysis.boundary().get(pointer, ())
    hit = next((each for each in hits if (at_entry if each.event is None else gives[each.event]) == holds), None)
    shown, verdict = places.fact(analysis.fact(pointer, target)), "holds" if holds else "does not hold"
    if hit is None:
        return Answer(shown, holds, verdict, "no path leads here", [])
    if hit.event is None:
        reason = "it comes from outside this code" if holds else "nothing since the entry makes it so"
    else:
        instr, before = flow.instrs[hit.event], solved.before(hit.event)
        read = {*instr.reads, *(cell for name in instr.reads for cell in before.get(name, ()) if instr.touches_memory)}
        premises = places.facts(analysis.fact(*pair) for pair in analysis.pairs(before) if pair[0] in read)
        reason = f"{places.named(hit.event)} {'makes it so' if holds else 'replaces the targets'}"
        reason += f", given {listed(premises, _MOST_PREMISES)}" if premises else ""
    reason = f"on a path to here, {reason}" if holds else f"on the shortest path to here {reason}, and no path gives it"
    return Answer(shown, holds, verdict, reason, path_to(flow, index, hit, forward=True))


def _pair_typed(places: Places, analysis: PointsTo, fact: str) -> tuple[Location, Location]:
    function = analysis.flow.function
    locations: list[Location] = [ANYWHERE, *function.names, *function.globals, *analysis.memory]
    known = {normalised(places.fact(analysis.written(each))): each for each in locations}
    pointer, _, target = normalised(fact).partition("→")
    if pointer not in known or target not in known:
        facts = (each for value in solution(analysis.flow, PointsTo).outs for each in analysis.facts(value))
        raise not_a_fact(fact, analysis.name, analysis.flow, dict.fromkeys(places.facts(facts)))
    return known[pointer], known[target]
