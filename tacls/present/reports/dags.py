"""The DAG of each block, with its counts, the steps that build it, and the code that it gives back."""

from collections.abc import Iterator
from itertools import count, zip_longest

from tacls.analyse.dags.building import Dag
from tacls.analyse.dags.nodes import Node, Role, Visit
from tacls.analyse.dags.regeneration import Regeneration
from tacls.present.diagram import Diagram, Edge, Group, Look, Step
from tacls.present.diagram import Node as DrawnNode
from tacls.present.places import Places, block_code, block_lines, block_span
from tacls.present.reports.report import Report
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.read.tac.writing.printing import HOUSE, written_alone
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import New
from tacls.represent.ir.expressions import Expr, Named, Op, is_hidden
from tacls.represent.ir.instructions import INDIRECT, Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import C_CONVERSIONS, ELEMENT, LOAD, NEG, Operator, operator
from tacls.support.caching import Memo
from tacls.support.words import listed, plural

_LABELS = {ELEMENT: "=[]", LOAD: "=*", NEG: "minus"}
_VERBS = {Kind.STORE: "store", Kind.CALL: "call", Kind.GOTO: "br", Kind.BRANCH: "br", Kind.RETURN: "ret"}
_VERBS |= {Kind.ALLOC: "alloca", Kind.HALT: "unreachable"}
_DEEPEST = 12  # levels of one drawing; what lies deeper is drawn below it
_BLANK = "\u00a0" * 3  # Markdown and LaTeX would drop plain spaces
_MOST_SUMMED_UP = 3  # blocks


class DagText:
    """Writes the nodes and the new code in the house notation."""

    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self._keeps_its_words = flow.notation.single_assignment  # TAC has no way to write its types
        self._is_source_code = not flow.notation.jumps
        taken = {*flow.function.names, *flow.function.context.globals}
        self._free_names = (name for number in count(1) if (name := f"t{number}") not in taken)
        self._stand_ins: Memo[str, str] = Memo(lambda _: self.new_temporary())  # for variables that lowering made up

    def new_temporary(self) -> str:
        return next(self._free_names)

    def label(self, node: Node) -> str:
        if self._keeps_its_words:
            return self._own_label(node)
        if node.is_leaf:
            return HOUSE.expr(self._plain(node.value))
        if node.op:
            return _LABELS.get(node.op.untyped) or written_alone(self._named(node.op))
        instr = self._flow.instrs[node.at]
        if instr.kind is Kind.STORE:
            return "[]=" if len(node.children) == 3 else "*="
        if instr.kind is Kind.BRANCH:
            return f"if {instr.operations[0].op.symbol}"
        if instr.name == INDIRECT and self._is_source_code:
            return "call"
        return f"call {instr.name}" if instr.kind is Kind.CALL else instr.kind.name.lower()

    def statement(self, new: New) -> str:
        """Empty for what has no text, such as the start of a variable's scope in toy."""
        original = None if new.copy_of is None else self._flow.instrs[new.copy_of]
        if original and new.kind is Kind.UNREAD:
            return "" if original.kind is Kind.DECLARE and original.dest else original.source
        if self._keeps_its_words:
            return self._in_own_words(new)
        if original and new.kind is Kind.CHOOSE and new.targets[-1] is None:  # TAC cannot write this choice
            return original.source
        dest, args = new.dest and self._name(new.dest), tuple(map(self._plain, new.args))
        if new.name == INDIRECT and self._is_source_code:
            new, args = new._replace(name=HOUSE.expr(args[0])), args[1:]
        if original and new.kind is Kind.CALL and (new.name == INDIRECT or not (args or original.count == 0)):
            pushed = "" if original.count is None else f", {original.count}"
            call = f"{INDIRECT} {HOUSE.expr(args[0])}" if args else f"call {new.name}{pushed}"
            return f"{dest} = {call}" if dest else call
        return HOUSE.statement(new._replace(dest=dest, args=args, targets=tuple(map(self._target, new.targets))))

    def _own_label(self, node: Node) -> str:
        instr = self._flow.instrs[node.at]
        if node.is_leaf:
            return self._flow.function.show(node.value)
        if node.op:
            return self._flow.function.show(Op(node.op, ()))
        return self._verb(instr.kind, instr.name)

    def _verb(self, kind: Kind, name: str) -> str:
        return f"call {name}" if kind is Kind.CALL and name != INDIRECT else _VERBS.get(kind, name)

    def _in_own_words(self, new: New) -> str:
        """With single spaces between the operands, as in the tables."""
        show, dest = self._flow.function.show, f"{self._name(new.dest)} = " if new.dest else ""
        if new.kind is Kind.ASSIGN:
            return dest + show(new.args[0])
        args = (*new.args[1:], new.args[0]) if new.kind is Kind.STORE else new.args
        return dest + " ".join([self._verb(new.kind, new.name), *map(show, args), *filter(None, new.targets)])

    def _name(self, name: str) -> str:
        return self._stand_ins[name] if is_hidden(name) else name

    def _named(self, op: Operator) -> Operator:
        """TAC has no word for most of C's conversions, so they get the type that a cast would have."""
        if op.opcode is not Opcode.CONVERT or op.untyped in C_CONVERSIONS.values() or not self._is_source_code:
            return op
        cast = self._flow.function.show(Op(operator(op.opcode, op.type, op.gives), ("x",)))
        return operator(op.opcode, op.type, op.gives, symbol=cast[1 : cast.rindex(")")])

    def _plain(self, expr: Expr) -> Expr:
        if isinstance(expr, Op):
            return Op(self._named(expr.op).untyped, tuple(map(self._plain, expr.args)))
        return self._name(expr) if isinstance(expr, str) else expr.name if isinstance(expr, Named) else expr

    def _target(self, label: str | None) -> str | None:
        if label is not None and is_hidden(label):
            return self._flow.graph.names[self._flow.graph.destination(0, label)]
        return f"({label})" if label and label.isdigit() else label


def _visible(names: list[str]) -> list[str]:
    return [name for name in names if not is_hidden(name)]


class BlockDag:
    """One block's DAG as it is shown: numbered nodes, a drawing in text, the steps in words, and the new code."""

    def __init__(self, flow: Flow, block: int, simplify: bool, text: DagText) -> None:
        self._flow, self.block, self.name = flow, block, flow.graph.names[block]
        self.dag = dag = Dag(flow, block, simplify)
        # A leaf that is only printed or passed on is no part of the graph.
        operands = {child for node in dag.nodes for child in node.children}
        self.nodes = [node for node in dag.nodes if not node.is_leaf or node in operands or _visible(node.names)]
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
            self.labels[each] if each.is_leaf else next(iter(_visible(each.held_by)), "…") for each in node.children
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
                        fork, rail = ("└─ ", _BLANK) if is_last else ("├─ ", "│  ")
                        pending.append((margin + fork, margin + rail, child))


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
                    "names": _visible(node.names),
                }
                for node, number in each.ids.items()
            ],
            "node_count": len(each.nodes),
            "edge_count": each.edges,
            "steps": [
                {"line": self.places.line(visit.at), "reason": each.what_happens(visit)} for visit in each.dag.visits
            ],
            "live_out": _visible(each.dag.live_out),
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
            [str(each.ids[node]), Cell([line]), Cell(names) if is_full and (names := _visible(node.names)) else ""]
            for line, node, is_full in each.drawing()
        ]
        steps: list[Row] = [
            [self.places.short(visit.at), Cell([self.flow.instrs[visit.at].source]), each.what_happens(visit)]
            for visit in each.dag.visits
            if self.flow.instrs[visit.at].source
        ]
        pairs = zip_longest(block_code(self.flow, each.block), each.code)
        code: list[Row] = [[Cell([text]) if text else "" for text in pair] for pair in pairs]
        live = _visible(each.dag.live_out)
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
            shape = "box" if node.role is Role.EFFECT else "round"
            label = each.labels[node] + "₀" * is_old_value
            diagram.nodes.append(DrawnNode(label, why, unit.span(node.at), _look(node.names), shape, group))
            for position, child in enumerate(node.children, 1):
                diagram.edges.append(Edge(ids[node], ids[child], f"operand {position} of node {each.ids[node]}"))
        attached: dict[str, Node] = {}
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
    return Look(", ".join(_visible(names)))


def _counts(each: BlockDag) -> str:
    leaves = sum(node.is_leaf for node in each.nodes)
    counted = f"{leaves} {'leaf' if leaves == 1 else 'leaves'}"
    return f"{plural(len(each.nodes), 'node')} ({counted}) and {plural(each.edges, 'edge')}"
