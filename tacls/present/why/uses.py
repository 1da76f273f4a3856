"""Why a value has a use, or has none: in the chains, as a next use, and for a faint variable."""

from collections import deque
from collections.abc import Sequence

from tacls.analyse.analyses.definition_use_chains import DefinitionUseChains, ReachableUses
from tacls.analyse.analyses.faint_variables import Faint
from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.analyses.next_uses import LATER, NextUses
from tacls.analyse.analyses.reaching_definitions import Reaching
from tacls.analyse.analyses.strongly_live_variables import ONLY_COMPUTE
from tacls.analyse.analyses.use_definition_chains import UseDefinitionChains
from tacls.analyse.shared.variables import Mentions
from tacls.analyse.solvers.iterative import solution
from tacls.present.places import Places
from tacls.present.typed_facts import normalised
from tacls.present.why.paths import Answer, member_typed, path_to, variable_in, why_member
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import first_events
from tacls.represent.ir.expressions import is_hidden
from tacls.support.words import listed

_MOST_LINKS = 5


def why_in_ud_chain(places: Places, flow: Flow, fact: str, statement: Sequence[int]) -> Answer:
    reaching, chains = flow.get(Reaching), flow.get(UseDefinitionChains)
    member = member_typed(places, reaching, fact, chains.name)
    name = reaching.universe[member][0]
    reads = [index for index in statement if name in flow.instrs[index].reads]
    linked = [index for index in reads if chains.chain_of(index) >> member & 1]
    answer = why_member(places, reaching, member, (linked or reads or statement)[0], False)
    return _about_chain(answer, bool(linked), "" if reads else f"this statement does not read {name}")


def why_in_du_chain(places: Places, flow: Flow, fact: str, statement: Sequence[int]) -> Answer:
    reachable, chains = flow.get(ReachableUses), flow.get(DefinitionUseChains)
    member = member_typed(places, reachable, fact, chains.name)
    name = reachable.universe[member].variable
    assignments = [index for index in statement if flow.instrs[index].dest == name]
    linked = [index for index in assignments if chains.chain_of(index) >> member & 1]
    answer = why_member(places, reachable, member, (linked or assignments or statement)[-1], True)
    return _about_chain(answer, bool(linked), "" if assignments else f"this statement does not assign {name}")


def _about_chain(answer: Answer, holds: bool, obstacle: str) -> Answer:
    verdict = f"is {'in' if holds else 'not in'} the chain"
    if obstacle or answer.holds != holds:
        reason = obstacle or "a φ-function reads each operand only on its own edge"
        return Answer(answer.fact, holds, verdict, reason, [], "of")
    return answer._replace(verdict=verdict, preposition="of")


def why_next_use(places: Places, flow: Flow, fact: str, index: int, after: bool) -> Answer:
    name, solved, live = variable_in(flow, fact), solution(flow, NextUses), flow.get(Live)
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


def why_faint(places: Places, flow: Flow, fact: str, index: int, after: bool) -> Answer:
    """Or else the shortest chain of assignments by which it has an effect."""
    name, solved, live = variable_in(flow, fact), solution(flow, Faint), flow.get(Live)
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
        for hit in first_events(
            flow.graph, index, sorted({*reads, *mentions.assignments.get(name, ())}), True, inclusive
        ):
            way = path + path_to(flow, index, hit, forward=False)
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
