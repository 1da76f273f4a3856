"""Where each variable is read and assigned, and compact bit numbers for the analyses that run on every edit."""

from bisect import bisect_left

from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.storage import Storage

COMPUTING = (Kind.ASSIGN, Kind.PHI)  # their result comes from their operands alone


class Mentions:
    """Sorted instruction indexes, by variable."""

    def __init__(self, flow: Flow) -> None:
        self.assignments: dict[str, list[int]] = {name: [] for name in flow.function.names}
        self.reads: dict[str, list[int]] = {name: [] for name in flow.function.names}
        for index, instr in enumerate(flow.instrs):
            for name in instr.reads:
                self.reads[name].append(index)
            if instr.dest:
                self.assignments[instr.dest].append(index)


def crossing_variables(flow: Flow) -> set[str]:
    """Those whose value can cross the edge of a block."""
    effects, instrs = flow.get(Effects), flow.instrs
    crossing = {*effects.shared, *effects.kept_at_exit, *(flow.function.names if flow.has_unknown_effects else ())}
    crossing.update(name for indexes in flow.graph.phis.values() for index in indexes for name in instrs[index].reads)
    assigned_in: dict[str | None, int] = {}  # the block of each variable's latest assignment
    for instr, block in zip(instrs, flow.graph.block_of, strict=True):
        for name in instr.reads:
            if name not in crossing and assigned_in.get(name) != block:
                crossing.add(name)
        assigned_in[instr.dest] = block
    return crossing


class Slots:
    """A bit for each variable whose value can cross the edge of a block.

    The others reuse a few more bits, block by block, so that thousands of temporaries do not lengthen every set.
    """

    def __init__(self, flow: Flow) -> None:
        instrs, crossing = flow.instrs, flow.get(crossing_variables)
        self.bit = bit = {name: 1 << number for number, name in enumerate(sorted(crossing))}
        self.crossing = (1 << len(bit)) - 1
        self.reads: list[int] = []  # by instruction
        self.dests: list[int] = []
        for indexes in flow.graph.ranges:
            local: dict[str, int] = {}
            for instr in instrs[indexes.start : indexes.stop]:
                mask, dest = 0, instr.dest
                for name in instr.reads:
                    mask |= bit.get(name) or local[name]
                self.reads.append(mask)
                self.dests.append((bit.get(dest) or local.setdefault(dest, 1 << len(bit) + len(local))) if dest else 0)

        for phis in flow.graph.phis.values():
            for index in phis:
                self.reads[index] = 0  # its operands are read on the edges

    def mask(self, names: frozenset[str] | set[str]) -> int:
        return sum(self.bit.get(name, 0) for name in names)


def given_variables(flow: Flow) -> tuple[str, ...]:
    """Those that have a value at the entry, which comes from outside."""
    return *flow.function.params, *flow.function.inputs, *flow.function.globals, *flow.conventions.constants


def shown_variables(flow: Flow) -> list[str]:
    """Those that tables list, in alphabetical order."""
    return sorted(name for name in flow.function.names if is_shown(flow, name))


def is_shown(flow: Flow, name: str) -> bool:
    return not is_hidden(name) and name not in flow.conventions.constants


def within(indexes: list[int], start: int, stop: int) -> list[int]:
    """The part of a sorted list from `start` up to `stop`."""
    return indexes[bisect_left(indexes, start) : bisect_left(indexes, stop)]


def scalar_reads(instr: Instr, storage: Storage) -> set[str]:
    """The variables in memory that it reads by name. To index one that has a size is not to read it."""
    if storage.addressed.isdisjoint(instr.reads):
        return set()
    groups = [(instr.args, instr.kind is Kind.STORE and len(instr.args) == 3)]
    groups += [(op.args, op.op.loads and len(op.args) == 2) for op in instr.operations]
    return {
        name
        for operands, is_indexed in groups
        for position, name in enumerate(operands)
        if isinstance(name, str) and name in storage.addressed
        if not (is_indexed and position == 0 and name in storage.sizes)
    }
