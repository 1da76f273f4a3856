"""The condition under which a run comes to a point."""

from typing import Any

import z3

Term = Any  # z3 has no type annotations
Condition = Term | bool


def both(*conditions: Condition) -> Condition:
    terms = [each for each in conditions if each is not True]
    if any(each is False for each in terms):
        return False
    return z3.And(terms) if len(terms) > 1 else terms[0] if terms else True


def either(*conditions: Condition) -> Condition:
    terms = [each for each in conditions if each is not False]
    if any(each is True for each in terms):
        return True
    return z3.Or(terms) if len(terms) > 1 else terms[0] if terms else False


def negated(condition: Condition) -> Condition:
    return not condition if isinstance(condition, bool) else z3.Not(condition)


class Guard:
    """Guards form a tree. So the two arms of a test, when they meet again, get back the guard from before it."""

    def __init__(self, condition: Condition = True, parent: "Guard | None" = None) -> None:
        self.condition = condition
        self.parent = parent
        self.depth: int = parent.depth + 1 if parent else 0
        self.test: Condition = condition  # what it adds to its parent
        self.sibling: Guard | None = None
        self.parts = [self]  # of a guard that joins several

    def split(self, test: Term) -> tuple["Guard", "Guard"]:
        yes, no = (Guard(both(self.condition, each), self) for each in (test, z3.Not(test)))
        yes.test, yes.sibling, no.test, no.sibling = test, no, z3.Not(test), yes
        return yes, no

    def implies(self, other: "Guard") -> bool:
        """As far as the tree shows."""
        return self._common(other) is other

    def _common(self, other: "Guard") -> "Guard":
        one = self
        while one is not other:
            one, other = (one, other) if one.depth >= other.depth else (other, one)
            assert one.parent
            one = one.parent
        return one

    def against(self, other: "Guard") -> Condition:
        """What holds under this guard and not under the other, where one of the two holds."""
        return self.test if self.sibling is other else self.condition

    def joined(self, other: "Guard") -> "Guard":
        parts, pending = list(self.parts), list(other.parts)
        while pending:
            part = pending.pop()
            if part.sibling and part.parent and part.sibling in parts:
                parts.remove(part.sibling)
                if not parts and not pending:
                    return part.parent
                pending += part.parent.parts
            else:
                parts.append(part)
        guard = Guard(either(self.condition, other.condition), self._common(other))
        guard.parts = parts
        return guard
