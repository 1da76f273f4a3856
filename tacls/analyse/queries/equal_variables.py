"""Which variable already has the value of an expression, as far as value numbers tell."""

from itertools import islice
from typing import NamedTuple

from tacls.analyse.analyses.global_value_numbering import ValueNumbers
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, Op, is_hidden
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
