"""The flow that tables and graphs show: a function under its course's conventions.

Findings and rewrites keep the plain flow, in which every label starts a block.
"""

from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statement_labels import StatementLabels
from tacls.represent.control_flow.statements import statement_starts
from tacls.represent.ir.conventions import NONE_CHOSEN, Conventions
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

    def starts_one(block: int) -> bool:
        has_block_label = rule != "leaders" and not labels.labels.issuperset(labels.labels_of(block))
        return has_block_label or labels.is_leader(block)

    return [graph.ranges[block].start for block in range(graph.count) if starts_one(block)]


def _never_changed(flow: Flow, names: tuple[str, ...]) -> tuple[str, ...]:
    if not names:
        return ()
    changed = {instr.dest for instr in flow.instrs} | Storage(flow.function).addressed
    return tuple(name for name in names if name not in changed)
