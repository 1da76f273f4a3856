"""Questions about labels and jumps that several rewrites ask."""

from collections.abc import Iterator

from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import Kind


def past_labels(flow: Flow, block: int) -> int:
    """The first block with code that control reaches from this one, or an empty one that φ-functions name."""
    graph = flow.graph
    while block < graph.count and graph.last(block).kind is Kind.LABEL and block + 1 not in graph.phis:
        block = graph.destination(block, None)
    return block


def label_uses(flow: Flow) -> dict[str | None, list[int]]:
    """The jumps that name each label. A φ-function counts too, unless it can be given another label."""
    found: dict[str | None, list[int]] = {}
    for index, instr in enumerate(flow.instrs):
        for target in instr.targets if instr.kind is not Kind.PHI or not flow.can_restructure else ():
            found.setdefault(target, []).append(index)
    return found


def gotos(flow: Flow) -> Iterator[tuple[int, int]]:
    """Each block that ends in a `goto` that may be rearranged, with the block that it goes to."""
    graph = flow.graph
    for block in graph.order if flow.can_restructure else ():
        if graph.last(block).kind is Kind.GOTO and graph.successors[block][0] < graph.count:
            yield block, graph.successors[block][0]
