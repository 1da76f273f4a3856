"""A flow that knows the summaries of the functions that it calls."""

from tacls.analyse.shared.call_sites import Call, Callees, call_indexes, calls_in, summary_at
from tacls.analyse.shared.call_summary import Returns
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.graph import Graph
from tacls.represent.ir.instructions import Kind


class InformedFlow(Flow):
    """It has the instructions of the plain flow. A call that never returns ends its block, and leads to the exit."""

    def __init__(self, plain: Flow, callees: Callees) -> None:
        self.plain = plain
        self.callees = callees
        self.is_cautious = plain.is_cautious
        self.dead_ends = [index for index in plain.get(call_indexes) if self._is_dead_end(index)]
        super().__init__(plain.function, graph=_ending_at(plain.graph, self.dead_ends))
        self.broken, self.has_unknown_effects = plain.broken, plain.has_unknown_effects

    @property
    def cautious(self) -> Flow:
        return self if self.plain.cautious is self.plain else self.get(_cautious)

    def _is_dead_end(self, index: int) -> bool:
        function = self.plain.function
        if summary_at(function.instrs[index], self.callees).returns is not Returns.NEVER:
            return False
        # A φ-function counts its predecessors. And the rest of a statement cannot be removed without its call.
        return Kind.PHI not in function.kinds and _ends_its_statement(self.plain, index)


def informed_calls(flow: Flow) -> dict[int, Call]:
    """Empty for the flows of the textbook's tables, in which a call may do anything."""
    return calls_in(flow.plain, flow.callees) if isinstance(flow, InformedFlow) else {}


def _cautious(flow: InformedFlow) -> Flow:
    return InformedFlow(flow.plain.cautious, flow.callees)


def _ends_its_statement(flow: Flow, index: int) -> bool:
    function, instrs = flow.function, flow.instrs
    if instrs[index].range is None or (instrs[index].dest and not instrs[index].dest_range):
        return False
    if index + 1 < len(instrs) and instrs[index + 1].kind is Kind.HALT and not instrs[index + 1].source:
        return False  # lowering has ended the block already
    following = next((at for at in range(index + 1, len(instrs)) if instrs[at].is_statement), None)
    if following is None:
        return True
    own, other = function.span(index), function.span(following)
    return own[2:] <= other[:2] or other[2:] <= own[:2]


def _ending_at(graph: Graph, ends: list[int]) -> Graph:
    if not ends:
        return graph
    size = len(graph.function.instrs)
    starts = {indexes.start for indexes in graph.ranges}.union(index + 1 for index in ends if index + 1 < size)
    cut = Graph(graph.function, sorted(starts))
    # A cautious graph has edges that no jump shows, so they are carried over.
    node = [*(cut.block_of[indexes.start] for indexes in graph.ranges), cut.entry, cut.exit]
    lasts = [*(cut.block_of[indexes[-1]] for indexes in graph.ranges), cut.entry, cut.exit]
    for last, targets in zip(lasts, graph.successors, strict=True):
        cut.successors[last] = [node[target] for target in targets]
    for index in ends:
        cut.successors[cut.block_of[index]] = [cut.exit]
    return cut
