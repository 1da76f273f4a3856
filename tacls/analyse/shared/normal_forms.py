"""Integer values in a normal form, so that `(a + b) - c` and `a - (c - b)` are seen to be one value.

Wrapping integers obey these laws exactly, so nothing here assumes that there is no overflow.
"""

import operator
from typing import NamedTuple, TypeAlias

from tacls.represent.ir.values import wrap

Value: TypeAlias = int  # the number of a normal form
# A value, and how often it counts. That is -1 for one that is subtracted, and is always 1 outside a sum.
Part: TypeAlias = tuple[Value, int]

# The operators that are associative and commutative, each with the operand that changes nothing.
NEUTRAL = {"+": 0, "*": 1, "&": -1, "|": 0, "^": 0}
_ABSORBING = {"*": 0, "&": 0, "|": -1}
_APPLY = {"+": operator.add, "*": operator.mul, "&": operator.and_, "|": operator.or_, "^": operator.xor}
_MOST_TERMS = 32


class Form(NamedTuple):
    """`constant op term op term …`. A number is a sum with no terms."""

    op: str  # or "unknown" or "large", for a value that is equal only to itself
    constant: int
    terms: tuple[Part, ...] = ()  # sorted


def _length(form: Form) -> int:
    """How many terms it has when each multiple is written as a sum."""
    return sum(abs(count) for _, count in form.terms)


class NormalForms:
    def __init__(self, bits: int) -> None:
        self._bits = bits
        self._forms: list[Form] = []
        self._values: dict[Form, Value] = {}
        self._combined: dict[tuple[str, tuple[Part, ...]], Value] = {}

    def unknown(self, identity: int) -> Value:
        return self._value(Form("unknown", identity))

    def number(self, number: int) -> Value:
        return self._value(Form("+", wrap(number, self._bits)))

    def as_number(self, value: Value) -> int | None:
        form = self._forms[value]
        return form.constant if form.op == "+" and not form.terms else None

    def combined(self, op: str, *parts: Part) -> Value:
        """The sum of the parts, or their product, and so on."""
        if (op, parts) not in self._combined:
            self._combined[op, parts] = self._normalised(op, *self._gathered(op, parts))
        return self._combined[op, parts]

    def cancel(self, op: str, *parts: Part) -> bool:
        """Whether something in one of the parts is undone by another."""
        if op not in ("+", "^"):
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

    def _opened(self, op: str, value: Value) -> Form:
        """The value as a chain of this operator."""
        form = self._forms[value]
        if form.op == op or self.as_number(value) is not None:
            return form
        if op == "*" and form.op == "+" and form.constant == 0 and len(form.terms) == 1:
            term, times = form.terms[0]
            return Form(op, times, self._opened(op, term).terms)
        return Form(op, NEUTRAL[op], ((value, 1),))

    def _gathered(self, op: str, parts: tuple[Part, ...]) -> tuple[int, dict[Value, int]]:
        constant, counts = NEUTRAL[op], dict[Value, int]()
        for value, times in parts:
            form = self._opened(op, value)
            constant = wrap(_APPLY[op](constant, times * form.constant), self._bits)
            for term, count in form.terms:
                counts[term] = counts.get(term, 0) + times * count
        return constant, {term: self._reduced(op, count) for term, count in counts.items()}

    def _reduced(self, op: str, count: int) -> int:
        if op == "+":
            return wrap(count, self._bits)
        if op == "^":  # x ^ x is 0
            return count % 2
        return count if op == "*" else 1  # x & x and x | x are x

    def _normalised(self, op: str, constant: int, counts: dict[Value, int]) -> Value:
        terms = tuple(sorted((term, count) for term, count in counts.items() if count))
        if not terms or constant == _ABSORBING.get(op):
            return self.number(constant)
        if len(terms) > _MOST_TERMS:
            return self._value(Form("large", len(self._forms)))
        if op == "*" and constant != 1:  # 3 * x is kept as a sum, since it is also x + x + x
            return self.combined("+", (self._normalised(op, 1, counts), constant))
        if constant == NEUTRAL[op] and len(terms) == 1 and terms[0][1] == 1:
            return terms[0][0]
        return self._value(Form(op, constant, terms))
