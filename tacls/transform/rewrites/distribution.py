"""Distribution: multiply a bracket out by a number, where like terms can then be collected.

Before:
    read x
    t1 = x + 1
    t2 = t1 * 2
    r = t2 + 3
    print r
After:
    read x
    t3 = x * 2
    r = t3 + 5
    print r
"""

from collections.abc import Iterator
from math import prod
from typing import Self

from tacls.analyse.analyses.variable_types import Addresses
from tacls.analyse.queries.algebraic_values import AlgebraicValues, Value
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Op, const
from tacls.represent.ir.operators import ADD, MUL
from tacls.represent.ir.values import wrap
from tacls.transform.shared.chains import Chain, Operand, arranged, chain_ends
from tacls.transform.shared.opportunity import Rewrite
from tacls.transform.shared.shorter_chains import ShortenChain, Shorter

_DEEPEST = 3  # brackets inside each other


class Distribute(ShortenChain):
    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        for end in (each for each in flow.get(chain_ends) if each.op in (ADD, MUL) and not each.is_alone):
            expansion = _Expansion(flow, end)
            if expansion.opens_a_bracket and not expansion.may_subtract_an_address:
                new = arranged(flow, ADD, expansion.operands())
                if expansion.chain.operations_saved(new) > 0:
                    yield cls(flow, Shorter(expansion.chain, new))

    def rewrites(self) -> Iterator[Rewrite]:
        yield self._rewrite(f"Multiply out to {self.new}")


class _Expansion:
    """An expression as a number plus multiples of its other operands."""

    def __init__(self, flow: Flow, end: Chain) -> None:
        self._flow, self._values = flow, flow.get(AlgebraicValues)
        self._number = 0
        self._terms: dict[Value, Operand] = {}
        self._multiples: dict[Value, int] = {}
        self.chain = end
        self.opens_a_bracket = False
        self.may_subtract_an_address = False  # `(p - q) * 2` is fine for two addresses, but `p * 2` is a fault
        self._add_sum(Operand(end.expr, 1, self._values.of(end.expr, end.at), end.at), 1, 0)

    def operands(self) -> list[Operand]:
        bits, found = self._flow.semantics.bits, []
        for value, term in self._terms.items():
            if times := wrap(self._multiples[value], bits):
                multiple = term.expr if abs(times) == 1 else Op(MUL, (term.expr, const(wrap(abs(times), bits))))
                found.append(term._replace(expr=multiple, sign=1 if times > 0 else -1))
        if (number := wrap(self._number, bits)) or not found:
            found.append(Operand(const(number), 1, self._values.forms.number(number), self.chain.at))
        return found

    def _add_sum(self, operand: Operand, times: int, depth: int) -> None:
        self.chain = self.chain.opened(operand, ADD)
        terms = self.chain.operands
        self.opens_a_bracket |= depth > 0 and len(terms) > 1
        for term in terms:
            self.may_subtract_an_address |= term.sign < 0 and self._flow.get(Addresses).may_be(term.expr)
            self._add_term(term, times * term.sign, depth)

    def _add_term(self, term: Operand, times: int, depth: int) -> None:
        as_number = self._values.forms.as_number
        if (number := as_number(term.value)) is not None:
            self._number += times * number
            return
        product = self.chain.opened(term, MUL)
        numbers = [number for each in product.operands if (number := as_number(each.value)) is not None]
        others = [each for each in product.operands if as_number(each.value) is None]
        if numbers and len(others) == 1 and depth < _DEEPEST:
            self.chain = product
            self._add_sum(others[0], times * prod(numbers), depth + 1)
        else:
            self._terms.setdefault(term.value, term)
            self._multiples[term.value] = self._multiples.get(term.value, 0) + times
