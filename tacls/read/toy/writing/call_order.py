"""Whether a call, or its arguments, may be computed in another order than they are written.

C leaves the order of most operands open. So only what cannot affect its neighbours is moved.
"""

from collections.abc import Container, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from tacls.read.parsing.grammar import Node, ungrouped, walk
from tacls.read.toy.lowering.function import ToyFunction
from tacls.read.toy.meaning.effects import CALLS, STORES, evaluated, has_effects, variable_of
from tacls.read.toy.meaning.symbols import UNKNOWN
from tacls.read.toy.writing.printing import ATOM, PRECEDENCE
from tacls.represent.ir.edits import Unspellable


class Footprint(NamedTuple):
    """Globals, memory, input and output count as one state."""

    reads_state: bool
    changes_state: bool
    words: frozenset[str] = frozenset()
    assigned: frozenset[str] = frozenset()

    def clashes_with(self, other: "Footprint") -> bool:
        return any(
            (one.changes_state and (two.reads_state or two.changes_state)) or not one.assigned.isdisjoint(two.words)
            for one, two in ((self, other), (other, self))
        )


class WrittenCall:
    """The call behind an instruction."""

    def __init__(self, function: ToyFunction, index: int) -> None:
        part, name = function.part_at(index), function.instrs[index].name_range
        if part is None:
            raise Unspellable
        self._function = function
        self.piece, self.clause, self.scope = part.piece, part.node, part.scope
        self.tokens = tokens = function.pieces[part.piece][0].tokens
        calls = [each for each in walk(self.clause) if each.kind == "apply" and tokens.range(each.first) == name]
        if not calls:
            raise Unspellable
        self.node = calls[0]
        self._path = [self.clause]  # down to the call
        while self._path[-1] is not self.node:
            self._path.append(next(each for each in self._path[-1].nodes if each.first <= self.node.first <= each.last))

    @property
    def least_precedence(self) -> int:
        """Of what can stand in its place without brackets."""
        parent = self._path[-2] if len(self._path) > 1 else None
        if parent is None or parent.kind in ("apply", "assign", "clause", "declarator", "group"):
            return 0
        power = PRECEDENCE.get(self.tokens.words[parent.leaves[0]]) if parent.kind in ("binary", "logical") else None
        return ATOM if power is None else power + 1

    def footprint(self, node: Node) -> Footprint:
        words, nodes = self.tokens.words, evaluated(node)
        assigned = [variable_of(self.tokens, each.nodes[0]) for each in nodes if each.kind in STORES]
        mentioned = frozenset(words[each.first] for each in nodes if each.kind == "variable")
        kinds = {each.kind for each in nodes}
        reads = not kinds.isdisjoint(("element", "pointee", "member")) or any(map(self._is_shared, mentioned))
        changes = not kinds.isdisjoint(CALLS) or any(not word or self._is_shared(word) for word in assigned)
        return Footprint(reads, changes, mentioned, frozenset(assigned))

    def _is_shared(self, word: str) -> bool:
        """Whether it has a value that something other than its name may change."""
        symbol = self._function.meaning_of(word, self.scope) or UNKNOWN
        is_reached = symbol.is_static or symbol.is_addressed or symbol.type.record is not None
        return is_reached and symbol.type.kind != "array" and not symbol.is_const

    def require_movable_arguments(self, params: Sequence[str], written: Container[str]) -> None:
        """Only the arguments of the `written` parameters are computed, in any order. The others must do nothing."""
        if any(has_effects(node) for name, node in zip(params, self.node.nodes, strict=True) if name not in written):
            raise Unspellable
        if any(one.clashes_with(other) for one, other in combinations(map(self.footprint, self.node.nodes), 2)):
            raise Unspellable

    def neighbours(self, is_moved: bool) -> list[Footprint]:
        """What C may compute before or after the call. One that `is_moved` must also be sure to run first."""
        found = list[Footprint]()
        for node, child in pairwise(self._path):
            if node.kind in ("logical", "ternary", "comma"):
                if is_moved and child is not node.nodes[0]:
                    raise Unspellable
            else:
                others = [each for each in node.nodes if each is not child]
                # The target of an assignment is written after the call.
                if node.kind == "assign" and child is node.nodes[1]:
                    target = ungrouped(others[0])
                    others = list(target.nodes)
                found += map(self.footprint, others)
        return found

    @property
    def is_whole_clause(self) -> bool:
        return ungrouped(self.clause.nodes[0] if self.clause.kind == "clause" else self.clause) is self.node

    @property
    def target(self) -> Node | None:
        """The variable or the declarator that gets its value, if the clause does nothing else."""
        clause = ungrouped(self.clause)
        if not clause.nodes or ungrouped(clause.nodes[-1]) is not self.node:
            return None
        is_plain = clause.kind == "assign" and self.tokens.words[clause.leaves[0]] == "="
        return clause if clause.kind == "declarator" else clause.nodes[0] if is_plain else None
