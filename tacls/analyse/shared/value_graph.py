"""A function's values in SSA form: a node for each constant, operation, join and unknown result."""

from collections.abc import Hashable
from enum import Enum, auto
from typing import NamedTuple

from tacls.analyse.shared.dominator_walk import DominatorWalk
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Expr, Op
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import Operator
from tacls.represent.ir.storage import as_is


class Origin(Enum):
    """Where a value comes from, if no operator makes it."""

    LEAF = auto()
    UNKNOWN = auto()
    PHI = auto()
    STORE = auto()


LEAF, UNKNOWN, PHI, STORE = Origin


class Node(NamedTuple):
    op: Operator | Origin  # a load's last operand is the state of its memory
    args: tuple[int, ...]  # a store's are its address and the value
    block: int
    label: Hashable = None  # a leaf's constant or address, or the type that a store writes


class ValueGraph(DominatorWalk[int]):
    """Nodes come after their operands, except that a φ comes before what a loop feeds back to it."""

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self._effects = flow.get(Effects)
        self._members = set(self._effects.members.values())  # they say nothing once a pointer has changed
        self.nodes: list[Node] = []
        self.at_entry: dict[str, int] = {}
        self.joined: dict[int, dict[str, int]] = {}  # by block: the φ of each variable
        self.written: dict[int, dict[str, int]] = {}  # by instruction
        self.operands: dict[int, dict[Expr, int]] = {}  # by instruction: each part of its operands
        self._index = 0  # of the instruction in hand
        self._shared: dict[Hashable, int] = {}
        self._build(self._phi_places())

    def _phi_places(self) -> dict[int, list[str]]:
        """Not pruned by liveness: a dead variable can still be reused for the value that it holds."""
        flow, tree = self._flow, self._flow.get(dominator_tree)
        writers: dict[str, set[int]] = {}
        exposed = {*flow.function.params, *flow.function.inputs}
        for block in flow.graph.order:
            for index in flow.graph.ranges[block]:
                instr = flow.instrs[index]
                exposed.update(
                    name for name in instr.reads if instr.kind is Kind.PHI or block not in writers.get(name, ())
                )
                for name in self._effects.writes(index):
                    writers.setdefault(name, set()).add(block)
        places: dict[int, list[str]] = {}
        for name, blocks in sorted(writers.items()):
            if name not in self._members and (len(blocks) > 1 or name in exposed or name not in flow.function.names):
                for block in tree.iterated_frontier(blocks) - {flow.graph.exit}:
                    places.setdefault(block, []).append(name)
        return places

    def _add(self, op: Operator | Origin, args: tuple[int, ...], block: int, label: Hashable = None) -> int:
        self.nodes.append(Node(op, args, block, label))
        return len(self.nodes) - 1

    def _build(self, places: dict[int, list[str]]) -> None:
        graph, tree = self._flow.graph, self._flow.get(dominator_tree)
        incoming: dict[tuple[int, int | str], dict[int, int]] = {}  # by (block, variable or φ instruction)
        phis: dict[tuple[int, int | str], int] = {}
        for block, indexes in self.blocks():
            for key in (*places.get(block, ()), *graph.phis.get(block, ())):
                phis[block, key] = self._add(PHI, (), block)
            self.joined[block] = {name: phis[block, name] for name in places.get(block, ())}
            self._write(self.joined[block])
            for index in indexes:
                self._instruction(index, block, phis.get((block, index)))
                self._write(self.written[index])
            for target in graph.successors[block]:
                for name in places.get(target, ()):
                    incoming.setdefault((target, name), {})[block] = self._node(name, block, {})
                for index in graph.phis.get(target, ()):
                    at = graph.phi_operand(index, block)
                    value = (
                        self._add(UNKNOWN, (), block)
                        if at is None
                        else self._node(self._flow.instrs[index].args[at], block, {})
                    )
                    incoming.setdefault((target, index), {})[block] = value
        for (block, key), node in phis.items():
            self.nodes[node] = Node(
                PHI, tuple(incoming[block, key][source] for source in tree.predecessors[block]), block
            )

    def _write(self, values: dict[str, int]) -> None:
        for name, node in values.items():
            self.assign(name, node)

    def _instruction(self, index: int, block: int, phi: int | None) -> None:
        instr = self._flow.instrs[index]
        parts = self.operands[index] = {}
        self._index = index
        args = () if phi is not None else tuple([self._node(arg, block, parts) for arg in instr.args])
        written = self.written[index] = {}
        for name in sorted(self._effects.may_write.get(index, frozenset()) - self._members):
            is_memory = instr.kind is Kind.STORE and name not in self._effects.shared
            written[name] = self._add(STORE, args, block, instr.stores) if is_memory else self._add(UNKNOWN, (), block)
        if instr.dest:
            written[instr.dest] = (
                args[0] if instr.kind is Kind.ASSIGN else self._add(UNKNOWN, (), block) if phi is None else phi
            )

    def _identity(self, leaf: Expr) -> Hashable:
        """Two blocks may each declare an x, and then `&x` is not one address."""
        lives = self._flow.function.lifetimes().get(leaf.name, ()) if isinstance(leaf, Address) else ()
        return (leaf, *(life for life in lives if self._index in life)) if len(lives) > 1 else leaf

    def _node(self, expr: Expr, block: int, parts: dict[Expr, int]) -> int:
        entry = self._flow.graph.entry
        if isinstance(expr, str):
            node = self.held.get(expr)
            if node is None:
                if expr not in self.at_entry:
                    self.at_entry[expr] = self._add(UNKNOWN, (), entry)
                node = self.at_entry[expr]
        elif (copied := as_is(expr)) is not expr:
            node = self._node(copied, block, parts)
        else:
            args: tuple[int, ...] = ()
            if isinstance(expr, Op):
                memory = [self._effects.memory_of(expr)] if expr.op.loads else []
                args = tuple([self._node(arg, block, parts) for arg in (*expr.args, *memory)])
            key = (expr.op, args) if isinstance(expr, Op) else self._identity(expr)
            node = self._shared.get(key)
            if node is None:
                node = self._shared[key] = (
                    self._add(expr.op, args, block) if isinstance(expr, Op) else self._add(LEAF, (), entry, expr)
                )
        parts[expr] = node
        return node
