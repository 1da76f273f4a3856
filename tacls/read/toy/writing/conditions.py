"""Simplifies the text of a condition once some of its tests are known."""

from collections.abc import Container

from tacls.read.parsing.grammar import Node, Tokens, ungrouped
from tacls.read.toy.meaning.effects import has_effects
from tacls.read.toy.writing.stores import Splice
from tacls.represent.ir.edits import Unspellable


class KnownTests:
    def __init__(self, tokens: Tokens, known: dict[Node, bool], converting: Container[Node]) -> None:
        """`converting` has the arms of `?:` that take another type from the other arm."""
        if any(map(has_effects, known)):
            raise Unspellable
        self._tokens = tokens
        # By identity, since hashing a node takes as long as it is large.
        self._outcomes: dict[int, bool | None] = {id(node): outcome for node, outcome in known.items()}
        self._converting = converting

    def outcome(self, node: Node) -> bool | None:
        """If that is settled, and the condition can go without losing a side effect."""
        if id(node) not in self._outcomes:
            self._outcomes[id(node)] = self._combined(ungrouped(node))
        return self._outcomes[id(node)]

    def _combined(self, inner: Node) -> bool | None:
        if self._negates_logic(inner):
            result = self.outcome(inner.nodes[0])
            return None if result is None else not result
        if inner.kind != "logical":
            return None
        left, right, decisive = self.outcome(inner.nodes[0]), self.outcome(inner.nodes[1]), self._is_or(inner)
        if left is decisive or (right is decisive and not has_effects(inner.nodes[0])):
            return decisive
        return None if left is None else right

    def _negates_logic(self, node: Node) -> bool:
        is_not = node.kind == "unary" and self._tokens.words[node.first] == "!"
        return is_not and ungrouped(node.nodes[0]).kind == "logical"

    def _is_or(self, node: Node) -> bool:
        return self._tokens.words[node.leaves[0]] == "||"

    def shortened(self, node: Node) -> list[Splice]:
        """The changes to a condition whose outcome is not settled."""
        inner = ungrouped(node)
        if self._negates_logic(inner):
            return self.shortened(inner.nodes[0])
        if inner.kind != "logical":
            return self.in_value(inner)
        first, second = inner.nodes
        (start, first_end), (second_start, end) = self._tokens.range(first), self._tokens.range(second)
        if self.outcome(first) is not None:
            return [(start, second_start, ""), *self.shortened(second)]
        right = self.outcome(second)
        if right is None:
            return self.shortened(first) + self.shortened(second)
        rest = (second_start, end, str(int(right))) if right is self._is_or(inner) else (first_end, end, "")
        return [*self.shortened(first), rest]

    def in_value(self, node: Node) -> list[Splice]:
        """Where the value matters and not only the outcome, a known test becomes 1 or 0."""
        splices, pending = [], [node]
        for inner in pending:
            outcome = self.outcome(inner)
            choice = self.outcome(inner.nodes[0]) if inner.kind == "ternary" else None
            if outcome is not None:
                splices.append((*self._tokens.range(inner), str(int(outcome))))
            elif choice is not None and (arm := inner.nodes[1 if choice else 2]) not in self._converting:
                (start, end), (arm_start, arm_end) = self._tokens.range(inner), self._tokens.range(arm)
                is_loose = arm.kind in ("comma", "assign")
                splices += [(start, arm_start, "(" * is_loose), *[(arm_end, end, ")" * is_loose)] * (arm_end < end)]
                pending.append(arm)
            else:
                pending += inner.nodes
        return splices
