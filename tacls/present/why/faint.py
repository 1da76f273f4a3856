"""Why a variable is faint, or else the shortest chain of assignments by which it has an effect."""

from collections import deque

from tacls.analyse.analyses.faint_variables import Faint
from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.analyses.strongly_live_variables import ONLY_COMPUTE
from tacls.analyse.shared.variables import Mentions
from tacls.analyse.solvers.iterative import solution
from tacls.present.places import Places
from tacls.present.why.answer import Answer, path_to, variable_in
from tacls.present.why.paths import why_member
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import first_events
from tacls.represent.ir.expressions import is_hidden
from tacls.support.words import listed

_MOST_LINKS = 5


def why_faint(places: Places, flow: Flow, fact: str, index: int, after: bool) -> Answer:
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
