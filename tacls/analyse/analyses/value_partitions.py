"""Value partitions: which variables are known to be equal at each point, and what else has their value."""

from itertools import islice
from typing import NamedTuple

from tacls.analyse.analyses.global_value_numbering import ValueNumbers
from tacls.analyse.framework.result import Facts, Result
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.value_graph import LEAF, PHI
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Const, Expr, Named, Op, is_hidden
from tacls.represent.ir.operators import Operator
from tacls.support.caching import Memo
from tacls.support.cancel import checkpoint


class Holder(NamedTuple):
    name: str
    assigned_at: int | None  # None for a value that comes from the entry or from a join
    age: int  # less for one that got its value earlier on the way here


class EqualVariables:
    """For each part of each instruction's operands, the variable that has held its value longest."""

    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self._numbers = numbers = flow.get(ValueNumbers)
        self._unusable = flow.get(Effects).shared
        self.holders: dict[int, dict[Expr, Holder]] = {}
        self.unchanged: set[int] = set()  # assignments of the value that the variable has already
        self._value: dict[str, int] = {}
        self._holding: dict[int, dict[str, Holder]] = {}
        self._clock = 0
        graph, values = flow.graph, numbers.graph
        given = (*flow.function.params, *flow.function.inputs)
        self._assign({name: node for name, node in values.at_entry.items() if name in given}, None, [])
        with_names = not flow.notation.immediates  # only then is there a gain in swapping one variable for another
        in_memory = flow.function.in_memory  # reading one of these takes a load
        undo: list[list[tuple[str, int | None, Holder | None]]] = []
        for block, entering in flow.get(dominator_tree).walk():
            if not entering:
                for change in reversed(undo.pop()):
                    self._hold(*change)
                continue
            checkpoint()
            undo.append([])
            self._assign(values.joined[block], None, undo[-1])
            for index in graph.ranges[block] if block < graph.count else ():
                self.holders[index] = {
                    expr: holder
                    for expr, node in values.operands[index].items()
                    if (with_names or isinstance(expr, Op) or expr in in_memory)
                    and self._holding.get(numbers.of[node])
                    and (holder := self._oldest(numbers.of[node], index))
                }
                dest = flow.instrs[index].dest
                if dest and self._value.get(dest) == numbers.of[values.written[index][dest]]:
                    self.unchanged.add(index)
                self._assign(values.written[index], index, undo[-1])

    def literal(self, expr: Op, index: int) -> Const | None:
        """The number that a load reads back from an earlier store, if that stored one."""
        values = self._numbers.graph
        label = values.nodes[self._numbers.of[values.operands[index][expr]]].label
        return label if isinstance(label, Const) and not isinstance(label.value, str) else None

    def _oldest(self, number: int, index: int) -> Holder | None:
        candidates = islice(self._holding[number].values(), 8)
        visible = (holder for holder in candidates if self._flow.function.is_visible(holder.name, index))
        return min(visible, key=lambda holder: holder.age, default=None)

    def _assign(
        self, nodes: dict[str, int], index: int | None, undo: list[tuple[str, int | None, Holder | None]]
    ) -> None:
        for name, node in nodes.items():
            if name not in self._unusable and not is_hidden(name):
                old = self._value.get(name)
                undo.append((name, old, None if old is None else self._holding[old][name]))
                self._clock += 1
                self._hold(name, self._numbers.of[node], Holder(name, index, self._clock))

    def _hold(self, name: str, number: int | None, holder: Holder | None) -> None:
        if name in self._value:
            del self._holding[self._value.pop(name)][name]
        if number is not None and holder:
            self._value[name] = number
            self._holding.setdefault(number, {})[name] = holder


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

    def numbers_before(self, index: int) -> dict[str, int]:
        """The number of each variable's value before the instruction, or at the end of its block."""
        return self._numbers_at(self.flow.graph.block_of[index], index)

    def _numbers_at(self, block: int, stop: int) -> dict[str, int]:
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
        for name, number in self._numbers_at(block, stop).items():
            if number not in self._unset:
                classes.setdefault(number, []).append(name)
        parts = ((self._meanings[number], sorted(names)) for number, names in sorted(classes.items()))
        return ["{" + ", ".join([meaning[0], *names, *meaning[1:]]) + "}" for meaning, names in parts]

    def around(self, indexes: range) -> tuple[Facts, Facts]:
        block = self.flow.graph.block_of[indexes.start]
        return self._classes(block, indexes.start), self._classes(block, indexes.stop)
