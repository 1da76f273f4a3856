"""Finds the node that already has an operation's value, although it was computed in another way."""

from tacls.analyse.dags.nodes import Node
from tacls.represent.ir.expressions import Const, const
from tacls.represent.ir.operators import ADD, MUL, NEG, SUB, Operator
from tacls.represent.ir.values import wrap

# A sum of multiples of nodes. The key None has the constant term.
Sum = dict[Node | None, int]
_MOST_TERMS = 16


class Algebra:
    """Sums of integers can be regrouped freely, even where they wrap."""

    def __init__(self, bits: int) -> None:
        self._bits = bits
        self._sums: dict[Node, Sum] = {}
        self._nodes: dict[frozenset[tuple[Node | None, int]], Node] = {}

    def sum_for(self, op: Operator, children: tuple[Node, ...]) -> Sum | None:
        sums = [self._sum_of(child) for child in children]
        if op in (ADD, SUB):
            return self._combined((1, sums[0]), (1 if op is ADD else -1, sums[1]))
        if op is NEG:
            return self._combined((-1, sums[0]))
        for factor, other in (sums, sums[::-1]) if op is MUL else ():
            if factor.keys() <= {None}:
                return self._combined((factor.get(None, 0), other))
        return None

    def equal_to(self, total: Sum) -> Node | Const | None:
        if total.keys() <= {None}:
            return const(total.get(None, 0))
        if list(total.values()) == [1]:
            return next(iter(total))
        return self._nodes.get(frozenset(total.items()))

    def remember(self, node: Node, total: Sum) -> None:
        if len(total) <= _MOST_TERMS:
            self._sums[node] = total
            self._nodes[frozenset(total.items())] = node

    def _sum_of(self, node: Node) -> Sum:
        if isinstance(node.value, Const) and type(node.value.value) is int:
            return {None: node.value.value}
        return self._sums.get(node) or {node: 1}

    def _combined(self, *parts: tuple[int, Sum]) -> Sum:
        total: Sum = {}
        for factor, part in parts:
            for term, count in part.items():
                total[term] = wrap(total.get(term, 0) + factor * count, self._bits)
        return {term: count for term, count in total.items() if count}
