"""Which variable already has the value of an expression, as far as value numbers tell."""

from itertools import islice
from typing import NamedTuple

from tacls.analyse.analyses.global_value_numbering import ValueNumbers
from tacls.analyse.shared.dominator_walk import DominatorWalk
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, Op, is_hidden


class Holder(NamedTuple):
    name: str
    assigned_at: int | None  # None for a value that comes from the entry or from a join
    age: int  # less for one that got its value earlier on the way here
    number: int  # of that value


class EqualVariables(DominatorWalk[Holder]):
    """For each part of each instruction's operands, the variable that has held its value longest."""

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self._numbers = numbers = flow.get(ValueNumbers)
        self._unusable = flow.get(Effects).shared
        self.holders: dict[int, dict[Expr, Holder]] = {}
        self.unchanged: set[int] = set()  # assignments of the value that the variable has already
        self._holding: dict[int, dict[str, Holder]] = {}
        self._clock = 0
        values = numbers.graph
        given = (*flow.function.params, *flow.function.inputs)
        self._write({name: node for name, node in values.at_entry.items() if name in given}, None)
        with_names = not flow.notation.immediates  # only then is there a gain in swapping one variable for another
        in_memory = flow.function.in_memory  # reading one of these takes a load
        for block, indexes in self.blocks():
            self._write(values.joined[block], None)
            for index in indexes:
                self.holders[index] = {
                    expr: holder
                    for expr, node in values.operands[index].items()
                    if (with_names or isinstance(expr, Op) or expr in in_memory)
                    and self._holding.get(numbers.of[node])
                    and (holder := self._oldest(numbers.of[node], index))
                }
                dest = flow.instrs[index].dest
                if dest and (old := self.held.get(dest)) and old.number == numbers.of[values.written[index][dest]]:
                    self.unchanged.add(index)
                self._write(values.written[index], index)

    def literal(self, expr: Op, index: int) -> Const | None:
        """The number that a load reads back from an earlier store, if that stored one."""
        values = self._numbers.graph
        label = values.nodes[self._numbers.of[values.operands[index][expr]]].label
        return label if isinstance(label, Const) and not isinstance(label.value, str) else None

    def _oldest(self, number: int, index: int) -> Holder | None:
        candidates = islice(self._holding[number].values(), 8)
        visible = (holder for holder in candidates if self._flow.function.is_visible(holder.name, index))
        return min(visible, key=lambda holder: holder.age, default=None)

    def _write(self, nodes: dict[str, int], index: int | None) -> None:
        for name, node in nodes.items():
            if name not in self._unusable and not is_hidden(name):
                self._clock += 1
                self.assign(name, Holder(name, index, self._clock, self._numbers.of[node]))

    def hold(self, name: str, value: Holder | None) -> None:
        if old := self.held.get(name):
            del self._holding[old.number][name]
        if value:
            self._holding.setdefault(value.number, {})[name] = value
        super().hold(name, value)
