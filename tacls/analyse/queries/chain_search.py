"""The reads of one assignment, or the assignments of one read, found by searching the graph from there.

The analyses of definition-use and use-definition chains give these for every statement at once, which costs more.
"""

from bisect import bisect_left
from typing import NamedTuple

from tacls.analyse.analyses.live_variables import phi_reads
from tacls.analyse.analyses.sure_targets import ByName
from tacls.analyse.shared.variables import Mentions, within
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.search import first_events
from tacls.represent.ir.expressions import variables
from tacls.represent.ir.instructions import Kind


class Fate(NamedTuple):
    """What becomes of an assigned value, nearest first."""

    reads: list[int]
    overwrites: list[int]


def fate_of(flow: Flow, index: int, enough: int | None = None) -> Fate:
    """The search stops early once it has found `enough` reads."""
    graph, mentions, name = flow.graph, flow.get(Mentions), flow.instrs[index].dest or ""
    assignments, reads, phis = flow.get(ByName).assignments(name), mentions.reads[name], graph.phis
    if phis:  # a φ-function reads on an edge
        reads = [at for at in reads if flow.instrs[at].kind is not Kind.PHI]
    fate, first = Fate([], []), graph.block_of[index]
    pending, seen = [(first, index + 1)], {graph.exit}
    for block, start in pending:
        stop, following = graph.ranges[block].stop, bisect_left(assignments, start)
        overwritten = following < len(assignments) and assignments[following] < stop
        position, stop = bisect_left(reads, start), assignments[following] + 1 if overwritten else stop
        if position < len(reads) and reads[position] < stop:
            fate.reads.extend(within(reads, start, stop))
            if enough and len(fate.reads) >= enough:
                break
        if overwritten:
            fate.overwrites.append(stop - 1)
            continue
        for target in graph.successors[block]:
            if phis and name in phi_reads(flow, block, target):
                fate.reads.extend(at for at in phis[target] if name in flow.instrs[at].reads)
            if target not in seen:
                seen.add(target)
                pending.append((target, graph.ranges[target].start))
    return fate


def definitions_of(flow: Flow, index: int, name: str) -> list[int | None]:
    """The assignments that reach a read, nearest first. None stands for the function's entry."""
    graph, assignments = flow.graph, flow.get(ByName).assignments(name)
    instr, block = flow.instrs[index], graph.block_of[index]
    if instr.kind is not Kind.PHI or name not in instr.reads:
        return [hit.event for hit in first_events(graph, index, assignments, forward=False)]

    def brings_it(source: int, target: int) -> bool:
        position = graph.phi_operand(index, source) if target == block else None
        return target != block or (position is not None and name in variables(instr.args[position]))

    start = graph.ranges[block].start
    return [hit.event for hit in first_events(graph, start, assignments, False, passable=brings_it)]
