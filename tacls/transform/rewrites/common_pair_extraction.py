"""Reassociation that makes a common subexpression: two sums or products in a block have two operands in common.

Before:
    read a
    read b
    read c
    t1 = a + b
    u = t1 + c
    v = a + c
    print u, v
After:
    read a
    read b
    read c
    t2 = a + c
    u = t2 + b
    v = t2
    print u, v
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple, Self

from tacls.analyse.analyses.variable_types import Addresses
from tacls.analyse.queries.algebraic_values import AlgebraicValues, Value
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import BLOCK_LABEL, fresh
from tacls.represent.ir.expressions import Expr, Op, subexpressions
from tacls.transform.shared.chains import (
    Chain,
    Operand,
    arranged,
    can_be_read,
    chain_ends,
    cost_of,
    formula,
    may_add_two_addresses,
    replacing,
)
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite, notes
from tacls.transform.shared.placement import NewStatements, inserted


class Pair(NamedTuple):
    """Two operands of a chain, by position. With `sign` taken out of both, their result is `value`."""

    chain: Chain
    positions: tuple[int, int]
    sign: int
    value: Value

    @property
    def operands(self) -> list[Operand]:
        both = (self.chain.operands[position] for position in self.positions)
        return [each._replace(sign=each.sign * self.sign) for each in both]

    def chain_reading(self, name: str) -> Expr:
        """The chain, with a variable in the place of the pair."""
        others = [each for position, each in enumerate(self.chain.operands) if position not in self.positions]
        return arranged(self.chain.flow, self.chain.op, [Operand(name, self.sign, self.value, self.chain.at), *others])


class ExtractPair(Opportunity):
    expr: Op

    def __init__(self, flow: Flow, first: Pair, second: Pair) -> None:
        super().__init__(flow, first.chain.at, first.chain.expr)
        self.first, self.second = first, second
        self.common = arranged(flow, first.chain.op, first.operands)

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        earlier: dict[tuple[int, Value], Pair] = {}  # by block and value
        for chain in _whole_chains(flow):
            block = flow.graph.block_of[chain.at]
            matches = ((earlier.get((block, pair.value)), pair) for pair in _pairs(flow, chain)) if earlier else ()
            for first, second in matches:
                if first and _saves_an_operation(flow, first, second):
                    yield cls(flow, first, second)
                    break
            for pair in _pairs(flow, chain) if len(chain.operands) > 2 else ():
                if all(_can_go_ahead(flow, each, chain.at) for each in pair.operands):
                    earlier.setdefault((block, pair.value), pair)

    def covers(self, index: int) -> bool:
        return index in (self.index, self.second.chain.at)

    def reason(self) -> str:
        first, second = (self._formula(pair.chain.unfolded()) for pair in (self.first, self.second))
        return f"{first} and {second} have {self._formula(self.common)} in common"

    def _formula(self, expr: Expr) -> str:
        return formula(self.flow, expr, self.index)

    def evidence(self) -> list[Note]:
        return notes([self.second.chain.at], f"{self._formula(self.common)} is needed here too")

    def rewrites(self) -> Iterator[Rewrite]:
        flow, pairs = self.flow, (self.first, self.second)
        before = NewStatements(flow, (self.index, self.expr, self.first.value))
        name = before.assign(self.common)
        edits = inserted(self.index, before.news, BLOCK_LABEL + 1)
        for pair in pairs:
            edits += replacing(pair.chain, pair.chain_reading(name))
        own = {at for pair in pairs for at in (pair.chain.at, *pair.chain.absorbed)}
        title = f"Regroup, to compute {self._formula(self.common)} only once"
        yield Rewrite(title, edits, cost_of(edits), changes=own, assumes=own)


def _whole_chains(flow: Flow) -> list[Chain]:
    """In the order of the text, without those that are part of a longer one or whose order matters."""
    found: list[Chain] = []
    parts: set[tuple[int, Expr]] = set()
    ends, block_of = flow.get(chain_ends), flow.graph.block_of
    promising = {block_of[end.at] for end in ends if not end.is_alone}
    for end in ends:
        if block_of[end.at] in promising and (end.at, end.expr) not in parts:
            chain = end.absorbing()
            found.append(chain)
            inside = {part for each in chain.operands for part in subexpressions(each.expr)}
            parts.update((chain.at, part) for part in subexpressions(chain.expr) if part not in inside)
            parts.update((at, part) for at in chain.absorbed for part in flow.instrs[at].operations)
    return [chain for chain in reversed(found) if not may_add_two_addresses(flow, chain.operands)]


def _pairs(flow: Flow, chain: Chain) -> Iterator[Pair]:
    forms = flow.get(AlgebraicValues).forms
    for positions in combinations(range(len(chain.operands)), 2):
        left, right = (chain.operands[position] for position in positions)
        for sign in {left.sign, right.sign}:  # one of the two must be added
            value = forms.combined(chain.op, (left.value, sign * left.sign), (right.value, sign * right.sign))
            if forms.as_number(value) is None:
                yield Pair(chain, (positions[0], positions[1]), sign, value)


def _can_go_ahead(flow: Flow, operand: Operand, index: int) -> bool:
    """Whether a new statement in front of the instruction can have it. An address may not be subtracted there."""
    if operand.sign < 0 and flow.get(Addresses).may_be(operand.expr):
        return False
    if isinstance(operand.expr, str):
        return can_be_read(flow, operand.expr, index)
    return not isinstance(operand.expr, Op)


def _saves_an_operation(flow: Flow, first: Pair, second: Pair) -> bool:
    """Where a variable has the pair's value already, plain reassociation reuses that."""
    if first.chain.at == second.chain.at or flow.get(AlgebraicValues).holders(first.value, second.chain.at):
        return False
    saved = sum(pair.chain.operations_saved(pair.chain_reading(fresh(0))) for pair in (first, second))
    return saved > 1  # the pair itself takes one
