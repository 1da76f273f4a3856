"""Strongly live variables: read later by something that is itself needed.

Direction  backward          Unlike liveness, this sees through chains and cycles of dead stores.
Meet       ∪
IN[EXIT]   what rewrites must keep
"""

from tacls.analyse.analyses.live_variables import phi_reads
from tacls.analyse.analyses.sure_targets import ByName
from tacls.analyse.framework.analysis import Analysis
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import Slots
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import Kind
from tacls.support.caching import Memo

ONLY_COMPUTE = frozenset({Kind.ASSIGN, Kind.PHI, Kind.UNDEF})


class StronglyLive(Analysis[int]):
    forward = False

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self._effects, self._slots = flow.get(Effects), flow.get(Slots)
        self._reads = self._slots.reads.copy()
        masks = {names: self._slots.mask(names) for names in set(self._effects.may_read.values())}
        for index, names in self._effects.may_read.items():
            self._reads[index] |= masks[names]
        self._dests = self._slots.dests.copy()
        for index, name in flow.get(ByName).stores.items():
            self._dests[index] = self._slots.bit[name]
        self._pure = [instr.kind in ONLY_COMPUTE for instr in flow.instrs]
        self._read_on: Memo[tuple[int, int], int] = Memo(lambda edge: self._slots.mask(phi_reads(flow, *edge)))

    def boundary(self) -> int:
        return self._slots.mask(self._effects.kept_at_exit)

    def initial(self) -> int:
        return 0

    def meet(self, a: int, b: int) -> int:
        return a | b

    def transfer(self, index: int, value: int) -> int:
        return self.transfer_all(range(index, index + 1), value)

    def transfer_all(self, indexes: range, value: int, unneeded: list[int] | None = None) -> int:
        dests, reads, pure = self._dests, self._reads, self._pure
        for index in reversed(indexes):
            dest = dests[index]
            if value & dest:
                value = value ^ dest | reads[index]
                continue
            if not pure[index]:
                value |= reads[index]
            if dest and unneeded is not None:
                unneeded.append(index)
        return value

    def edge(self, source: int, target: int, value: int) -> int:
        return value | self._read_on[source, target] if target in self.flow.graph.phis else value

    def facts(self, value: int) -> list[str]:
        return [name for name, bit in self._slots.bit.items() if value & bit]


def dead_stores(flow: Flow) -> dict[int, None]:
    """In order: the assignments, calls included, whose result nothing needs."""
    if flow.notation.single_assignment and not (flow.function.in_memory or flow.has_unknown_effects):
        return _unneeded_values(flow)
    analysis, found = flow.get(StronglyLive), list[int]()
    for indexes, value in zip(flow.graph.ranges, solution(flow, StronglyLive).outs, strict=False):
        analysis.transfer_all(indexes, value, found)
    removable = ONLY_COMPUTE | {Kind.CALL} if flow.notation.call_results_optional else ONLY_COMPUTE
    return dict.fromkeys(sorted(index for index in found if flow.instrs[index].kind in removable))


def _unneeded_values(flow: Flow) -> dict[int, None]:
    """Where each name has one definition, it does not matter where it is read. Sets of thousands would be slow."""
    instrs = flow.instrs
    unneeded = {instr.dest: index for index, instr in enumerate(instrs) if instr.kind in ONLY_COMPUTE}
    pending = [name for instr in instrs if instr.kind is not Kind.ASSIGN for name in instr.reads]
    for name in pending:
        if name in unneeded:
            pending += instrs[unneeded.pop(name)].reads
    return dict.fromkeys(unneeded.values())
