"""Sets as the graph panel writes them, where a few words stand for a row of facts such as `a=NAC, b=NAC, c=NAC`."""

from tacls.analyse.catalog import Kind
from tacls.analyse.framework.result import Facts
from tacls.present.places import Places
from tacls.present.unknown_values import Group, grouped
from tacls.represent.control_flow.flow import Flow


def folded(places: Places, flow: Flow, kind: Kind, facts: Facts, is_whole: bool = True) -> list[str]:
    """To be joined by commas. Only a whole IN or OUT set can speak of "the others"."""
    informative, rows = grouped(places, flow, kind, facts, is_whole=False)
    known = places.facts(informative)
    if not rows:
        return known
    state, (first, *names) = rows[0].state, rows[0].names
    *named, last = grouped(places, flow, kind, facts, is_whole)[1]
    if last != Group(state):
        return [*known, f"{state.symbol} for {first}", *names]
    # A set leaves out what is undefined, but "the others" would take that in.
    known += [f"{name}={group.state.symbol}" for group in named for name in group.names]
    return [*known, f"the others {state.of_several}" if known else state.of_all]
