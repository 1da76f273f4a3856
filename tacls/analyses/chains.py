"""Def-use and use-def chains, found by searching from one instruction when they are asked for."""

from bisect import bisect_left

from tacls.analyses.live import phi_reads
from tacls.flow.flow import Flow
from tacls.flow.search import first_events
from tacls.flow.variables import Mentions
from tacls.ir.expressions import variables
from tacls.ir.instructions import Kind


def within(indexes: list[int], start: int, stop: int) -> list[int]:
    """The part of a sorted list from `start` up to `stop`."""
    return indexes[bisect_left(indexes, start) : bisect_left(indexes, stop)]


def uses_of(flow: Flow, index: int) -> list[int]:
    """The instructions that may read what this one assigns."""
    graph, mentions, name = flow.graph, flow.get(Mentions), flow.instrs[index].dest or ""
    reads, assignments = mentions.reads[name], mentions.assignments[name]
    found: set[int] = set()
    pending, seen = [(graph.block_of[index], index + 1)], set()
    while pending:
        block, start = pending.pop()
        stop = graph.ranges[block].stop
        overwrites = within(assignments, start, stop)
        reached = within(reads, start, overwrites[0] + 1 if overwrites else stop)
        found.update(at for at in reached if flow.instrs[at].kind is not Kind.PHI)
        for target in () if overwrites else graph.successors[block]:
            if name in phi_reads(flow, block, target):
                found.update(at for at in graph.phis[target] if name in flow.instrs[at].reads)
            if target < graph.count and target not in seen:
                seen.add(target)
                pending.append((target, graph.ranges[target].start))
    return sorted(found)


def definitions_of(flow: Flow, index: int, name: str) -> list[int | None]:
    """The assignments that reach a read, nearest first. None stands for the function's entry."""
    graph, assignments = flow.graph, flow.get(Mentions).assignments.get(name, [])
    instr, block = flow.instrs[index], graph.block_of[index]
    if instr.kind is not Kind.PHI or name not in instr.reads:
        return [hit.event for hit in first_events(graph, index, assignments, forward=False)]

    def brings_it(source: int, target: int) -> bool:
        position = graph.phi_operand(index, source) if target == block else None
        return target != block or (position is not None and name in variables(instr.args[position]))

    start = graph.ranges[block].start
    return [hit.event for hit in first_events(graph, start, assignments, False, passable=brings_it)]
