"""Factoring: take the common factor out of a sum of integer products.

Before:
    read x
    read y
    read z
    t1 = x * y
    t2 = x * z
    r = t1 - t2
    print r
After:
    read x
    read y
    read z
    t3 = y - z
    r = x * t3
    print r
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

from tacls.analyse.queries.algebraic_values import AlgebraicValues, Value
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, Op, const
from tacls.represent.ir.operators import ADD, MUL
from tacls.transform.shared.chains import Chain, Operand, arranged, chain_ends, formula, joined, may_add_two_addresses
from tacls.transform.shared.opportunity import Rewrite
from tacls.transform.shared.shorter_chains import Regrouping, ShortenChain, Shorter


class Term(NamedTuple):
    """An operand of a sum, as a product. One that is no product is its own only factor."""

    operand: Operand
    product: Chain

    @property
    def factors(self) -> dict[Value, Operand]:
        return {each.value: each for each in self.product.operands}


class Factor(ShortenChain):
    def __init__(self, flow: Flow, shorter: Shorter, factor: Expr) -> None:
        super().__init__(flow, shorter)
        self.factor = factor

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        for end in (each for each in flow.get(chain_ends) if each.op is ADD and not each.is_alone):
            chain = end.absorbing()
            terms = [Term(operand, chain.opened(operand, MUL)) for operand in chain.operands]
            for value, count in Counter(value for term in terms for value in term.factors).most_common():
                if count > 1 and (shorter := _taking_out(flow, chain, terms, value)):
                    yield cls(flow, shorter, next(term.factors[value].expr for term in terms if value in term.factors))
                    break

    def rewrites(self) -> Iterator[Rewrite]:
        yield self._rewrite(f"Take out the factor {formula(self.flow, self.factor, self.index)}")


def _taking_out(flow: Flow, chain: Chain, terms: Sequence[Term], value: Value) -> Shorter | None:
    sharing = [term for term in terms if value in term.factors]
    absorbed = dict.fromkeys(at for term in sharing for at in term.product.absorbed)
    chain = chain._replace(absorbed=tuple(absorbed))
    inside = Regrouping(flow, chain._replace(operands=tuple(_without(flow, term, value) for term in sharing)))
    sign = max(each.sign for each in inside.operands)  # where all are subtracted, the product is instead
    bracket = arranged(flow, ADD, [each._replace(sign=each.sign * sign) for each in inside.operands])
    factor = sharing[0].factors[value]
    operands = [term.operand for term in terms if value not in term.factors]
    operands.insert(terms.index(sharing[0]), factor._replace(expr=Op(MUL, (factor.expr, bracket)), sign=sign))
    new = arranged(flow, ADD, operands)
    if chain.operations_saved(new) <= 0 or may_add_two_addresses(flow, operands):
        return None
    return Shorter(chain, new, inside.reused)


def _without(flow: Flow, term: Term, value: Value) -> Operand:
    """What is left of the term when the factor is taken out once."""
    rest = list(term.product.operands)
    rest.remove(term.factors[value])
    product = flow.get(AlgebraicValues).forms.combined(MUL, *((each.value, 1) for each in rest))
    return term.operand._replace(expr=joined(MUL, rest) if rest else const(1), value=product)
