"""The DAG of each block, with its counts, the steps that build it, and the code that it gives back."""

from itertools import zip_longest

from tacls.analyse.dags import nodes
from tacls.present.diagram import Diagram, Edge, Group, Look, Node, Step
from tacls.present.places import Places, block_code, block_lines, block_span
from tacls.present.reports.block_dag import BlockDag, DagText, visible
from tacls.present.reports.report import Report
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.represent.control_flow.flow import Flow
from tacls.support.words import listed, plural

_MOST_SUMMED_UP = 3  # blocks


class Dags(Report):
    title = "DAGs of blocks"
    needs_code = True

    def __init__(self, places: Places, flow: Flow, simplify: bool = False) -> None:
        super().__init__(places, flow)
        text = DagText(flow)
        self._blocks = [BlockDag(flow, block, simplify, text) for block in range(flow.graph.count)]

    def data(self) -> Data:
        return {"name": self.flow.function.name, "blocks": [self._block_data(each) for each in self._blocks]}

    def _block_data(self, each: BlockDag) -> Data:
        return {
            "name": each.name,
            "lines": block_lines(self.places.unit, self.flow, each.block),
            "nodes": [
                {
                    "id": number,
                    "label": each.labels[node],
                    "children": [each.ids[child] for child in node.children],
                    "names": visible(node.names),
                }
                for node, number in each.ids.items()
            ],
            "node_count": len(each.nodes),
            "edge_count": each.edges,
            "steps": [
                {"line": self.places.line(visit.at), "reason": each.what_happens(visit)} for visit in each.dag.visits
            ],
            "live_out": visible(each.dag.live_out),
            "code": each.code,
        }

    def tables(self) -> list[Table]:
        tables = [table for each in self._blocks if each.nodes for table in self._block_tables(each)]
        bare = [each.name for each in self._blocks if not each.nodes]
        notes = [f"These blocks compute nothing, so their DAGs are empty: {listed(bare)}."] * bool(bare)
        if not tables:
            return [Table(self.heading, ["DAG"], [], notes)]
        return [*tables[:-1], tables[-1]._replace(notes=[*tables[-1].notes, *notes])]

    def _block_tables(self, each: BlockDag) -> list[Table]:
        where = f"{each.name} in {self.flow.function.name}"
        drawing: list[Row] = [
            [str(each.ids[node]), Cell([line]), Cell(names) if is_full and (names := visible(node.names)) else ""]
            for line, node, is_full in each.drawing()
        ]
        steps: list[Row] = [
            [self.places.short(visit.at), Cell([self.flow.instrs[visit.at].source]), each.what_happens(visit)]
            for visit in each.dag.visits
            if self.flow.instrs[visit.at].source
        ]
        pairs = zip_longest(block_code(self.flow, each.block), each.code)
        code: list[Row] = [[Cell([text]) if text else "" for text in pair] for pair in pairs]
        live = visible(each.dag.live_out)
        notes = [f"The code must set {listed(live)}, which {'is' if len(live) == 1 else 'are'} live after the block."]
        return [
            Table(f"DAG of {where}", ["Node", "DAG", "Names"], drawing, [f"{_counts(each)}."]),
            Table(f"Building the DAG of {each.name}", [self.places.heading, "Statement", "Step"], steps),
            Table(f"Code for {each.name}", ["As written", "From the DAG"], code, notes if live else []),
        ]

    def diagram(self) -> Diagram:
        blocks = [each for each in self._blocks if each.nodes]
        summary = [f"{each.name}: {_counts(each)}." for each in blocks]
        if len(blocks) > _MOST_SUMMED_UP:
            summary = [f"{len(blocks)} blocks compute something. Each frame gives its counts."]
        diagram = Diagram(self.heading, summary or ["No block computes anything."])
        for each in blocks:
            self._draw(each, diagram)
        diagram.start = dict.fromkeys(range(len(diagram.nodes)), Look(state="hidden"))
        return diagram

    def _draw(self, each: BlockDag, diagram: Diagram) -> None:
        unit, group = self.places.unit, len(diagram.groups)
        ids = {node: number for number, node in enumerate(each.nodes, len(diagram.nodes))}
        counts = f"{plural(len(each.nodes), 'node')}, {plural(each.edges, 'edge')}"
        diagram.groups.append(Group(f"{each.name}: {counts}", block_span(unit, self.flow, each.block)))
        assigned = {name for node in each.dag.nodes for name in node.held_by}
        for node in each.nodes:
            is_old_value = node.value in assigned and each.dag.at_start.get(str(node.value)) is node
            why = f"Node {each.ids[node]}: {each.meaning(node)}. It is first needed at {self.places.named(node.at)}."
            shape = "box" if node.role is nodes.Role.EFFECT else "round"
            label = each.labels[node] + "₀" * is_old_value
            diagram.nodes.append(Node(label, why, unit.span(node.at), _look(node.names), shape, group))
            for position, child in enumerate(node.children, 1):
                diagram.edges.append(Edge(ids[node], ids[child], f"operand {position} of node {each.ids[node]}"))
        attached: dict[str, nodes.Node] = {}
        for visit in each.dag.visits:
            instr = self.flow.instrs[visit.at]
            changed = [
                *each.made_by.get(visit.at, ()),
                *(attached.pop(name) for name in visit.detached if name in attached),
            ]
            if instr.dest and visit.node:
                attached[instr.dest] = visit.node
                changed.append(visit.node)
            looks = {
                ids[node]: _look([name for name in attached if attached[name] is node])
                for node in changed
                if node in ids
            }
            focus = [ids[node] for node in (visit.node, *visit.killed) if node in ids]
            text = f"{instr.source or 'This'} {each.what_happens(visit)}."
            diagram.steps.append(Step(text, focus, looks, unit.span(visit.at)))


def _look(names: list[str]) -> Look:
    return Look(", ".join(visible(names)))


def _counts(each: BlockDag) -> str:
    leaves = sum(node.is_leaf for node in each.nodes)
    counted = f"{leaves} {'leaf' if leaves == 1 else 'leaves'}"
    return f"{plural(len(each.nodes), 'node')} ({counted}) and {plural(each.edges, 'edge')}"
