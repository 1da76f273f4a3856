"""Why a variable has its constant, its sign, its interval or its target."""

from tacls.analyse.analyses.def_use_chains import definitions_of
from tacls.analyse.analyses.intervals import UNREACHABLE, Intervals
from tacls.analyse.analyses.points_to import ANYWHERE, Location, PointsTo
from tacls.analyse.analyses.range_sources import Source, sources_of
from tacls.analyse.analyses.signs import Signs
from tacls.analyse.catalog import Kind, equations_of
from tacls.analyse.shared.interval_arithmetic import Interval, spanning
from tacls.analyse.solvers.iterative import solution
from tacls.present.places import Places
from tacls.present.typed_facts import normalised, typed_interval
from tacls.present.why.paths import Answer, not_a_fact, path_to, variable_in
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import first_events
from tacls.support.words import listed

_UNKNOWN = ("NAC", "?", "{-,0,+}")
_NO_RUN = "no run gets here, since no path does or the tests on the way rule it out"
_MOST_PREMISES = 6


def why_value(places: Places, flow: Flow, kind: Kind, fact: str, index: int, after: bool) -> Answer:
    """For a constant or a sign: the value that each of the variable's definitions gives."""
    name, solved = variable_in(flow, fact), solution(flow, type(equations_of(flow, kind, "witness path")))

    def value(state: object) -> str:
        facts = map(str, solved.analysis.facts(state))
        return next((fact.partition("=")[2] for fact in facts if fact.startswith(f"{name}=")), "UNDEF")

    here = value(solved.at(index, after))
    sources = [index] if after and flow.instrs[index].dest == name else definitions_of(flow, index, name)
    values = [value(solved.analysis.boundary() if at is None else solved.after(at)) for at in sources]
    parts = [
        f"{each} from {'the entry' if at is None else places.named(at)}"
        for at, each in zip(sources, values, strict=True)
    ]
    reason = f"what reaches here is {', '.join(parts)}" if parts else "no path leads here"
    if here in _UNKNOWN and here not in values and len(set(values)) == 1:
        reason += ", but a call or a store on the way may change it"
    holds, verdict, asked = here not in (*_UNKNOWN, "UNDEF"), f"is {here}", normalised(fact.partition("=")[2])
    if kind is Signs:
        holds, verdict = here == asked if asked else holds, f"has the sign {here}"
    return Answer(name, holds, verdict, reason, sorted(at for at in sources if at is not None))


def why_interval(places: Places, flow: Flow, fact: str, index: int, after: bool) -> Answer:
    """What each assignment gives the variable, and what each test on the way leaves of that."""
    solved, arithmetic = solution(flow, Intervals), flow.get(Intervals).values.arithmetic
    bounds = solved.at(index, after)
    if fact == UNREACHABLE and fact not in flow.function.names:
        reason = _NO_RUN if bounds is None else "the intervals allow a path to here"
        return Answer("The code", bounds is None, "is unreachable" if bounds is None else "may run", reason, [])
    name, asked = variable_in(flow, fact), fact.partition("=")[2]
    if bounds is None:
        return Answer(name, False, "has no value", _NO_RUN, [])

    def shown(interval: Interval | None) -> str:
        return arithmetic.shown(interval) if interval else "anything"

    def place(source: Source) -> str:
        return "the entry" if source.at is None else places.named(source.at)

    here, sources = bounds.get(name), sources_of(solved, index, name, after)
    given = [f"{shown(each.interval)} from {place(each)}" for each in sources if each.outcome is None]
    tests = [
        f"; the test at {place(each)} leaves {shown(each.interval)} when it is {str(each.outcome).lower()}"
        for each in sources
        if each.outcome is not None
    ]
    reason = f"what reaches here is {', '.join(given)}{''.join(tests)}"
    ends = [end for each in sources for end in each.interval or arithmetic.everything]
    if here and ends and not spanning(ends).covers(here):
        reason += "; the head of a loop widens it"
    holds = typed_interval(asked, arithmetic.everything) == (here or arithmetic.everything) if asked else bool(here)
    verdict = f"is in {shown(here)}" if here else "may hold anything"
    return Answer(name, holds, verdict, reason, sorted({each.at for each in sources if each.at is not None}))


def why_points_to(places: Places, flow: Flow, fact: str, index: int, after: bool) -> Answer:
    """The nearest statement that decides it."""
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
