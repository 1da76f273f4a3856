"""Bril's speculation: a `guard` that fails jumps to its label, with every variable as it was at `speculate`.

So the label gets an edge from the `speculate` as well as from the `guard`. What may hold there then comes by one of
the two. But no single path of the graph is the one that runs, so no finding or rewrite can rest on it.
"""

from tacls.represent.ir.blocks import Blocks
from tacls.represent.ir.instructions import COMMIT, GUARD, SPECULATE, Instr, Kind
from tacls.represent.ir.program import Function, Guesses

_UNSURE = "a failed guard undoes the assignments since speculate, which its flow graph cannot show"
_MORE_THAN_A_BRANCH = Instr(Kind.UNKNOWN, name=GUARD).changed(weight=0)  # so that no proof takes a guard for one
_DEEPEST = 8  # speculations inside each other that are told apart


def add_speculation(function: Function) -> None:
    """For a function whose graph has not been asked for yet."""
    function.guesses = Guesses(unsure=_UNSURE)
    labels = _labels_by_start(function)
    instrs, lines = list[Instr](), list[int]()
    for index, (instr, line) in enumerate(zip(function.instrs, function.lines, strict=True)):
        parts = [instr]
        if index in labels:
            targets = (None, *sorted(labels[index]))
            edges = Instr(Kind.CHOOSE, targets=targets, name=SPECULATE, target_ranges=(None,) * len(targets))
            parts.append(edges.changed(weight=0))
        elif instr.name == GUARD and instr.kind is Kind.BRANCH:
            parts.insert(0, _MORE_THAN_A_BRANCH)
        instrs += parts
        lines += [line] * len(parts)
    function.instrs, function.lines = instrs, lines


def _labels_by_start(function: Function) -> dict[int, set[str]]:
    """For each `speculate`, the labels of the guards that may go back to it."""
    alone = Function(function.name, function.context)  # it caches where the labels are, and they will move
    alone.instrs = instrs = function.instrs
    blocks, found = Blocks(alone), dict[int, set[str]]()
    for start in (index for index in alone.indexes(Kind.UNKNOWN) if instrs[index].name == SPECULATE):
        # Each is an instruction, and how many later speculations are open there.
        pending, seen = [(start + 1, 0)], set[tuple[int, int]]()
        while pending:
            index, depth = state = pending.pop()
            if state in seen or index == len(instrs) or not 0 <= depth <= _DEEPEST:
                continue
            seen.add(state)
            instr, block = instrs[index], blocks.block_of[index]
            if instr.kind is Kind.BRANCH and instr.name == GUARD:
                label = instr.targets[1] or ""
                if depth == 0 and label in alone.labels:
                    found.setdefault(start, set()).add(label)
                pending += [(index + 1, depth), (alone.labels.get(label, len(instrs)), depth - 1)]
                continue
            if instr.kind is Kind.UNKNOWN:
                depth += (instr.name == SPECULATE) - (instr.name == COMMIT)
            if index + 1 in blocks.ranges[block]:
                pending.append((index + 1, depth))
            else:
                pending += [(blocks.ranges[at].start, depth) for at in blocks.successors[block] if at != blocks.exit]
    return found
