"""One block's DAG as it is shown: numbered nodes, a drawing in text, the steps in words, and the new code."""

from collections.abc import Iterator

from tacls.analyse.dags.building import Dag
from tacls.analyse.dags.nodes import Node, Role, Visit
from tacls.analyse.dags.regeneration import Regeneration
from tacls.present.reports.dag_text import DagText
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import is_hidden
from tacls.support.words import listed

_DEEPEST = 12  # levels of one drawing; what lies deeper is drawn below it
_BLANK = "\u00a0" * 3  # Markdown and LaTeX would drop plain spaces


def visible(names: list[str]) -> list[str]:
    return [name for name in names if not is_hidden(name)]


class BlockDag:
    def __init__(self, flow: Flow, block: int, simplify: bool, text: DagText) -> None:
        self._flow, self.block, self.name = flow, block, flow.graph.names[block]
        self.dag = dag = Dag(flow, block, simplify)
        # A leaf that is only printed or passed on is no part of the graph.
        operands = {child for node in dag.nodes for child in node.children}
        self.nodes = [node for node in dag.nodes if not node.is_leaf or node in operands or visible(node.names)]
        self.ids = {node: number for number, node in enumerate(self.nodes, 1)}
        self.labels = {node: text.label(node) for node in dag.nodes}
        self.edges = sum(len(node.children) for node in self.nodes)
        self.roots = [node for node in self.nodes if node not in operands]
        self.code = list(filter(None, map(text.statement, Regeneration(flow, dag, text.new_temporary).code)))
        self.made_by: dict[int, list[Node]] = {}
        for node in self.nodes:
            self.made_by.setdefault(node.at, []).append(node)

    def called(self, node: Node) -> str:
        return f"node {self.ids[node]} ({self._written(node)})" if node in self.ids else self.labels[node]

    def _written(self, node: Node) -> str:
        """Its operands are called by the first names that they had."""
        label = self.labels[node]
        operands = [
            self.labels[each] if each.is_leaf else next(iter(visible(each.held_by)), "…") for each in node.children
        ]
        if len(operands) == 2 and node.role is Role.OPERATION and label not in ("=[]", "load") and " " not in label:
            return f" {label} ".join(operands)
        return f"{label} {', '.join(operands)}".rstrip()

    def meaning(self, node: Node) -> str:
        if node.role is not Role.VARIABLE:
            return self._written(node)
        is_initial = self.dag.at_start.get(str(node.value)) is node
        when = "at the start of the block" if is_initial else "after it may have changed"
        return f"the value of {self.labels[node]} {when}"

    def what_happens(self, visit: Visit) -> str:
        made, instr = self.made_by.get(visit.at, []), self._flow.instrs[visit.at]
        dest = instr.dest
        parts = [f"makes {listed([self.called(node) for node in made])}"] if made else []
        if visit.node and visit.node not in made and not (visit.node.is_leaf or instr.is_copy):
            parts.append(f"finds {self.called(visit.node)} again")
        if visit.node and dest and not is_hidden(dest):
            target = self.called(visit.node) if visit.node.is_leaf or instr.is_copy else f"node {self.ids[visit.node]}"
            was_attached = visit.left in self.ids and visit.left is not visit.node and dest in visit.left.held_by
            origin = f" from {self.called(visit.left)}" if visit.left and was_attached else ""
            parts.append(f"{'moves' if origin else 'attaches'} {dest}{origin} to {target}")
        if visit.killed:
            parts.append(f"kills {listed([self.called(node) for node in visit.killed], 6)}, which it may change")
        return "; ".join(parts) or "adds no node"

    def drawing(self) -> Iterator[tuple[str, Node, bool]]:
        """Each line, with its node and whether this is the place where that node is drawn in full."""
        drawn: set[Node] = set()
        roots = self.roots[::-1]
        for root in roots:
            pending = [("", "", root)]
            while pending:
                branch, margin, node = pending.pop()
                is_deep = len(margin) >= 3 * _DEEPEST and bool(node.children) and node not in drawn
                remark = " (below)" if is_deep else " (above)" if node in drawn and node.children else ""
                yield f"{branch}{self.labels[node]}{remark}", node, not is_deep and node not in drawn
                if is_deep:
                    roots += [node] * (node not in roots)
                elif node not in drawn:
                    drawn.add(node)
                    for position, child in reversed(list(enumerate(node.children, 1))):
                        is_last = position == len(node.children)
                        pending.append(
                            (margin + ("└─ " if is_last else "├─ "), margin + (_BLANK if is_last else "│  "), child)
                        )
