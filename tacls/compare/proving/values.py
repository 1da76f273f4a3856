"""A value is one of the interpreter's where it is known, and otherwise a term of z3 or one of the kinds here.

A term is read with a sign. So that of a wide integer has the bits of its type, and one more if that type is unsigned.
"""

from typing import Any, NamedTuple

import z3

from tacls.compare.proving.guards import Condition, Term, both, either, negated
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.values import UNDEFINED, Char, wrap

Symbolic = Any


class Inexpressible(Exception):
    """The message names what the formulas have no words for."""


class Unknown(NamedTuple):
    """A value that can be carried along, but that ends the path if it is used."""

    reason: str


class Address(NamedTuple):
    region: Any
    offset: int | Term


class Partly(NamedTuple):
    """A value that only some paths give. The others leave nothing, or else an undefined value that may be copied."""

    value: Symbolic
    is_given: Condition
    otherwise: object  # None or UNDEFINED


def is_number(value: Symbolic) -> bool:
    return isinstance(value, int | z3.ExprRef)


def local_in(value: Symbolic) -> Any:
    """The region of the local variable that it may point into, or else None."""
    value = value.value if isinstance(value, Partly) else value
    return value.region if isinstance(value, Address) and value.region.owner else None


def require_lasting(value: Symbolic) -> None:
    """The formulas do not know when a local variable ends, so its address must not be kept for longer."""
    if local_in(value):
        raise Inexpressible("an address that may outlive its variable")


def integer(value: Symbolic, bits: int) -> Term:
    if isinstance(value, z3.BoolRef):
        return z3.If(value, z3.BitVecVal(1, bits), z3.BitVecVal(0, bits))
    if isinstance(value, z3.BitVecRef):
        return value
    if not isinstance(value, int):
        raise Inexpressible("floats" if isinstance(value, float) else "arithmetic on what is not a number")
    if wrap(value, bits) != value:
        raise Inexpressible("a number that is wider than an integer")
    return z3.BitVecVal(int(value), bits)


def width(value: Symbolic, least: int) -> int:
    """The bits that a number needs."""
    if isinstance(value, z3.BitVecRef):
        return max(int(value.size()), least)
    return max((~value if value < 0 else value).bit_length() + 1, least) if isinstance(value, int) else least


def resized(value: Symbolic, bits: int) -> Term:
    """The low bits of a number."""
    term = z3.BitVecVal(int(value), bits) if isinstance(value, int) else integer(value, bits)
    if term.size() == bits:
        return term
    return z3.SignExt(bits - term.size(), term) if term.size() < bits else z3.Extract(bits - 1, 0, term)


def alike(one: Symbolic, other: Symbolic, least: int) -> tuple[Term, Term]:
    """As terms of one width."""
    bits = width(one, width(other, least))
    return resized(one, bits), resized(other, bits)


def truth(value: Symbolic) -> Condition:
    if isinstance(value, z3.BoolRef):
        return value
    return True if isinstance(value, Address) else value != 0


def unequal(one: Symbolic, other: Symbolic, bits: int) -> Condition:
    if isinstance(one, int) and isinstance(other, int):
        return one != other
    terms = alike(one, other, bits)
    return False if terms[0].eq(terms[1]) else terms[0] != terms[1]


def is_truth(value: Symbolic, semantics: Semantics) -> bool:
    """Whether it prints as `true` or `false`. Outside Bril, a comparison gives a number."""
    return isinstance(value, bool) or (isinstance(value, z3.BoolRef) and semantics.typed_values)


def _kind(value: Symbolic, semantics: Semantics) -> str:
    """Numbers of different kinds print in different ways."""
    if is_truth(value, semantics):
        return "truth"
    return "char" if isinstance(value, Char) else "int" if is_number(value) else "other"


def _is_same(one: Symbolic, other: Symbolic) -> bool:
    if isinstance(one, z3.ExprRef):
        return isinstance(other, z3.ExprRef) and bool(one.eq(other))
    return one is other or (
        isinstance(one, int | float | str) and type(one) is type(other) and repr(one) == repr(other)
    )


def _as_partly(value: Symbolic) -> Partly:
    if value is None or value is UNDEFINED:
        return Partly(None, False, value)
    return value if isinstance(value, Partly) else Partly(value, True, None)


def chosen(test: Condition, yes: Symbolic, no: Symbolic, semantics: Semantics) -> Symbolic:
    """`yes if test else no`. None stands for no value."""
    if test is True or test is False:
        return yes if test else no
    if _is_same(yes, no):
        return yes
    if isinstance(yes, Unknown) or isinstance(no, Unknown):
        return yes if isinstance(yes, Unknown) else no
    if any(each is None or each is UNDEFINED or isinstance(each, Partly) for each in (yes, no)):
        return _chosen_partly(test, _as_partly(yes), _as_partly(no), semantics)
    if isinstance(yes, Address) and isinstance(no, Address) and yes.region is no.region:
        return Address(yes.region, chosen(test, yes.offset, no.offset, semantics))
    kinds = {_kind(yes, semantics), _kind(no, semantics)}
    if kinds == {"truth"} and semantics.typed_values:
        return z3.If(test, yes, no)
    if kinds == {"int"}:
        return z3.If(test, *alike(yes, no, semantics.bits))
    has_float = isinstance(yes, float) or isinstance(no, float)
    return Unknown("floats" if has_float else "a choice between values that are not integers")


def _chosen_partly(test: Term, yes: Partly, no: Partly, semantics: Semantics) -> Symbolic:
    gaps = {each.otherwise for each in (yes, no) if each.is_given is not True}
    if len(gaps) > 1:
        return Unknown("a value that is undefined in two ways")
    sides = [each.value for each in (yes, no) if each.is_given is not False]
    value = chosen(test, sides[0], sides[-1], semantics)
    is_given = either(both(test, yes.is_given), both(negated(test), no.is_given))
    return value if isinstance(value, Unknown) else Partly(value, is_given, gaps.pop())
