"""Removes dead stores and needless declarators from the text of one piece, and keeps every other side effect."""

from bisect import bisect_left
from collections.abc import Container

from tacls.read.parsing.grammar import Node, Tokens, ungrouped
from tacls.read.toy.meaning.effects import EFFECTS, STORES, evaluated, has_effects
from tacls.read.toy.meaning.specifiers import defines_a_type
from tacls.read.toy.syntax.shapes import initializer
from tacls.read.writing.text_changes import Splice
from tacls.represent.ir.edits import Unspellable


class DeadStores:
    def __init__(self, tokens: Tokens, dead: Container[Node], converting: Container[Node] = ()) -> None:
        """`converting` has the stores whose value is not the one that is written after their `=`."""
        self._tokens = tokens
        self._dead = dead
        self._converting = converting
        self.splices: list[Splice] = []

    def is_dead(self, node: Node) -> bool:
        return node in self._dead

    def effects(self, node: Node) -> list[Node]:
        """The parts that still have to run when the value is not wanted."""
        node = ungrouped(node)
        if node.kind in EFFECTS and node not in self._dead:
            return [node]
        if node.kind in ("logical", "ternary") and [1 for child in node.nodes[1:] if self.effects(child)]:
            return [node]
        return [effect for child in node.nodes if node.kind != "sizeof" for effect in self.effects(child)]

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
        for store in (inner for inner in evaluated(node) if inner.kind in STORES and inner in self._dead):
            # Its value may be dead as well, and reading its operands could then fault.
            if store in self._converting or (store.kind != "after" and self._tokens.words[store.leaves[0]] != "="):
                raise Unspellable
            if has_effects(store.nodes[0]):  # as in `x = a[i++] = 1`
                raise Unspellable
            if store.kind == "after":
                self.splices.append((*self._tokens.range(store.last), ""))
            else:
                self.splices.append((self._tokens.starts[store.first], self._tokens.starts[store.nodes[1].first], ""))

    def declaration(self, node: Node, gone: Container[Node], is_statement: bool) -> bool:
        """Dead declarators lose their values, and those in `gone` their names too. False if nothing is left.

        An initialiser's side effects become a statement, and the type is written again after it.
        """
        tokens, (type, *declarators) = self._tokens, node.nodes
        defines = defines_a_type(tokens, type)
        kept: list[tuple[int, int, bool]] = []  # ranges of text, and whether each is a declarator
        for declarator in declarators:
            initial, (start, end) = initializer(declarator), tokens.range(declarator)
            loses_value = declarator in self._dead or declarator in gone
            if declarator not in gone:
                kept.append((start, tokens.ends[initial.first - 2] if initial and loses_value else end, True))
            if initial and not loses_value:
                self.used(initial)
            elif initial and self.discarded(initial):
                kept.append((*tokens.range(initial), False))
        is_split = not all(is_declarator for _, _, is_declarator in kept)
        if is_split and (defines or not is_statement):
            raise Unspellable
        declares_more = defines and not {"ENUM", "TAG"}.isdisjoint(tokens.kinds[type.first : type.last])
        if kept or declares_more:
            self._join(type, kept, tokens.ends[node.last])
        return bool(kept or declares_more)

    def _join(self, type: Node, kept: list[tuple[int, int, bool]], end: int) -> None:
        tokens = self._tokens
        type_start, position = tokens.range(type)
        type_text = " ".join(tokens.words[type.first : type.last + 1])
        was_declarator: bool | None = None
        for start, stop, is_declarator in kept:
            between = tokens.words[bisect_left(tokens.starts, position) : bisect_left(tokens.starts, start)]
            if was_declarator is None and not is_declarator:
                self.splices.append((type_start, start, ""))
            elif was_declarator is None:
                self.splices += [(position, start, " ")] * bool(between)
            elif was_declarator and is_declarator:
                self.splices += [(position, start, ", ")] * (between != [","])
            else:
                self.splices.append((position, start, f"; {type_text} " if is_declarator else "; "))
            position, was_declarator = stop, is_declarator
        self.splices += [(position, end, "")] * (position < end)
