"""Global value numbering: two nodes with one number are equal wherever both have been computed.

First the optimistic iteration finds what is congruent, through loops too. Then value φ-functions find
that `φ(x1, x2) + 2` is `φ(x1 + 2, x2 + 2)`. The table shows the partitions: which variables are equal at each point,
and what else has their value.
"""

from collections.abc import Hashable

from tacls.analyse.framework.result import Facts, Result
from tacls.analyse.shared.value_graph import LEAF, PHI, STORE, ValueGraph
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import NULL, Address, Const, Expr, Named, Op, is_hidden
from tacls.represent.ir.operators import GE, GT, MIRRORED, Operator
from tacls.represent.ir.storage import is_read_back_unchanged
from tacls.represent.ir.types import CHARACTER, F64, PLAIN
from tacls.support.caching import Memo
from tacls.support.cancel import checkpoint

_TOP = -1
_MOST_PASSES = 40
_MOST_JOINS = 4  # that a value φ-function is followed through
_FLIPPED = {op.on(type): MIRRORED[op].on(type) for type in (PLAIN, F64, CHARACTER) for op in (GT, GE)}


class ValueNumbers:
    """A number is the first node that has it."""

    def __init__(self, flow: Flow) -> None:
        self.graph = flow.get(ValueGraph)
        self._nodes = self.graph.nodes
        self._tree = flow.get(dominator_tree)
        self._is_typed = flow.semantics.typed_memory
        self.of = [_TOP] * len(self._nodes)
        self._table: dict[Hashable, int] = {}
        if all(self._sweep(True) for _ in range(_MOST_PASSES)):
            self._sweep(False)
        self._home: dict[int, int] = {}
        self._phis: dict[Hashable, int] = {}
        self._find_value_phis()

    def _key(self, op: Operator, args: list[int]) -> Hashable:
        if op in _FLIPPED:
            return _FLIPPED[op], args[1], args[0]
        return (op, *(sorted(args) if op.commutes else args))

    def _just_stored(self, op: Operator, args: list[int]) -> int | None:
        """A load gives what the last store put at the same address, if that had its type."""
        memory = self._nodes[args[-1]]
        if not op.loads or memory.op != STORE or [self.of[at] for at in memory.args[:-1]] != args[:-1]:
            return None
        if self._is_typed and memory.label != op.type:
            return None
        number = self.of[memory.args[-1]]
        label = self._nodes[number].label
        if self._is_typed and isinstance(label, Const) and not is_read_back_unchanged(label, op.type):
            return None
        return None if label == NULL else number  # null pointers of all types are one leaf

    def _sweep(self, optimistic: bool) -> bool:
        """Number every node afresh, taking what loops feed back from the sweep before. True if any changed."""
        checkpoint()
        numbers, changed = self.of, False
        table = self._table = {}
        for node, (op, operands, block, _) in enumerate(self._nodes):
            args, number = [numbers[at] for at in operands], node
            if op == PHI:
                known = set(args) - {_TOP}
                if optimistic or max(operands) < node:
                    number = known.pop() if len(known) == 1 else table.setdefault((block, *args), node)
            elif isinstance(op, Operator):
                stored = self._just_stored(op, args)
                number = table.setdefault(self._key(op, args), node) if stored is None else stored
            changed |= numbers[node] != number
            numbers[node] = number
        return changed

    def _find_value_phis(self) -> None:
        numbers = self.of
        for node, (op, operands, block, _) in enumerate(self._nodes):
            args = [numbers[at] for at in operands]
            if numbers[node] != node:
                numbers[node] = numbers[numbers[node]]
            elif op == PHI:
                numbers[node] = self._phis.setdefault((block, *args), node)
            elif isinstance(op, Operator):
                checkpoint()
                same = self._table.setdefault(self._key(op, args), node)
                joined = numbers[same] if same < node else self._as_phi(op, args, _MOST_JOINS)
                numbers[node] = node if joined is None else joined

    def _home_of(self, number: int) -> int:
        """The last block on the way here whose φ-functions or unknowns the value depends on."""
        pending = [number]
        while number not in self._home:
            op, operands, block, _ = self._nodes[pending[-1]]
            args = [self.of[at] for at in operands] if isinstance(op, Operator) else []
            missing = [arg for arg in args if arg not in self._home]
            if missing:
                pending += missing
            else:
                homes = (self._home[arg] for arg in args)
                self._home[pending.pop()] = max(homes, key=self._tree.preorder, default=block)
        return self._home[number]

    def _as_phi(self, op: Operator, args: list[int], joins: int) -> int | None:
        """The φ that merges this operation's values from the predecessors of a join, if there is one."""
        block = max(map(self._home_of, args), key=self._tree.preorder)
        if not joins or len(self._tree.predecessors[block]) < 2:
            return None
        values = []
        for edge in range(len(self._tree.predecessors[block])):
            value = self._on_edge(op, args, block, edge, joins)
            if value is None:
                return None
            values.append(value)
        return self._phis.get((block, *values))

    def _on_edge(self, op: Operator, args: list[int], block: int, edge: int, joins: int) -> int | None:
        """The number that the operation would have at the end of one predecessor."""
        translated = []
        for arg in args:
            node = self._nodes[arg]
            if self._home_of(arg) != block:
                value: int | None = arg
            elif node.op == PHI:
                value = self.of[node.args[edge]]
            elif isinstance(node.op, Operator) and joins > 1:
                value = self._on_edge(node.op, [self.of[at] for at in node.args], block, edge, joins - 1)
            else:
                return None
            if value is None:
                return None
            translated.append(value)
        found = self._just_stored(op, translated)
        found = self._table.get(self._key(op, translated)) if found is None else found
        return self._as_phi(op, translated, joins - 1) if found is None else self.of[found]


class Partitions(Result):
    """A fact is one class: its number, its variables, and its value expression or value φ-function."""

    name = "values"
    title = "Value numbers"

    def __init__(self, flow: Flow) -> None:
        self.flow = flow
        self._numbers = flow.get(ValueNumbers)
        self._nodes = self._numbers.graph.nodes
        graph = self._numbers.graph
        memories = {
            node
            for values in (graph.at_entry, *graph.joined.values(), *graph.written.values())
            for name, node in values.items()
            if name not in flow.function.names
        }
        shown = (
            node
            for node, number in enumerate(self._numbers.of)
            if node == number and self._nodes[node].op != LEAF and node not in memories
        )
        self._names = {node: f"v{count}" for count, node in enumerate(shown, 1)}
        self._unset = self._never_assigned()
        self._meanings: Memo[int, list[str]] = Memo(self._meaning)
        self._asked: dict[tuple[int, int], dict[str, int]] = {}

    def _never_assigned(self) -> set[int]:
        """What a variable holds before its first assignment, and joins with that: nothing reads them."""
        graph, function = self._numbers.graph, self.flow.function
        read = {node for parts in graph.operands.values() for node in parts.values()}
        given = {*function.params, *function.inputs, *function.globals}
        unset = {node for name, node in graph.at_entry.items() if name not in given} - read
        for node in sorted(node for joined in graph.joined.values() for node in joined.values()):
            if node not in read and not unset.isdisjoint(self._nodes[node].args):
                unset.add(node)
        return unset - {self._numbers.of[node] for node in read}

    def numbers_at(self, block: int, stop: int) -> dict[str, int]:
        """The number of each variable's value before the instruction `stop`, or at the end of the block."""
        if not self.flow.graph.is_reachable(block):
            return {}
        nodes = self._nodes_at(block, stop)
        return {name: self._numbers.of[node] for name, node in nodes.items() if not is_hidden(name)}

    def _nodes_at(self, block: int, stop: int) -> dict[str, int]:
        """Goes up the dominators only to a point that was asked about before, as the row above in a table was."""
        graph, values, tree = self.flow.graph, self._numbers.graph, self.flow.get(dominator_tree)
        asked, changes = (block, stop), []
        while block != tree.root and (block, stop) not in self._asked:
            if stop > graph.ranges[block].start:
                stop -= 1
                changes.append(values.written[stop])
            else:
                changes.append(values.joined[block])
                block = tree.idom[block]
                stop = 0 if block == tree.root else graph.ranges[block].stop
        nodes = dict(self._asked.get((block, stop), values.at_entry))
        for change in reversed(changes):
            nodes |= change
        self._asked[asked] = nodes
        return nodes

    def _name(self, node: int) -> Expr:
        number = self._numbers.of[node]
        label = self._nodes[number].label
        return label if isinstance(label, Const | Named | Address) else self._names.get(number, "memory")

    def _meaning(self, number: int) -> list[str]:
        node, show = self._nodes[number], self.flow.function.show
        if node.op == LEAF:
            return [show(self._name(number))]
        args = tuple(map(self._name, node.args))
        if node.op == PHI:
            return [self._names.get(number, ""), f"φ{self.flow.graph.names[node.block]}({', '.join(map(show, args))})"]
        if not isinstance(node.op, Operator):
            return [self._names.get(number, "")]
        return [self._names.get(number, ""), show(Op(node.op, args[:-1] if node.op.loads else args))]

    def _classes(self, block: int, stop: int) -> list[str]:
        classes: dict[int, list[str]] = {}
        for name, number in self.numbers_at(block, stop).items():
            if number not in self._unset:
                classes.setdefault(number, []).append(name)
        parts = ((self._meanings[number], sorted(names)) for number, names in sorted(classes.items()))
        return ["{" + ", ".join([meaning[0], *names, *meaning[1:]]) + "}" for meaning, names in parts]

    def around(self, indexes: range) -> tuple[Facts, Facts]:
        block = self.flow.graph.block_of[indexes.start]
        return self._classes(block, indexes.start), self._classes(block, indexes.stop)
