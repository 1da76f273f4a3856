"""Why a fact holds at a point, or does not: as an answer, and as plain data."""

from collections import deque
from collections.abc import Collection, Sequence
from itertools import groupby, islice
from typing import Any, NamedTuple

from tacls.analyse.analyses.available_copies import Copies
from tacls.analyse.analyses.available_expressions import Available
from tacls.analyse.analyses.conditional_constants import ConditionalConstants
from tacls.analyse.analyses.constant_propagation import Constants
from tacls.analyse.analyses.definition_use_chains import ReachableUses
from tacls.analyse.analyses.dominators import Dominators
from tacls.analyse.analyses.faint_variables import Faint
from tacls.analyse.analyses.intervals import Intervals
from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.analyses.next_uses import LATER, NextUses
from tacls.analyse.analyses.pointer_rules.locations import ANYWHERE, Location, held_by
from tacls.analyse.analyses.points_to import PointsTo
from tacls.analyse.analyses.post_dominators import PostDominators
from tacls.analyse.analyses.reaching_definitions import Reaching
from tacls.analyse.analyses.signs import Signs
from tacls.analyse.analyses.strongly_live_variables import ONLY_COMPUTE
from tacls.analyse.analyses.value_analysis import UNREACHABLE, ValueAnalysis
from tacls.analyse.analyses.very_busy_expressions import Busy
from tacls.analyse.catalog import Kind, equations_of, named
from tacls.analyse.framework.analysis import BitAnalysis
from tacls.analyse.framework.result import Chains
from tacls.analyse.lattices.interval import Interval, spanning
from tacls.analyse.queries.chain_search import definitions_of
from tacls.analyse.queries.ranges import sources_of
from tacls.analyse.shared.variables import Mentions
from tacls.analyse.solvers.iterative import solution
from tacls.present.places import Places, statements_on
from tacls.present.typed_facts import members_by_spelling, normalised, typed_interval
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import Hit, first_events
from tacls.represent.ir.expressions import is_hidden
from tacls.support.errors import TaclsError
from tacls.support.words import listed, nearest

_UNKNOWN_VALUES = ("NAC", "?", "{-,0,+}")
_NO_RUN = "no run gets here, since no path does or the tests on the way rule it out"
_MOST_PREMISES = 6
_MOST_LINKS = 5


class Answer(NamedTuple):
    fact: str
    holds: bool
    verdict: str  # to follow the fact, as in "is live"
    reason: str
    path: list[int]  # instructions, in the order in which they run
    preposition: str = ""  # to come before the place, where "before" and "after" do not fit

    def sentence(self, place: str, after: bool) -> str:
        where = f"{self.preposition or ('after' if after else 'before')} {place}"
        return f"{self.fact} {self.verdict} {where}: {self.reason}"


def _path_to(flow: Flow, index: int, hit: Hit, forward: bool) -> list[int]:
    """The statements between an instruction and what a search from it found."""
    blocks, (first, last) = (hit.blocks[::-1], (hit.event, index)) if forward else (hit.blocks, (index, hit.event))
    ranges = [flow.graph.ranges[block] for block in blocks]
    ranges[-1] = range(ranges[-1].start, ranges[-1].stop if last is None else last + 1)
    ranges[0] = range(ranges[0].start if first is None else first, ranges[0].stop)
    return [at for indexes in ranges for at in indexes if flow.instrs[at].is_statement]


def _variable_in(flow: Flow, fact: str) -> str:
    """The name that a fact such as `x=5` or `x@4` starts with."""
    name, known = fact.partition("=")[0].strip(), flow.get(Live).position
    name = name if name in known else name.rpartition("@")[0] or name
    if name not in known:
        raise TaclsError(f"{flow.function.name} has no variable '{name}'.")
    return name


def _not_a_fact(fact: str, analysis: str, flow: Flow, known: Collection[str]) -> TaclsError:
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


def _member_typed(places: Places, analysis: BitAnalysis, fact: str, name: str) -> int:
    member = members_by_spelling(places.unit, analysis).get(normalised(fact))
    if member is None:
        raise _not_a_fact(fact, name, analysis.flow, dict.fromkeys(places.facts(analysis.all_facts())))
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
        return Answer(fact, holds, verdict, reason, [] if holds else _path_to(flow, index, hit, False))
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
    return Answer(fact, holds, verdict, reason, _path_to(flow, index, hit, analysis.forward))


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


def _origin(places: Places, index: int | None) -> str:
    return "the entry" if index is None else places.named(index)


def _why_value(places: Places, flow: Flow, kind: Kind, fact: str, index: int, after: bool) -> Answer:
    """The value that each of the variable's definitions gives."""
    name, solved = _variable_in(flow, fact), solution(flow, type(equations_of(flow, kind, "witness path")))

    def value(state: object) -> str:
        facts = map(str, solved.analysis.facts(state))
        return next((fact.partition("=")[2] for fact in facts if fact.startswith(f"{name}=")), "UNDEF")

    here = value(solved.at(index, after))
    sources = [index] if after and flow.instrs[index].dest == name else definitions_of(flow, index, name)
    values = [value(solved.analysis.boundary() if at is None else solved.after(at)) for at in sources]
    parts = [f"{each} from {_origin(places, at)}" for at, each in zip(sources, values, strict=True)]
    reason = f"what reaches here is {', '.join(parts)}" if parts else "no path leads here"
    if here in _UNKNOWN_VALUES and here not in values and len(set(values)) == 1:
        reason += ", but a call or a store on the way may change it"
    holds, asked = here not in (*_UNKNOWN_VALUES, "UNDEF"), normalised(fact.partition("=")[2])
    if asked and kind not in (Constants, ConditionalConstants):  # one number can be written in many ways
        holds = here == asked
    verdict = f"has the sign {here}" if kind is Signs else f"is {here}"
    return Answer(name, holds, verdict, reason, sorted(at for at in sources if at is not None))


def _why_interval(places: Places, flow: Flow, fact: str, index: int, after: bool) -> Answer:
    """What each assignment gives the variable, and what each test on the way leaves of that."""
    solved, arithmetic = solution(flow, Intervals), flow.get(Intervals).values.arithmetic
    bounds = solved.at(index, after)
    if fact == UNREACHABLE and fact not in flow.function.names:
        reason = _NO_RUN if bounds is None else "the intervals allow a path to here"
        return Answer("The code", bounds is None, "is unreachable" if bounds is None else "may run", reason, [])
    name, asked = _variable_in(flow, fact), fact.partition("=")[2]
    if bounds is None:
        return Answer(name, False, "has no value", _NO_RUN, [])

    def shown(interval: Interval | None) -> str:
        return arithmetic.shown(interval) if interval else "anything"

    here, sources = bounds.get(name), sources_of(solved, index, name, after)
    given = [f"{shown(each.interval)} from {_origin(places, each.at)}" for each in sources if each.outcome is None]
    tests = [
        f"; the test at {_origin(places, each.at)} leaves {shown(each.interval)} when it is {str(each.outcome).lower()}"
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


def _why_points_to(places: Places, flow: Flow, fact: str, index: int, after: bool) -> Answer:
    """The nearest statement that decides it."""
    analysis, solved = flow.get(PointsTo), solution(flow, PointsTo)
    pointer, target = _pair_typed(places, analysis, fact)
    holds = target in held_by(pointer, solved.at(index, after))
    gives: dict[int, bool] = {}  # the statements that make the fact hold, or stop it
    for at in range(len(flow.instrs)):
        for update in analysis.rules.updates(at, solved.before(at)):
            if pointer in update.written and (update.is_strong or target in update.targets):
                gives[at] = target in update.targets
    hits = first_events(flow.graph, index, list(gives), forward=False, inclusive=after)
    at_entry = target in analysis.boundary().get(pointer, ())
    hit = next((each for each in hits if (at_entry if each.event is None else gives[each.event]) == holds), None)
    shown, verdict = places.fact(analysis.fact(pointer, target)), "holds" if holds else "does not hold"
    if hit is None:
        runs = flow.graph.is_reachable(flow.graph.block_of[index])
        return Answer(shown, holds, verdict, _without_a_statement(holds) if runs else "no path leads here", [])
    if hit.event is None:
        reason = "it comes from outside this code" if holds else "nothing since the entry makes it so"
    else:
        instr, before = flow.instrs[hit.event], solved.before(hit.event)
        read = {*instr.reads, *(cell for name in instr.reads for cell in before.get(name, ()) if instr.touches_memory)}
        premises = places.facts(analysis.fact(*pair) for pair in analysis.pairs(before) if pair[0] in read)
        reason = f"{places.named(hit.event)} {'makes it so' if holds else 'replaces the targets'}"
        reason += f", given {listed(premises, _MOST_PREMISES)}" if premises else ""
    reason = f"on a path to here, {reason}" if holds else f"on the shortest path to here {reason}, and no path gives it"
    return Answer(shown, holds, verdict, reason, _path_to(flow, index, hit, forward=True))


def _without_a_statement(holds: bool) -> str:
    return "a test or an allocation on the way makes it so" if holds else "a test on the way rules it out"


def _pair_typed(places: Places, analysis: PointsTo, fact: str) -> tuple[Location, Location]:
    function = analysis.flow.function
    states = [solution(analysis.flow, PointsTo).after(at) for at in range(len(function.instrs))]
    locations: list[Location] = [ANYWHERE, *function.names, *function.globals, *analysis.rules.memory]
    locations += dict.fromkeys(each for state in states for pair in analysis.pairs(state) for each in pair)
    known = {normalised(places.fact(analysis.written(each))): each for each in locations}
    pointer, _, target = normalised(fact).partition("→")
    if pointer not in known or target not in known:
        facts = (each for value in solution(analysis.flow, PointsTo).outs for each in analysis.facts(value))
        raise _not_a_fact(fact, analysis.name, analysis.flow, dict.fromkeys(places.facts(facts)))
    return known[pointer], known[target]


def _why_in_chain(places: Places, chains: Chains, fact: str, statement: Sequence[int]) -> Answer:
    """A use-definition chain starts at a read, and a definition-use chain at an assignment."""
    instrs, analysis = chains.flow.instrs, chains.bit_analysis
    assert isinstance(analysis, Reaching | ReachableUses)
    member = _member_typed(places, analysis, fact, chains.name)
    name = analysis.universe[member][0]
    if chains.forward:
        verb, starts = "read", [index for index in statement if name in instrs[index].reads]
    else:
        verb, starts = "assign", [index for index in statement if name == instrs[index].dest]
    linked = [index for index in starts if chains.chain_of(index) >> member & 1]
    index = (linked or starts or statement)[0 if chains.forward else -1]
    answer, holds = why_member(places, analysis, member, index, not chains.forward), bool(linked)
    if not starts:
        answer = answer._replace(reason=f"this statement does not {verb} {name}", path=[])
    elif answer.holds != holds:
        answer = answer._replace(reason="a φ-function reads each operand only on its own edge", path=[])
    return answer._replace(holds=holds, verdict=f"is {'in' if holds else 'not in'} the chain", preposition="of")


def _why_next_use(places: Places, flow: Flow, fact: str, index: int, after: bool) -> Answer:
    name, solved, live = _variable_in(flow, fact), solution(flow, NextUses), flow.get(Live)
    use = solved.at(index, after).get(name)
    liveness = why_member(places, live, live.position[name], index, after)
    if use is None:
        where, verdict, reason = "never", "is dead", liveness.reason
    elif use != LATER:
        where, verdict = places.short(use), "has a next use"
        reason = f"{places.named(use)} is the first to read it, and nothing assigns it on the way"
    else:
        where, verdict = "later", "has no next use in this block, but is live"
        reason = liveness.reason if liveness.holds else "the book takes all but temporaries to outlive a block"
    holds = use is not None if fact.strip() == name else normalised(fact) == normalised(f"{name}@{where}")
    return Answer(name, holds, verdict, reason, liveness.path if liveness.holds == (use is not None) else [])


def _why_faint(places: Places, flow: Flow, fact: str, index: int, after: bool) -> Answer:
    """Or else the shortest chain of assignments by which it has an effect."""
    name, solved, live = _variable_in(flow, fact), solution(flow, Faint), flow.get(Live)
    member = live.position[name]
    if not solved.at(index, after) >> member & 1:
        return Answer(name, False, "is not faint", *_effect(places, flow, name, index, after))
    liveness = why_member(places, live, member, index, after)
    if not liveness.holds:
        return Answer(name, True, "is faint", f"it is not even live, since {liveness.reason}", liveness.path)
    reason = "it is live, but is read only to compute variables that are faint themselves"
    read = f", as at {places.named(liveness.path[-1])}" if liveness.path else ""
    return Answer(name, True, "is faint", reason + read, liveness.path)


def _effect(places: Places, flow: Flow, name: str, index: int, after: bool) -> tuple[str, list[int]]:
    """Searches from the variable to those that are computed from it, until one is needed."""
    live, mentions = flow.get(Live), flow.get(Mentions)
    pending = deque([(name, index, not after, list[str](), list[int]())])
    followed: set[int] = set()
    while pending:
        name, index, inclusive, links, path = pending.popleft()
        bit = 1 << live.position[name]
        reads = {*mentions.reads.get(name, ()), *(at for at, names in live.effects.may_read.items() if name in names)}
        events = sorted({*reads, *mentions.assignments.get(name, ())})
        for hit in first_events(flow.graph, index, events, True, inclusive):
            way = path + _path_to(flow, index, hit, forward=False)
            subject = "that" if is_hidden(name) else name
            if hit.event is None:
                if live.boundary() & bit:
                    return _told([*links, f"{subject} is needed at the exit"]), way
            elif hit.event in reads and hit.event not in followed:
                instr, place = flow.instrs[hit.event], places.named(hit.event)
                if instr.kind not in ONLY_COMPUTE or not instr.dest:
                    return _told([*links, f"{place} needs {subject}"]), way
                followed.add(hit.event)
                link = [f"{place} computes {instr.dest} from {subject}"] * (not is_hidden(instr.dest))
                pending.append((instr.dest, hit.event, False, links + link, way))
                if instr.dest != name:  # the value is still there, for a later read
                    pending.append((name, hit.event, False, links, way))
    return "a φ-function that is needed reads it on an edge", []


def _told(links: list[str]) -> str:
    return listed(links if len(links) <= _MOST_LINKS else [*links[: _MOST_LINKS - 2], "…", links[-1]])


_EXPLAINERS = {Intervals: _why_interval, NextUses: _why_next_use, Faint: _why_faint, PointsTo: _why_points_to}


def why(places: Places, flow: Flow, kind: Kind, fact: str, statement: list[int], after: bool) -> Answer:
    index = statement[-1 if after else 0]
    if kind in _EXPLAINERS:
        return _EXPLAINERS[kind](places, flow, fact, index, after)
    if issubclass(kind, Chains):
        return _why_in_chain(places, flow.get(kind), fact, statement)
    if issubclass(kind, ValueAnalysis):
        return _why_value(places, flow, kind, fact, index, after)
    analysis = equations_of(flow, kind, "witness path")
    assert isinstance(analysis, BitAnalysis)
    return why_member(places, analysis, _member_typed(places, analysis, fact, analysis.name), index, after)


def explanation(places: Places, flow: Flow, analysis: str, fact: str, line: int | str, after: bool) -> dict[str, Any]:
    """`line` may be one of the question's own labels."""
    indexes = statements_on(places.unit, flow, line)
    answer = why(places, flow, named(analysis), fact, indexes, after)
    steps = ({"line": places.line(at), "text": flow.instrs[at].source} | places.label(at) for at in answer.path)
    place = places.of_line(line) if isinstance(line, int) else places.named(indexes[0])
    return {
        "analysis": analysis,
        "fact": answer.fact,
        "line": line if isinstance(line, int) else places.line(indexes[0]),
        "holds": answer.holds,
        "reason": f"{answer.sentence(place, after)}.",
        "path": [step for step, _ in groupby(steps)],
    }
