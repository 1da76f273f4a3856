"""Why a definition and a read are linked, or are not, and why a variable has its next use."""

from collections.abc import Sequence

from tacls.analyse.analyses.definition_use_chains import DefinitionUseChains, ReachableUses
from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.analyses.next_uses import LATER, NextUses
from tacls.analyse.analyses.reaching_definitions import Reaching
from tacls.analyse.analyses.use_definition_chains import UseDefinitionChains
from tacls.analyse.solvers.iterative import solution
from tacls.present.places import Places
from tacls.present.typed_facts import normalised
from tacls.present.why.answer import Answer, variable_in
from tacls.present.why.paths import member_typed, why_member
from tacls.represent.control_flow.flow import Flow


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
