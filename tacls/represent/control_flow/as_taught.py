"""The flow that tables and graphs show: a function under its course's conventions.

Findings and rewrites keep the plain flow, in which every label starts a block.
"""

from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statement_labels import StatementLabels
from tacls.represent.control_flow.statements import statement_starts
from tacls.represent.ir.conventions import NONE_CHOSEN, Conventions
from tacls.represent.ir.instructions import EXITS, JUMPS, Kind
from tacls.represent.ir.storage import Storage


def as_taught(flow: Flow, conventions: Conventions) -> Flow:
    """The same flow where nothing differs, so that its analyses are shared."""
    labels = flow.get(StatementLabels)
    if conventions == NONE_CHOSEN and not labels.labels:
        return flow
    taught = flow.with_blocks(_starts(flow, conventions.blocks))
    taught.conventions = conventions._replace(constants=_never_changed(flow, conventions.constants))
    if conventions.blocks != "labels":
        taught.graph.not_names = {label for label in labels.of_definitions if not labels.is_jumped_to(label)}
    return taught


def _starts(flow: Flow, rule: str) -> list[int]:
    if rule == "statements":
        return statement_starts(flow)
    labels, graph = flow.get(StatementLabels), flow.graph
    if rule == "labels" or graph.phis:  # a φ-function may name a block that no jump does
        return [indexes.start for indexes in graph.ranges]

    def only_names(label: int) -> bool:
        is_written = flow.instrs[label].name_range is not None
        return (is_written if rule == "leaders" else label in labels.labels) and not labels.is_jumped_to(label)

    def is_leader(block: int) -> bool:
        own_labels = range(graph.ranges[block].start, graph.body(block).start)
        if block == 0 or not own_labels or graph.last(block - 1).kind in JUMPS | EXITS:
            return True
        return graph.last(block - 1).kind is Kind.UNREAD or not all(map(only_names, own_labels))

    return [graph.ranges[block].start for block in range(graph.count) if is_leader(block)]


def _never_changed(flow: Flow, names: tuple[str, ...]) -> tuple[str, ...]:
    if not names:
        return ()
    changed = {instr.dest for instr in flow.instrs} | Storage(flow.function).addressed
    return tuple(name for name in names if name not in changed)
