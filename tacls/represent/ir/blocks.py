"""Basic blocks and the edges between them."""

from collections.abc import Hashable
from itertools import pairwise, takewhile

from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.represent.ir.expressions import Expr, is_hidden
from tacls.represent.ir.instructions import EXITS, JUMPS, Instr, Kind
from tacls.represent.ir.program import Function
from tacls.support.caching import lazy

_ENDS_BLOCK = JUMPS | EXITS


class Blocks:
    """Blocks are numbered in text order. `entry` and `exit` are two more nodes, which hold no code."""

    def __init__(self, function: Function, starts: list[int] | None = None) -> None:
        self.function = function
        instrs = function.instrs
        starts = _leaders(function) if starts is None else starts
        self.ranges = [range(start, stop) for start, stop in pairwise([*starts, len(instrs)])]
        self.count = len(self.ranges)
        self.entry, self.exit = self.count, self.count + 1
        self.block_of = [block for block, indexes in enumerate(self.ranges) for _ in indexes]
        self.successors = [self._successors(block) for block in range(self.count)]
        self.successors += [[0 if instrs else self.exit], []]
        if isinstance(function, DrawnFunction) and function.first_labels:
            self.successors[self.entry] = [self.destination(0, label) for label in function.first_labels]
        self.not_names: set[int] = set()  # labels that do not name their block
        self.original: Blocks | None = None  # the blocks that φ-functions refer to, where they are not these
        self._phi_inputs: dict[tuple[int, int], list[tuple[int, Expr]]] = {}

    def _successors(self, block: int) -> list[int]:
        last = self.function.instrs[self.ranges[block].stop - 1]
        if last.kind in JUMPS:
            return list(dict.fromkeys([self.destination(block, target) for target in last.targets]))
        return [self.exit if last.kind in EXITS else self.destination(block, None)]

    def destination(self, block: int, target: str | None) -> int:
        """Where a block's jump to `target` goes. None falls through; an undefined label leaves."""
        if target is None:
            return block + 1 if block + 1 < self.count else self.exit
        index = self.function.labels.get(target)
        return self.exit if index is None else self.block_of[index]

    @lazy
    def predecessors(self) -> list[list[int]]:
        """In text order, which is also the order of a φ-function's arguments."""
        found: list[list[int]] = [[] for _ in self.successors]
        for block in (self.entry, *range(self.count)):
            for successor in self.successors[block]:
                found[successor].append(block)
        return found

    @lazy
    def names(self) -> list[str]:
        """A block's first label, or else the first of B1, B2, … that is free."""
        instrs, names, number = self.function.instrs, [], 0
        for indexes in self.ranges:
            leading = takewhile(lambda index: instrs[index].kind is Kind.LABEL, indexes)
            labels = (instrs[index] for index in leading if index not in self.not_names)
            name = next((label.name for label in labels if _has_a_name(label)), None)
            if name is None or self.function.labels[name] not in indexes:
                number += 1
                while f"B{number}" in self.function.labels:
                    number += 1
                name = f"B{number}"
            names.append(name)
        return [*names, "ENTRY", "EXIT"]

    def phi_operand(self, index: int, predecessor: int) -> int | None:
        """Which argument the φ-function at `index` takes when control comes from `predecessor`."""
        if (original := self.original) is not None:
            is_entry = predecessor == self.entry
            source = original.entry if is_entry else original.block_of[self.ranges[predecessor][-1]]
            return original.phi_operand(index, source)
        phi = self.function.instrs[index]
        for position, target in enumerate(phi.targets):
            labelled = target in self.function.labels
            if (self.destination(0, target) == predecessor) if labelled else self.names[predecessor] == target:
                return position
        sources = self.predecessors[self.block_of[index]]
        if phi.targets or predecessor not in sources[: len(phi.args)]:
            return None
        return sources.index(predecessor)

    def phi_inputs(self, source: int, target: int) -> list[tuple[int, Expr]]:
        """Each φ-function of `target`, with the operand that it takes on the edge from `source`."""
        if (source, target) not in self._phi_inputs:
            found, labels, position = [], None, None
            for index in self.phis.get(target, ()):
                phi = self.function.instrs[index]
                if phi.targets != labels or not labels:  # those of one block mostly list the same
                    labels, position = phi.targets, self.phi_operand(index, source)
                if position is not None:
                    found.append((index, phi.args[position]))
            self._phi_inputs[source, target] = found
        return self._phi_inputs[source, target]

    def phi_choices(self) -> list[list[int | None]]:
        """For each φ-function, which argument it takes from each predecessor."""
        indexes = ((index, block) for block, phis in self.phis.items() for index in phis)
        return [[self.phi_operand(index, source) for source in self.predecessors[block]] for index, block in indexes]

    @lazy
    def phis(self) -> dict[int, list[int]]:
        """The φ-functions of each block that has any."""
        found: dict[int, list[int]] = {}
        if Kind.PHI in self.function.kinds:
            for index in self.function.indexes(Kind.PHI):
                found.setdefault(self.block_of[index], []).append(index)
        return found


def phi_sources(function: Function) -> set[Hashable]:
    """Which argument each φ-function takes from where. Emptying a block can change the order of predecessors."""
    blocks, places, label, distance = Blocks(function), [], "", 0
    for indexes in blocks.ranges:  # a block is known by the last label above it
        first = function.instrs[indexes.start]
        label, distance = (first.name, 0) if first.kind is Kind.LABEL else (label, distance + 1)
        places.append((label, distance))
    places.append(("", 0))  # the entry
    return {
        (
            function.instrs[index].dest,
            *((places[at], blocks.phi_operand(index, at)) for at in blocks.predecessors[block]),
        )
        for block, indexes in blocks.phis.items()
        for index in indexes
    }


def _has_a_name(label: Instr) -> bool:
    """One that is written, or one that the language implies, as LLVM numbers a block with no label."""
    return bool(label.name_range) or (label.starts_block and not is_hidden(label.name))


def _leaders(function: Function) -> list[int]:
    starts, label, ended, labelled = [], Kind.LABEL, True, False
    for index, instr in enumerate(function.instrs):
        kind = instr.kind
        if kind is label:
            if not labelled or instr.starts_block:
                starts.append(index)
            ended, labelled = False, True
        else:
            if ended or (instr.starts_block and not labelled):
                starts.append(index)
            ended, labelled = kind in _ENDS_BLOCK or instr.starts_block, False
    return starts
