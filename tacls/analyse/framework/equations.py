"""An analysis's equations on one graph, with the current value of each unknown."""

from typing import Generic, cast

from tacls.analyse.framework.analysis import Analysis, T
from tacls.analyse.framework.widening import Phase, WideningAnalysis, loop_heads


class Equations(Generic[T]):
    """Written for a forward analysis. For a backward one, `met` is OUT and `transferred` is IN."""

    def __init__(self, analysis: Analysis[T]) -> None:
        self.analysis = analysis
        self.graph = graph = analysis.flow.graph
        forward = analysis.forward
        self.root = graph.entry if forward else graph.exit
        self.sources = graph.predecessors if forward else graph.successors
        self.dependents = graph.successors if forward else graph.predecessors
        self.order = graph.order
        if len(self.order) < graph.count:
            live = graph.is_reachable
            self.order = self.order + [block for block in range(graph.count) if not live(block)]
            if forward and analysis.ignores_unreachable:
                self.sources = [
                    [at for at in nodes if live(at) or not live(node)] for node, nodes in enumerate(self.sources)
                ]
        self.order = self.order if forward else self.order[::-1]
        self.top = analysis.initial()
        self.met = [self.top] * (graph.count + 2)
        self.transferred = self.met.copy()
        self.met[self.root] = self.transferred[self.root] = analysis.boundary()
        self.heads = loop_heads(self.order, self.sources) if isinstance(analysis, WideningAnalysis) else set()
        self.phase = Phase.WIDENING
        self._has_overshot = False
        # What a value from `source` has become when it gets to `node`.
        self.arriving = analysis.edge if forward else lambda source, node, value: analysis.edge(node, source, value)

    def meet_at(self, node: int) -> T:
        sources = self.sources[node]
        if not sources:
            return self.top
        value = self.arriving(sources[0], node, self.transferred[sources[0]])
        for source in sources[1:]:
            value = self.analysis.meet(value, self.arriving(source, node, self.transferred[source]))
        return value

    def adjusted_meet(self, block: int) -> T:
        """The meet. At the head of a loop, that widens or narrows the value from the visit before."""
        old, new = self.met[block], self.meet_at(block)
        if not self.adjusts(block):
            return new
        analysis = cast(WideningAnalysis[T], self.analysis)
        if self.phase is Phase.NARROWING:
            return analysis.narrow(block, old, new)
        widened = analysis.widen(block, old, new)
        self._has_overshot |= widened != new
        return widened

    def adjusts(self, block: int) -> bool:
        """The first value to get to the head of a loop is taken as it is."""
        return block in self.heads and self.met[block] != self.top

    def start_narrowing(self) -> bool:
        """Call this when nothing changes any more. False if the solution is final."""
        if self.phase is Phase.NARROWING or not self._has_overshot:
            return False
        self.phase = Phase.NARROWING
        return True

    def through(self, block: int, value: T) -> T:
        return self.analysis.transfer_all(self.graph.ranges[block], value)

    def update(self, block: int) -> bool:
        """Apply one block's two equations. True if its result changed."""
        self.met[block] = value = self.adjusted_meet(block) if self.heads else self.meet_at(block)
        old = self.transferred[block]
        self.transferred[block] = new = self.through(block, value)
        return new != old

    def update_transfer_first(self, block: int) -> bool:
        """The same two equations the other way round, so that the transfer sees the last pass's value."""
        old = self.transferred[block]
        self.transferred[block] = new = self.through(block, self.met[block])
        self.met[block] = self.adjusted_meet(block)
        return new != old
