"""What every explanation has: a verdict, a reason and a path."""

from collections.abc import Collection
from itertools import islice
from typing import NamedTuple

from tacls.analyse.analyses.live_variables import Live
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import Hit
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
