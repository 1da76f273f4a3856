"""Where a variable's interval comes from: the assignments that reach a point, and the tests on the way from them."""

from typing import NamedTuple

from tacls.analyse.queries.ranges import Solved
from tacls.analyse.shared.branch_edges import outcome_on
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.interval_arithmetic import Interval
from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.search import first_events


class Source(NamedTuple):
    at: int | None  # an assignment, something else that may write the variable, a branch, or the entry
    interval: Interval | None  # just after it
    outcome: bool | None = None  # of a branch


def sources_of(solved: Solved, index: int, name: str, after: bool = False) -> list[Source]:
    """The assignments and then the tests, each nearest first. Paths that no run takes are left out."""
    flow, analysis, tests = solved.flow, solved.analysis, list[Source]()

    def is_taken(source: int, target: int) -> bool:
        before = solved.outs[source]
        bounds = analysis.edge(source, target, before)
        outcome = outcome_on(flow.graph, source, target)
        if before is not None and bounds and outcome is not None and bounds.get(name) not in (None, before.get(name)):
            tests.append(Source(flow.graph.ranges[source][-1], bounds[name], outcome))
        return bounds is not None

    hidden = (at for at, names in flow.get(Effects).may_write.items() if name in names)
    events = sorted({*flow.get(Mentions).assignments.get(name, ()), *hidden})
    hits = [hit.event for hit in first_events(flow.graph, index, events, False, after, is_taken)]
    states = (analysis.boundary() if at is None else solved.after(at) for at in hits)
    return [Source(at, state.get(name)) for at, state in zip(hits, states, strict=True) if state is not None] + tests
