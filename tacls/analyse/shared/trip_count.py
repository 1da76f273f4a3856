"""How many times a loop's test runs, when both of its sides are known in each iteration."""

from tacls.analyse.shared.affine_expressions import Affine, Symbol
from tacls.represent.ir.operators import EQ, GE, GT, LE, LT, MIRRORED, NE, Operator


def last_iteration(relation: Operator, left: Affine, right: Affine, count: Symbol, bits: int) -> int | None:
    """The first iteration in which `left relation right` holds, if neither side overflows before it."""
    if any(symbol != count for side in (left, right) for symbol, _ in side.terms):
        return None
    steps = [dict(side.terms).get(count, 0) for side in (left, right)]
    start, step = left.constant + steps[0] - right.constant - steps[1], steps[0] - steps[1]
    if relation in (LT, LE):
        relation, start, step = MIRRORED[relation], -start, -step
    if relation is GT:
        relation, start = GE, start - 1
    # Now the question is when start + step × (k − 1) stands in the relation to 0.
    if {GE: start >= 0, EQ: start == 0, NE: start != 0}[relation]:
        found = 1
    elif relation is NE and step:
        found = 2
    elif step * start < 0 and (relation is GE or start % step == 0):
        found = 1 - start // step
    else:
        return None
    ends = (side.constant + factor * k for side, factor in zip((left, right), steps, strict=True) for k in (1, found))
    return found if all(-(1 << bits - 1) <= value < 1 << bits - 1 for value in ends) else None
