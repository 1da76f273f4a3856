"""Removes dead stores from the text of one piece, and keeps every other side effect."""

from tacls.ir.edits import Unspellable
from tacls.languages.grammar import Node, Tokens, ungrouped, walk
from tacls.languages.toy.declarations import initializer
from tacls.languages.toy.expressions import STORES

Splice = tuple[int, int, str]


class DeadStores:
    def __init__(self, tokens: Tokens, dead: dict[Node, bool]) -> None:
        """`dead` says of each store whether it converts its value."""
        self._tokens = tokens
        self._dead = dead
        self.splices: list[Splice] = []

    def effects(self, node: Node) -> list[Node]:
        """The parts that still have to run when the value is not wanted."""
        node = ungrouped(node)
        if node.kind in (*STORES, "apply") and node not in self._dead:
            return [node]
        if node.kind in ("logical", "ternary") and [1 for child in node.nodes[1:] if self.effects(child)]:
            return [node]
        return [effect for child in node.nodes for effect in self.effects(child)]

    def discarded(self, node: Node) -> bool:
        """Cut an expression down to its effects. False if it has none, and is left to the caller to remove."""
        effects = self.effects(node)
        position, end = self._tokens.range(node)
        for effect in effects:
            start, stop = self._tokens.range(effect)
            if start > position:
                self.splices.append((position, start, "" if effect is effects[0] else ", "))
            self.used(effect)
            position = stop
        if effects and end > position:
            self.splices.append((position, end, ""))
        return bool(effects)

    def used(self, node: Node) -> None:
        """Take the dead stores out of an expression whose value is wanted."""
        for store in (inner for inner in walk(node) if inner in self._dead):
            # Its value may be dead as well, and reading its operands could then fault.
            if self._dead[store] or store.kind == "before" or (store.kind == "assign" and self._symbol(store) != "="):
                raise Unspellable
            if store.kind == "after":
                self.splices.append((*self._tokens.range(store.last), ""))
            else:
                self.splices.append((self._tokens.starts[store.first], self._tokens.starts[store.nodes[1].first], ""))

    def _symbol(self, store: Node) -> str:
        return self._tokens.words[store.leaves[0]]

    def declaration(self, node: Node, is_statement: bool) -> None:
        for declarator in node.nodes[1:]:
            initial = initializer(declarator)
            if initial and declarator not in self._dead:
                self.used(initial)
            elif initial:
                name_end, (start, end) = self._tokens.ends[declarator.first], self._tokens.range(initial)
                if not self.discarded(initial):
                    self.splices.append((name_end, end, ""))
                elif is_statement and declarator is node.nodes[-1]:
                    self.splices.append((name_end, start, "; "))
                else:
                    raise Unspellable
