"""Which way a branch went, given the edge that was taken."""

from tacls.represent.control_flow.graph import Graph
from tacls.represent.ir.instructions import Kind


def outcome_on(graph: Graph, source: int, target: int) -> bool | None:
    """None unless the edge is one of a branch's two."""
    successors = graph.successors[source]
    if len(successors) != 2 or source >= graph.count or graph.last(source).kind is not Kind.BRANCH:
        return None
    return target == successors[0]
