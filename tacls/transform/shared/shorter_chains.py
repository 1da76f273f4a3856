"""Shortens a chain: operands whose result is a number, or is in some variable already, become that one operand."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.queries.algebraic_values import NEUTRAL, AlgebraicValues
from tacls.analyse.queries.equal_variables import EqualVariables
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Edit, Insert, New, fresh
from tacls.represent.ir.expressions import Expr, const, subexpressions, substituted, variables
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import ADD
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
from tacls.transform.shared.opportunity import Opportunity, Rewrite

_EVERY_GROUP = 6  # in a chain with more operands, only pairs and the whole are tried


def copy_name(operand: Operand) -> str:
    """For an operand that is overwritten before the end of its chain."""
    return fresh(("copy", operand.expr, operand.read_at))


class Shorter(NamedTuple):
    chain: Chain
    new: Expr
    reused: Sequence[int] = ()  # the assignments whose results `new` reads, and the chain did not
    cancels: bool = False  # some operands undo each other

    def edits(self) -> list[Edit]:
        copies = (Insert(each.read_at, New(Kind.ASSIGN, name, (each.expr,))) for name, each in self._copied().items())
        return [*copies, *replacing(self.chain, self.new)]

    def in_own_names(self) -> Expr:
        """`new`, with each copy under the name of its original."""
        return substituted(self.new, {name: each.expr for name, each in self._copied().items()})

    def _copied(self) -> dict[str, Operand]:
        return {name: each for each in self.chain.operands if (name := copy_name(each)) in variables(self.new)}


class ShortenChain(Opportunity):
    """What the rewrites share that write one chain anew with fewer operations."""

    def __init__(self, flow: Flow, shorter: Shorter) -> None:
        super().__init__(flow, shorter.chain.at, shorter.chain.expr)
        self.shorter = shorter

    @property
    def old(self) -> str:
        return formula(self.flow, self.shorter.chain.unfolded(), self.index)

    @property
    def new(self) -> str:
        return formula(self.flow, self.shorter.in_own_names(), self.index)

    def covers(self, index: int) -> bool:
        return index == self.index or index in self.shorter.chain.absorbed

    def reason(self) -> str:
        return f"{self.old} equals {self.new}, which takes fewer operations"

    def _rewrite(self, title: str) -> Rewrite:
        edits, own = self.shorter.edits(), {self.index, *self.shorter.chain.absorbed}
        return Rewrite(title, edits, cost_of(edits), changes=own, assumes={*own, *self.shorter.reused})


def shorter_chains(flow: Flow) -> list[Shorter]:
    found: list[Shorter] = []
    seen: set[int] = set()  # statements that were tried as part of a longer chain
    for end in flow.get(chain_ends):
        outer = found[-1].chain if found else None
        if end.at in seen or (outer and outer.at == end.at and end.expr in subexpressions(outer.expr)):
            continue
        if end.is_alone and not _is_known(flow, end):
            continue
        longest = end.absorbing(with_copies=True)
        best = _best(flow, end, longest)
        if best and not _is_for_a_simpler_pass(flow, best.chain):
            found.append(best)
            seen.update(best.chain.absorbed)
        elif len(longest.absorbed) > _EVERY_GROUP:  # a very long chain is tried in stretches that overlap by half
            seen.update(longest.absorbed[: len(longest.absorbed) // 2])
    return found


def _is_known(flow: Flow, chain: Chain) -> bool:
    """Whether its result is a number, or is in some variable."""
    values = flow.get(AlgebraicValues)
    total = values.of(chain.expr, chain.at)
    return values.forms.as_number(total) is not None or bool(values.holders(total, chain.at))


def _best(flow: Flow, end: Chain, longest: Chain) -> Shorter | None:
    """Absorbs no more statements than it must, so that the others stay as they are written."""
    if longest.operations_saved(arranged(flow, end.op, Regrouping(flow, longest).operands)) <= 0:
        return None
    lengths = range(len(longest.absorbed) + 1)
    ways = filter(None, (_shorter(flow, end.absorbing(most, with_copies=True)) for most in lengths))

    def price(way: Shorter) -> tuple[int, int]:
        return cost_of(way.edits()), -way.chain.operations_saved(way.new)

    return min(ways, key=price, default=None)


def _shorter(flow: Flow, chain: Chain) -> Shorter | None:
    regrouping = Regrouping(flow, chain)
    operands = [each if chain.keeps(each) else each._replace(expr=copy_name(each)) for each in regrouping.operands]
    new = arranged(flow, chain.op, operands)
    if chain.operations_saved(new) <= 0 or may_add_two_addresses(flow, regrouping.operands):
        return None
    return Shorter(chain, new, regrouping.reused, regrouping.cancels)


def _is_for_a_simpler_pass(flow: Flow, chain: Chain) -> bool:
    """Folding has `2 + 3`, simplification has `x + 0` and `x - x`, and value numbering has what is repeated."""
    certainties = flow.get(Certainties)
    if certainties.value(chain.expr, chain.at):
        return True
    if chain.absorbed or len(chain.operands) != 2:
        return False
    (left, right), total = chain.operands, flow.get(AlgebraicValues).of(chain.expr, chain.at)
    has_number = any(certainties.value(each.expr, chain.at) for each in chain.operands)
    is_identity = left.expr == right.expr or (has_number and total in (left.value, right.value))
    return is_identity or chain.expr in flow.get(EqualVariables).holders[chain.at]


class Regrouping:
    def __init__(self, flow: Flow, chain: Chain) -> None:
        self._flow, self._chain = flow, chain
        self._values = flow.get(AlgebraicValues)
        self._forms = self._values.forms
        self.operands = list(chain.operands)
        self.cancels = False
        self.reused: list[int] = []
        # Numbers go first, since a pair that cancels saves more than one that some variable holds.
        while self._replace_a_group(numbers_only=True) or self._replace_a_group(numbers_only=False):
            pass
        neutral = self._forms.number(NEUTRAL[chain.op])
        self.operands = [each for each in self.operands if each.value != neutral] or self.operands[:1]

    def _groups(self) -> Iterator[tuple[int, ...]]:
        """Positions of operands, the largest group first."""
        count = len(self.operands)
        for size in range(count, 1, -1) if count <= _EVERY_GROUP else (count, 2):
            yield from combinations(range(count), size)

    def _replace_a_group(self, numbers_only: bool) -> bool:
        for positions in self._groups():
            group = [self.operands[position] for position in positions]
            if single := self._as_number(group) if numbers_only else self._as_variable(group):
                self.cancels |= self._forms.cancel(self._chain.op, *((each.value, each.sign) for each in group))
                self.operands = [each for position, each in enumerate(self.operands) if position not in positions]
                self.operands.insert(positions[0], single)
                return True
        return False

    def _total(self, group: Sequence[Operand], sign: int) -> int:
        return self._forms.combined(self._chain.op, *[(each.value, sign * each.sign) for each in group])

    def _as_number(self, group: Sequence[Operand]) -> Operand | None:
        total = self._total(group, 1)
        number = self._forms.as_number(total)
        return None if number is None else Operand(const(number), 1, total, self._chain.at)

    def _as_variable(self, group: Sequence[Operand]) -> Operand | None:
        """One to add, or in a sum also one to subtract."""
        chain = self._chain
        for sign in (1, -1) if chain.op is ADD else (1,):
            total = self._total(group, sign)
            for each in group:
                if each.value == total:
                    return each._replace(sign=sign)
            for name, _, assigned_at in self._values.holders(total, chain.at):
                if assigned_at not in chain.absorbed and can_be_read(self._flow, name, chain.at):
                    self.reused += [] if assigned_at is None else [assigned_at]
                    return Operand(name, sign, total, chain.at)
        return None
