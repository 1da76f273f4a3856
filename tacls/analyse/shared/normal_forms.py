"""Integer values in a normal form, so that `(a + b) - c` and `a - (c - b)` are seen to be one value.

Wrapping integers obey these laws exactly, so nothing here assumes that there is no overflow.
"""

from typing import NamedTuple, TypeAlias

from tacls.represent.ir.meanings import meaning
from tacls.represent.ir.operators import ADD, AND, MUL, OR, XOR, Operator
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.values import wrap

Value: TypeAlias = int  # the number of a normal form
# A value, and how often it counts. That is -1 for one that is subtracted, and is always 1 outside a sum.
Part: TypeAlias = tuple[Value, int]

# The operators that are associative and commutative, each with the operand that changes nothing.
NEUTRAL = {ADD: 0, MUL: 1, AND: -1, OR: 0, XOR: 0}
_ABSORBING = {MUL: 0, AND: 0, OR: -1}
_MOST_TERMS = 32


class Form(NamedTuple):
    """`constant op term op term …`. A number is a sum with no terms."""

    op: Operator | None  # None for a value that is equal only to itself
    constant: int
    terms: tuple[Part, ...] = ()  # sorted


def _length(form: Form) -> int:
    """How many terms it has when each multiple is written as a sum."""
    return sum(abs(count) for _, count in form.terms)


class NormalForms:
    def __init__(self, bits: int) -> None:
        self._bits, self._semantics = bits, Semantics(bits)
        self._forms: list[Form] = []
        self._values: dict[Form, Value] = {}
        self._combined: dict[tuple[Operator, tuple[Part, ...]], Value] = {}

    def unknown(self, identity: int) -> Value:
        return self._value(Form(None, identity))

    def number(self, number: int) -> Value:
        return self._value(Form(ADD, wrap(number, self._bits)))

    def as_number(self, value: Value) -> int | None:
        form = self._forms[value]
        return form.constant if form.op is ADD and not form.terms else None

    def combined(self, op: Operator, *parts: Part) -> Value:
        """The sum of the parts, or their product, and so on."""
        if (op, parts) not in self._combined:
            self._combined[op, parts] = self._normalised(op, *self._gathered(op, parts))
        return self._combined[op, parts]

    def cancel(self, op: Operator, *parts: Part) -> bool:
        """Whether something in one of the parts is undone by another."""
        if op not in (ADD, XOR):
            return False
        before = [self._opened(op, value) for value, _ in parts]
        after = self._opened(op, self.combined(op, *parts))
        lost_constant = any(form.constant for form in before) and not after.constant
        return lost_constant or _length(after) < sum(map(_length, before))

    def _value(self, form: Form) -> Value:
        if form not in self._values:
            self._values[form] = len(self._forms)
            self._forms.append(form)
        return self._values[form]

    def _opened(self, op: Operator, value: Value) -> Form:
        """The value as a chain of this operator."""
        form = self._forms[value]
        if form.op == op or self.as_number(value) is not None:
            return form
        if op is MUL and form.op is ADD and form.constant == 0 and len(form.terms) == 1:
            term, times = form.terms[0]
            return Form(op, times, self._opened(op, term).terms)
        return Form(op, NEUTRAL[op], ((value, 1),))

    def _gathered(self, op: Operator, parts: tuple[Part, ...]) -> tuple[int, dict[Value, int]]:
        constant, counts = NEUTRAL[op], dict[Value, int]()
        for value, times in parts:
            form = self._opened(op, value)
            constant = meaning(op, self._semantics)(constant, times * form.constant)
            for term, count in form.terms:
                counts[term] = counts.get(term, 0) + times * count
        return constant, {term: self._reduced(op, count) for term, count in counts.items()}

    def _reduced(self, op: Operator, count: int) -> int:
        if op is ADD:
            return wrap(count, self._bits)
        if op is XOR:  # x ^ x is 0
            return count % 2
        return count if op is MUL else 1  # x & x and x | x are x

    def _normalised(self, op: Operator, constant: int, counts: dict[Value, int]) -> Value:
        terms = tuple(sorted((term, count) for term, count in counts.items() if count))
        if not terms or constant == _ABSORBING.get(op):
            return self.number(constant)
        if len(terms) > _MOST_TERMS:
            return self._value(Form(None, -len(self._forms)))
        if op is MUL and constant != 1:  # 3 * x is kept as a sum, since it is also x + x + x
            return self.combined(ADD, (self._normalised(op, 1, counts), constant))
        if constant == NEUTRAL[op] and len(terms) == 1 and terms[0][1] == 1:
            return terms[0][0]
        return self._value(Form(op, constant, terms))
