"""What the tests on a path have said about values that are not known."""

import math
from typing import NamedTuple

from tacls.analyse.paths.values import Event, Null, Term, Value
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import operator

_NEGATED = {Opcode.NE: Opcode.EQ, Opcode.GE: Opcode.LT, Opcode.GT: Opcode.LE}
_MIRRORED = {Opcode.LT: Opcode.GT, Opcode.LE: Opcode.GE, Opcode.GT: Opcode.LT, Opcode.GE: Opcode.LE}


class Possible(NamedTuple):
    """The integers from `low` to `high`, but for the holes."""

    low: float = -math.inf
    high: float = math.inf
    holes: frozenset[int] = frozenset()

    def within(self, low: float, high: float, holes: frozenset[int] = frozenset()) -> "Possible | None":
        low, high, holes = max(low, self.low), min(high, self.high), self.holes | holes
        while low in holes:
            low += 1
        while high in holes:
            high -= 1
        return Possible(low, high, holes) if low <= high else None


Facts = dict[Value, Possible | int]  # the integer, if only one is possible
_ANY = Possible()


class Test(NamedTuple):
    """It holds if `subject` is equal to `bound`, or else if it is at most `bound`. Or it says the opposite."""

    subject: Value
    bound: int
    is_equality: bool
    is_negated: bool

    def narrowed(self, facts: Facts, outcome: bool) -> Possible | None:
        """The values of the subject that give this outcome."""
        known, bound = facts.get(self.subject, _ANY), self.bound
        known = Possible(known, known) if isinstance(known, int) else known
        if outcome != self.is_negated:
            return known.within(bound if self.is_equality else -math.inf, bound)
        return (
            known.within(-math.inf, math.inf, frozenset({bound}))
            if self.is_equality
            else known.within(bound + 1, math.inf)
        )

    def assume(self, facts: Facts, outcome: bool, event: Event) -> None:
        if possible := self.narrowed(facts, outcome):
            is_one = possible.low == possible.high
            facts[self.subject] = (int(possible.low) or Null(event, is_tested=True)) if is_one else possible


def test_of(value: Value, is_negated: bool = False) -> Test:
    """One form for all the ways to write a test, so that `!(a < b)` is seen to be `b <= a`."""
    if isinstance(value, Term) and value.op.opcode in (Opcode.NOT, Opcode.TEST):
        return test_of(value.args[0], is_negated != (value.op.opcode is Opcode.NOT))
    if not isinstance(value, Term) or not value.op.compares:
        return Test(value, 0, True, not is_negated)
    relation, (left, right) = value.op.opcode, value.args
    if isinstance(left, int) or (not isinstance(right, int) and hash(left) > hash(right)):
        relation, left, right = _MIRRORED.get(relation, relation), right, left
    if relation in _NEGATED:
        relation, is_negated = _NEGATED[relation], not is_negated
    if not isinstance(right, int):
        return Test(Term(operator(relation), (left, right), value.size), 0, True, not is_negated)
    if relation is Opcode.EQ and right == 0:
        return test_of(left, not is_negated)
    return Test(left, right - (relation is Opcode.LT), relation is Opcode.EQ, is_negated)
