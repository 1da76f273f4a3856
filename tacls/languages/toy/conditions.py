"""Simplifies the text of a condition once some of its tests are known."""

from tacls.ir.edits import Unspellable
from tacls.languages.grammar import Node, Tokens, ungrouped, walk
from tacls.languages.toy.expressions import has_effects
from tacls.languages.toy.stores import Splice


class KnownTests:
    def __init__(self, tokens: Tokens, known: dict[Node, bool]) -> None:
        if any(map(has_effects, known)):
            raise Unspellable
        self._tokens = tokens
        self._known = known

    def simplified(self, node: Node) -> bool | list[Splice]:
        """The condition's outcome if that is settled, or else the changes that shorten it."""
        if node in self._known:
            return self._known[node]
        inner = ungrouped(node)
        symbol = self._tokens.words[inner.leaves[0]]
        if inner.kind == "unary" and symbol == "!" and ungrouped(inner.nodes[0]).kind == "logical":
            result = self.simplified(inner.nodes[0])
            return not result if isinstance(result, bool) else result
        if inner.kind != "logical":
            return self.as_literals(inner)
        first, second = inner.nodes
        left, right, decisive = self.simplified(first), self.simplified(second), symbol == "||"
        (start, first_end), (second_start, end) = self._tokens.range(first), self._tokens.range(second)
        if left is decisive or (right is decisive and not has_effects(first)):
            return decisive
        if isinstance(left, bool):
            return right if isinstance(right, bool) else [(start, second_start, ""), *right]
        if isinstance(right, bool):
            return [*left, (second_start, end, str(int(right))) if right is decisive else (first_end, end, "")]
        return left + right

    def as_literals(self, node: Node) -> list[Splice]:
        """Where the value matters and not only the outcome, write each known test as 1 or 0."""
        splices, done = [], -1
        for inner in sorted(walk(node), key=lambda inner: (inner.first, -inner.last)):
            if inner.first > done and inner in self._known:
                splices.append((*self._tokens.range(inner), str(int(self._known[inner]))))
                done = inner.last
        return splices
