"""Each lattice keeps the laws of a meet, on values that are chosen at random."""

from functools import partial
from random import Random

import pytest

from tacls.analyse.lattices.flat import NAC, UNDEF, FlatLattice
from tacls.analyse.lattices.interval import Interval, IntervalLattice, spanning
from tacls.analyse.lattices.map import LiftedMapLattice, MapLattice
from tacls.analyse.lattices.set import SetLattice
from tacls.analyse.lattices.sign import SignLattice
from tacls.represent.ir.expressions import const


def any_constant(chooser):
    return chooser.choice([UNDEF, NAC, const(0), const(1), const(1.0), const(True)])


def any_subset(universe, chooser):
    return frozenset(each for each in universe if chooser.random() < 0.5)


def any_sign(chooser):
    return frozenset(chooser.choice(["", "-", "0", "+", "-0+"]))


def any_interval(chooser):
    interval = spanning([chooser.randint(-4, 4), chooser.randint(-4, 4)])
    return chooser.choice([IntervalLattice.top, None, *[interval] * 6])


def any_map(any_value, left_out, chooser):
    return {name: value for name in "abc" if (value := any_value(chooser)) != left_out}


def any_lifted_map(any_value, left_out, chooser):
    return None if chooser.random() < 0.1 else any_map(any_value, left_out, chooser)


OF_ONE_VARIABLE = {
    "flat": (FlatLattice(), any_constant),
    "set": (SetLattice("pqrs"), partial(any_subset, "pqrs")),
    "sign": (SignLattice(keeps_sets=False), any_sign),
    "set of signs": (SignLattice(keeps_sets=True), partial(any_subset, "-0+")),
    "interval": (IntervalLattice(), any_interval),
}
LATTICES = dict(OF_ONE_VARIABLE)
for title, (inner, any_inner) in OF_ONE_VARIABLE.items():
    LATTICES[f"map to {title}"] = MapLattice(inner), partial(any_map, any_inner, inner.top)
    LATTICES[f"lifted map to {title}"] = LiftedMapLattice(inner), partial(any_lifted_map, any_inner, inner.bottom)


@pytest.mark.parametrize("name", LATTICES)
def test_the_laws_of_a_meet(name):
    (lattice, any_value), chooser = LATTICES[name], Random(name)
    meet = lattice.meet
    for _ in range(500):
        a, b, c = (any_value(chooser) for _ in range(3))
        assert meet(a, a) == a
        assert meet(a, b) == meet(b, a)
        assert meet(a, meet(b, c)) == meet(meet(a, b), c)
        assert meet(a, lattice.top) == a
        if name in OF_ONE_VARIABLE:
            assert meet(a, lattice.bottom) == lattice.bottom


@pytest.mark.parametrize(
    ("name", "a", "b", "met"),
    [
        ("flat", const(1), const(1.0), NAC),
        ("sign", frozenset("0"), frozenset("+"), frozenset("-0+")),
        ("set of signs", frozenset("0"), frozenset("+"), frozenset("0+")),
        ("interval", Interval(0, 1), Interval(3, 4), Interval(0, 4)),
        ("map to flat", {"a": const(1)}, {}, {"a": const(1)}),
        ("lifted map to flat", {"a": const(1)}, {}, {}),
    ],
)
def test_a_meet_loses_no_more_than_the_books_do(name, a, b, met):
    assert LATTICES[name][0].meet(a, b) == met
