"""Why a variable has its interval: what each assignment gives it, and what each test on the way leaves of that."""

from tacls.analyse.analyses.intervals import UNREACHABLE, Intervals
from tacls.analyse.analyses.range_sources import Source, sources_of
from tacls.analyse.shared.interval_arithmetic import Interval, spanning
from tacls.analyse.solvers.iterative import solution
from tacls.present.places import Places
from tacls.present.typed_facts import typed_interval
from tacls.present.why.answer import Answer, variable_in
from tacls.represent.control_flow.flow import Flow

_NO_RUN = "no run gets here, since no path does or the tests on the way rule it out"


def why_interval(places: Places, flow: Flow, fact: str, index: int, after: bool) -> Answer:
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
