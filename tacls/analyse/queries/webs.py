"""Webs: the assignments and reads of one variable that are tied together, and can be renamed as one."""

from bisect import bisect_left

from tacls.analyse.analyses.live_variables import Kept
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.reachability import reachable
from tacls.analyse.shared.variables import Mentions, Slots
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.instructions import Kind
from tacls.support.caching import Memo


class Web:
    def __init__(self, name: str) -> None:
        self.name = name
        self.definitions: list[int] = []
        self.uses: list[int] = []
        self.entered: list[int] = []  # the blocks at whose start it is live, or is read by a φ-function
        self.from_entry = False
        self.to_exit = False

    @property
    def is_internal(self) -> bool:
        """Whether its value neither comes from outside the function nor is wanted there."""
        return not (self.from_entry or self.to_exit)


class Webs:
    """A web's members are assignments, by index, and the starts of blocks, by `~block`."""

    def __init__(self, flow: Flow) -> None:
        self._flow, self._graph = flow, flow.graph
        self._mentions = flow.get(Mentions)
        self._liveness, self._position = solution(flow, Kept), flow.get(Kept).position
        self._by_member: Memo[str, dict[int, Web]] = Memo(self._webs_of)
        effects = flow.get(Effects)
        self._fixed = {*effects.shared, *effects.storage.outside}
        for instr in flow.instrs:
            converts = instr.kind is Kind.DECLARE and flow.semantics.mixed
            if converts or (instr.dest and not instr.dest_range):
                self._fixed.add(instr.name if converts else instr.dest or "")
            elif instr.is_copy and is_hidden(instr.reads[0]):  # Bril's `get` finds its value by name
                self._fixed.add(instr.dest or "")

    def is_plain(self, name: str) -> bool:
        """Whether it is only a place for values, so that another variable can stand in for it."""
        return name not in self._fixed and not is_hidden(name)

    def defined_at(self, index: int) -> Web:
        return self._by_member[self._flow.instrs[index].dest or ""][index]

    def read_at(self, name: str, index: int) -> Web:
        return self._by_member[name][self._source(name, self._graph.block_of[index], index)]

    def is_live_before(self, name: str, index: int) -> bool:
        return bool(self._liveness.before(index) >> self._position[name] & 1)

    def is_live_after(self, name: str, index: int) -> bool:
        return bool(self._liveness.after(index) >> self._position[name] & 1)

    def is_live_entering(self, name: str, block: int) -> bool:
        return bool(self._liveness.ins[block] >> self._position[name] & 1)

    def holds_before(self, web: Web, index: int) -> bool:
        return self.is_live_before(web.name, index) and self.read_at(web.name, index) is web

    def holds_across(self, web: Web, index: int) -> bool:
        """Whether the web's value must survive an instruction that assigns some other variable."""
        return self.is_live_after(web.name, index) and self.read_at(web.name, index) is web

    def extent(self, web: Web) -> set[int]:
        """The instructions where it is live, and perhaps more."""
        if not web.entered and not web.to_exit:
            return set(range(web.definitions[0], max(web.uses, default=web.definitions[0]) + 1))
        blocks = {*web.entered, *(self._graph.block_of[index] for index in web.definitions)}
        return {index for block in blocks for index in self._graph.ranges[block]}

    def _source(self, name: str, block: int, stop: int) -> int:
        """The member that gives the variable its value at `stop`."""
        assignments = self._mentions.assignments[name]
        position = bisect_left(assignments, stop) - 1
        in_block = position >= 0 and assignments[position] >= self._graph.ranges[block].start
        return assignments[position] if in_block else ~block

    def _webs_of(self, name: str) -> dict[int, Web]:
        graph, bit = self._graph, 1 << self._position[name]
        crosses = name in self._flow.get(Slots).bit
        entered = [block for block in range(graph.count if crosses else 0) if self._liveness.ins[block] & bit]
        members = [*self._mentions.assignments[name], *(~block for block in entered)]
        ties: dict[int, list[int]] = {member: [] for member in members}
        for block in entered:
            for source in self._ends(name, block):
                ties[source].append(~block)
                ties[~block].append(source)
        webs: dict[int, Web] = {}
        for first in members:
            if first not in webs:
                webs |= dict.fromkeys(reachable([first], ties.get), Web(name))
            web = webs[first]
            (web.definitions if first >= 0 else web.entered).append(first if first >= 0 else ~first)
        for index in self._mentions.reads[name]:
            block = graph.block_of[index]
            if self._flow.instrs[index].kind is not Kind.PHI:
                webs[self._source(name, block, index)].uses.append(index)
                continue
            for web in {webs[source] for source in self._ends(name, block) if source in webs}:
                web.uses.append(index)
                web.entered.append(block)
        if ~0 in webs:
            webs[~0].from_entry = True
        for source in self._ends(name, graph.exit) if self._liveness.ins[graph.exit] & bit else ():
            webs[source].to_exit = True
        return webs

    def _ends(self, name: str, block: int) -> list[int]:
        sources = (source for source in self._graph.predecessors[block] if source < self._graph.count)
        return [self._source(name, source, self._graph.ranges[source].stop) for source in sources]
