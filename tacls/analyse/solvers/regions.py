"""The region-based solver (Dragon book, algorithm 9.53), for analyses with GEN and KILL sets."""

from functools import reduce
from typing import NamedTuple

from tacls.analyse.framework.analysis import BitAnalysis
from tacls.analyse.framework.equations import Equations
from tacls.analyse.framework.result import Solution
from tacls.represent.control_flow.dominators import DominatorTree
from tacls.represent.control_flow.graph import DepthFirst
from tacls.represent.control_flow.node_splitting import made_reducible
from tacls.represent.control_flow.regions import Region, regions_of


class Transfer(NamedTuple):
    """f(x) = gen ∪ (x − kill)"""

    gen: int
    kill: int

    def apply(self, value: int) -> int:
        return self.gen | (value & ~self.kill)

    def then(self, second: "Transfer") -> "Transfer":
        """Composition."""
        return Transfer(second.apply(self.gen), self.kill | second.kill)

    def meet(self, other: "Transfer", must: bool) -> "Transfer":
        if must:
            return Transfer(self.gen & other.gen, (self.kill & ~self.gen) | (other.kill & ~other.gen))
        return Transfer(self.gen | other.gen, self.kill & other.kill)

    def closure(self, must: bool) -> "Transfer":
        """The meet over any number of rounds. Applying such a function twice adds nothing."""
        return IDENTITY.meet(self, must)


IDENTITY = Transfer(0, 0)


class Summary(NamedTuple):
    region: Region
    entering: dict[Region, Transfer]  # from the region's entry to that of each part
    leaving: dict[int, Transfer]  # from the region's entry to the end of each exit block


class RegionSolution(Solution[int]):
    """A backward analysis runs on the reversed graph."""

    def __init__(self, analysis: BitAnalysis) -> None:
        self._equations = equations = Equations(analysis)
        super().__init__(analysis, equations.met, equations.transferred)
        self._bits = analysis
        self._edges, self.original = made_reducible(self._connected(), equations.root)
        self._tree = DominatorTree(self._edges, equations.root)
        self.summaries: dict[Region, Summary] = {}
        self.region_ins: dict[Region, int] = {}
        regions = regions_of(self._tree, sorted(self._tree.idom.keys() - {equations.root}))
        if regions:
            self._outermost = regions[-1]
            for region in regions:
                self.summaries[region] = self._summarize(region)
            self._propagate()

    def _connected(self) -> list[list[int]]:
        """The edges that facts flow along. The root also leads to what it would not reach, bringing nothing."""
        equations = self._equations
        edges: list[list[int]] = [[] for _ in equations.sources]
        for block in range(equations.graph.count):
            for source in equations.sources[block]:
                edges[source].append(block)
        reached = set(DepthFirst(edges, equations.root).order)
        for block in equations.order:
            if block not in reached:
                edges[equations.root].append(block)
                reached.update(DepthFirst(edges, block).order)
        return edges

    def _across(self, source: int, node: int) -> Transfer:
        """The transfer function of an edge, read off from what it does to no facts and to all."""
        equations, everything = self._equations, (1 << self._bits.size) - 1
        source, node = self.original[source], self.original[node]
        if source not in equations.sources[node]:
            return Transfer(equations.top, everything)
        return Transfer(equations.arriving(source, node, 0), everything & ~equations.arriving(source, node, everything))

    def _meet(self, functions: list[Transfer]) -> Transfer:
        return reduce(lambda a, b: a.meet(b, self._bits.must), functions)

    def _summarize(self, region: Region) -> Summary:
        """Bottom-up."""
        if region.kind == "leaf":
            block = self.flow.graph.ranges[self.original[region.header]]
            return Summary(region, {}, {region.header: Transfer(*self._bits.table_entry(block))})
        entering: dict[Region, Transfer] = {}
        leaving: dict[int, Transfer] = {}
        for part in region.parts:
            inner, sources = self.summaries[part].leaving, self._tree.predecessors[part.header]
            if region.kind == "loop":
                rounds = [inner[at].then(self._across(at, part.header)) for at in sources if at in region.blocks]
                entering[part] = self._meet(rounds).closure(self._bits.must)
            elif part is region.parts[0] and region is not self._outermost:
                entering[part] = IDENTITY
            else:  # the outermost region is entered from the root, perhaps at several parts
                ways = [
                    leaving.get(at, IDENTITY).then(self._across(at, part.header))
                    for at in sources
                    if at not in part.blocks
                ]
                entering[part] = self._meet(ways)
            leaving |= {block: entering[part].then(function) for block, function in inner.items()}
        return Summary(region, entering, {block: leaving[block] for block in leaving if self._leaves(block, region)})

    def _leaves(self, block: int, region: Region) -> bool:
        """Whether it is an exit block. An edge back to a body's header is not part of the body."""
        successors = self._edges[block]
        back = region.header if region.kind == "body" else None
        return not successors or any(at not in region.blocks or at == back for at in successors)

    def _propagate(self) -> None:
        """Top-down."""
        equations, root, top = self._equations, self._tree.root, self._outermost
        boundary = equations.transferred[root]
        self.region_ins[top] = boundary if top.kind == "body" else self._across(root, top.header).apply(boundary)
        for region, summary in reversed(self.summaries.items()):
            value = self.region_ins[region]
            self.region_ins |= {part: function.apply(value) for part, function in summary.entering.items()}
            if region.kind == "leaf":  # a block that was split has the meet of its copies
                block = self.original[region.header]
                equations.met[block] = self._bits.meet(equations.met[block], value)
                equations.transferred[block] = equations.through(block, equations.met[block])
