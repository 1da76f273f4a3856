"""Which variables may still be unassigned, along the edges that a run can take.

    Direction   forward          Two bits a variable: it may be unassigned; it may be assigned.
    Meet        ∪
    OUT[ENTRY]  all but the inputs are unassigned

A read counts as assigning: a run that gets past it had a value, and one mistake gets one warning.
The copy of a struct is no such read, since its members need not have values.
"""

from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.framework.analysis import BitAnalysis
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import Mentions, Slots
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import variables
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.storage import as_is
from tacls.support.caching import lazy

_UNUSUAL = frozenset({Kind.DECLARE, Kind.UNREAD, Kind.OPAQUE})


def _copies_as_is(instr: Instr) -> bool:
    return bool(instr.operations) and as_is(instr.args[-1]) is not instr.args[-1]


def _used_by(instr: Instr) -> Sequence[str]:
    """The variables that must have a value."""
    if _copies_as_is(instr) and isinstance(as_is(instr.args[-1]), str):
        return [name for address in instr.args[:-1] for name in variables(address)]
    return instr.reads


class Unassigned(BitAnalysis):
    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self.slots = flow.get(Slots)
        self.width = len(self.slots.bit)
        self.size = 2 * self.width
        self._certainties = flow.get(Certainties)
        self._all_edges_taken = all(self._certainties.reached) and not self._certainties.outcomes
        function, effects = flow.function, flow.get(Effects)
        given = {*function.params, *function.inputs, *function.globals, *effects.shared, *effects.storage.outside}
        untracked = set(effects.shared)
        if flow.notation.single_assignment:  # the reader has checked that a value is defined before its uses
            untracked |= self.slots.bit.keys() - function.in_memory
        self._tracked = self.slots.crossing & ~self.slots.mask(untracked)
        self._given = self.slots.mask(given | untracked)
        self._unusual = {index for kind in _UNUSUAL & function.kinds for index in function.indexes(kind)}
        self.as_is = [
            at for at, instr in enumerate(self.instrs if flow.semantics.typed_memory else ()) if _copies_as_is(instr)
        ]
        self._reads = self.slots.reads.copy()
        for index in self.as_is:
            self._reads[index] = self.slots.mask(set(_used_by(self.instrs[index])))

    def boundary(self) -> int:
        return (self.slots.crossing & ~self._given) | self._given << self.width

    def gen_kill(self, index: int) -> tuple[int, int]:
        dest, kind = self.slots.dests[index] & self._tracked, self.instrs[index].kind
        if kind is Kind.DECLARE:
            return dest, dest << self.width
        if kind is Kind.UNREAD or kind is Kind.OPAQUE:  # it may assign anything
            return dest << self.width, self.slots.crossing
        return dest << self.width, dest | self._reads[index] & self._tracked

    def _composed(self, indexes: range) -> tuple[int, int]:
        """Where nothing takes a value away, the order of the instructions does not matter."""
        if not self._unusual.isdisjoint(indexes):
            return super()._composed(indexes)
        dests = reduce(or_, self.slots.dests[indexes.start : indexes.stop], 0) & self._tracked
        reads = reduce(or_, self._reads[indexes.start : indexes.stop], 0) & self._tracked
        return dests << self.width, dests | reads

    def edge(self, source: int, target: int, value: int) -> int:
        return value if self._all_edges_taken or self._certainties.is_taken(source, target) else 0


class EarlyRead(NamedTuple):
    """A read of a variable that may have no value."""

    at: int
    name: str
    certain: bool


class Initialization:
    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self.early_reads: list[EarlyRead] = []
        declarations = flow.function.indexes(Kind.DECLARE) if Kind.DECLARE in flow.function.kinds else []
        if flow.notation.single_assignment and not declarations:
            return
        analysis = flow.get(Unassigned)
        ins = solution(flow, Unassigned).ins
        slots, certainties = analysis.slots, flow.get(Certainties)
        declaring = {flow.graph.ranges[flow.graph.block_of[index]] for index in declarations}
        for indexes, value, reached in zip(flow.graph.ranges, ins, certainties.reached, strict=False):
            if not reached or not (value & analysis.summary(indexes)[1] & slots.crossing or indexes in declaring):
                continue
            local: set[str | None] = set()  # declared in this block, read in no other, and not yet assigned
            for index in indexes:
                instr = flow.instrs[index]
                if local or value & slots.reads[index] & slots.crossing:
                    for name in _used_by(instr) if instr.kind not in (Kind.PHI, Kind.OPAQUE) else ():
                        bit = slots.bit.get(name, 0)
                        if value & bit or name in local:
                            self.early_reads.append(EarlyRead(index, name, not value & bit << analysis.width))
                    local.difference_update((*_used_by(instr), instr.dest))
                if instr.kind is Kind.DECLARE and instr.dest and instr.dest not in slots.bit:
                    local.add(instr.dest)
                value = analysis.transfer(index, value)

    @lazy
    def maybe_unassigned(self) -> set[str]:
        """The variables that a read may fault on, somewhere."""
        flow = self._flow
        passed_on = _passed_on(flow) if flow.graph.phis and not flow.notation.single_assignment else ()
        copied = (
            filter(None, (flow.instrs[at].dest for at in flow.get(Unassigned).as_is))
            if flow.semantics.typed_memory
            else ()
        )
        return {read.name for read in self.early_reads}.union(flow.get(Effects).storage.addressed, passed_on, copied)


def _passed_on(flow: Flow) -> set[str]:
    """A φ-function does not fault on an operand that has no value. Its result then has none, nor has a copy of that."""
    graph, instrs, readers = flow.graph, flow.instrs, dict(flow.get(Mentions).reads)
    unassigned, bit = solution(flow, Unassigned).outs, flow.get(Slots).bit
    found = flow.function.indexes(Kind.UNDEF)
    for block, phis in graph.phis.items():
        for source in filter(graph.is_reachable, graph.predecessors[block]):
            operands = dict(graph.phi_inputs(source, block))
            found += [at for at in phis if at not in operands or unassigned[source] & bit.get(str(operands[at]), 0)]
    for index in found:
        found += [
            at for at in readers.pop(instrs[index].dest or "", ()) if instrs[at].kind is Kind.PHI or instrs[at].is_copy
        ]
    return {instrs[index].dest or "" for index in found}
