"""Spells IR edits as changes to toy source, keeping precedence, scopes and side effects right."""

import re
from collections.abc import Container, Sequence

from tacls.read.front_end import Changes
from tacls.read.parsing.grammar import Node, Tokens, ungrouped, walk
from tacls.read.parsing.made_up import is_in_an_expansion
from tacls.read.toy.lowering.clauses import CASE
from tacls.read.toy.meaning.effects import STORES, has_effects, has_inner_store
from tacls.read.toy.syntax.expansions import ExpandedTokens
from tacls.read.toy.syntax.lexing import COMMENT, REST_OF_LINE, would_join
from tacls.read.toy.writing.call_order import WrittenCall
from tacls.read.toy.writing.editing import StatementEditor
from tacls.read.toy.writing.frozen import removable_value
from tacls.read.toy.writing.inlining import Inliner, OuterDeclarations
from tacls.read.toy.writing.inserting import Inserter, written_in
from tacls.read.toy.writing.loops import loop_back, unroll
from tacls.read.toy.writing.printing import ATOM
from tacls.read.toy.writing.stores import DeadStores
from tacls.read.writing.text_changes import Splice, Splicer, comment_finder, places_of
from tacls.represent.ir.edits import (
    Cut,
    Decide,
    Delete,
    Edit,
    InlineCall,
    LoopBack,
    Repeat,
    Retarget,
    SetDest,
    Substitute,
    Unspellable,
    is_fresh,
)
from tacls.represent.ir.expressions import is_hidden, variables
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Unit
from tacls.represent.text.source import Source, TextEdit, span_in

_COMMENTS = comment_finder(f"{COMMENT}|#{REST_OF_LINE}")  # a directive stays, as a comment does
_OPENS_EXPRESSION = re.compile(r"(?:[(\[,{]|(?<![=!<>])=|[-+*/%&|^]=|\breturn)\s*$")
_CLOSES_EXPRESSION = re.compile(r"\s*[;)\],}]")
_POSTFIX = re.compile(r"\s*(?:[\[(.]|->)")


class KnownTests:
    """Simplifies the text of a condition once some of its tests are known."""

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


def splicer_for(source: Source) -> Splicer:
    return Splicer(source, _COMMENTS, would_join)


def spell(source: Source, units: list[Unit], outer: OuterDeclarations, changes: Changes) -> list[TextEdit]:
    splicer = splicer_for(source)
    for unit, edits in changes:
        editor = StatementEditor(splicer, unit)
        _Speller(editor, edits).spell()
        loop_back(editor, [edit for edit in edits if isinstance(edit, LoopBack)])
        for edit in edits:
            if isinstance(edit, InlineCall):
                callee = unit.function.instrs[edit.index].name
                if any(function.frozen() for function, _ in units if function.name == callee):
                    raise Unspellable
                Inliner(editor, units, outer, edit).inline()
            elif isinstance(edit, Repeat):
                unroll(editor, edit)
    return splicer.text_edits()


def remove_from_piece(editor: StatementEditor, at: int, stores: DeadStores, node: Node, gone: set[Node]) -> None:
    """Cut one clause of a piece down to what `stores` leaves of it."""
    piece = editor.function.pieces[at][0]
    if node.kind == "declaration":
        is_statement = piece.kind == "declare" and editor.is_in_block(editor.owners[at])
        is_left = stores.declaration(node, gone, is_statement)
    else:
        is_left = stores.discarded(node)
    if isinstance(piece.tokens, ExpandedTokens) and (is_left or piece.kind == "for"):
        if node.kind != "declaration":
            raise Unspellable
        line = editor.function.pieces[at][1] + editor.unit.line
        for each in node.nodes[1:]:
            if any(stores.is_dead(inner) or inner in gone for inner in walk(each)):
                value = removable_value(piece.tokens, each)
                editor.release(span_in(piece.tokens.text, line, *piece.tokens.range(value)))
    if not is_left and piece.kind == "for":
        stores.splices.append((piece.tokens.ends[node.first - 1], piece.tokens.ends[node.last], ""))
    elif not is_left:
        editor.remove(editor.owners[at])


def _is_filler(instr: Instr) -> bool:
    """What lowering adds to a statement, and goes with it. A case that is reached must stay."""
    return instr.range is None and not instr.name.startswith(CASE)


class _Speller:
    def __init__(self, editor: StatementEditor, edits: Sequence[Edit]) -> None:
        self._editor, self._function, self._edits = editor, editor.function, edits

    def spell(self) -> None:
        if any(isinstance(edit, Retarget) or (isinstance(edit, SetDest) and edit.dest) for edit in self._edits):
            raise Unspellable
        self._edits = Inserter(self._editor, self._edits).write_whole_calls()
        self._decide()
        self._cut()
        self._remove_stores()
        for edit in self._edits:
            if isinstance(edit, Substitute):
                self._substitute(edit)
        Inserter(self._editor, self._edits).insert()
        self._editor.finish()

    def _by_piece(self, indexes: Sequence[int]) -> dict[int, dict[Node, int]]:
        """The syntax behind some instructions, piece by piece."""
        found: dict[int, dict[Node, int]] = {}
        for index in sorted(indexes):
            part, node = self._function.part_at(index), self._function.node_at(index)
            if part and node:
                found.setdefault(part.piece, {})[node] = index
            elif not is_hidden(self._function.instrs[index].dest or " "):
                raise Unspellable
        return found

    def _converting(self, nodes: dict[Node, int]) -> set[Node]:
        parts = filter(None, map(self._function.part_at, nodes.values()))
        return {node for part in parts for node in part.lowered.converting}

    def _decide(self) -> None:
        outcomes = {edit.index: edit.outcome for edit in self._edits if isinstance(edit, Decide)}
        for at, nodes in sorted(self._by_piece(list(outcomes)).items()):
            if at not in self._editor.gone:
                known = {node: outcomes[index] for node, index in nodes.items()}
                self._decide_in(at, KnownTests(self._function.pieces[at][0].tokens, known, self._converting(nodes)))

    def _decide_in(self, at: int, tests: KnownTests) -> None:
        editor, piece, statement = self._editor, self._function.pieces[at][0], self._editor.owners[at]
        if piece.expansions:
            raise Unspellable
        clauses = [next(iter(each.nodes), None) for each in piece.node.nodes] if piece.kind in ("for", "simple") else []
        condition = piece.node.nodes[0] if piece.kind in ("if", "while") else None
        if piece.kind == "for":
            condition = clauses.pop(1)
        elif clauses and clauses[0] and ungrouped(clauses[0]).kind == "logical":  # as in `debug && print(x);`
            condition = clauses.pop()
        if condition is None:
            editor.splice(at, tests.in_value(piece.node))
        elif (outcome := tests.outcome(condition)) is None:
            others = [splice for node in clauses if node for splice in tests.in_value(node)]
            editor.splice(at, tests.shortened(condition) + others)
        elif self._function.problems:  # what cannot be read may be its `else`, or a declaration in its braces
            raise Unspellable
        elif statement.kind == "if":
            editor.keep_arm(statement, statement.children[0] if outcome else next(iter(statement.children[1:]), None))
        elif statement.kind != "simple" and (outcome or statement.kind == "do" or (clauses and clauses[0])):
            editor.splice(at, [(*piece.tokens.range(condition), str(int(outcome)))])
        else:
            editor.require_no_entry(statement)
            editor.remove(statement)

    def _cut(self) -> None:
        cut = {edit.index for edit in self._edits if isinstance(edit, Cut)}
        editor, instrs = self._editor, self._function.instrs
        for statement in editor.statements if cut else ():
            inside = range(statement.start, statement.stop)
            if statement.first in editor.gone or statement.start not in cut or statement.kind == "case":
                continue
            # A declaration may serve a later case or label.
            rest = range(statement.stop, editor.siblings(statement)[-1].stop)
            needed = statement.kind == "declare" and not cut.issuperset(rest)
            if inside and not needed and all(index in cut or _is_filler(instrs[index]) for index in inside):
                editor.remove(statement)

    def _remove_stores(self) -> None:
        dead = [edit.index for edit in self._edits if isinstance(edit, Delete | SetDest)]
        by_piece = self._by_piece(dead)
        self._require_whole_structs(set(dead))
        for edit in self._edits:
            if isinstance(edit, Delete) and (index := self._call_behind(edit.index)) is not None:
                call = WrittenCall(self._function, index)
                by_piece.setdefault(call.piece, {})[call.node] = index
        for at, nodes in by_piece.items():
            piece = self._function.pieces[at][0]
            if any(node.kind not in (*STORES, "declarator", "apply") for node in nodes):
                raise Unspellable
            stores = DeadStores(piece.tokens, nodes, self._converting(nodes))
            for position, clause in enumerate(piece.node.nodes):
                node = clause.nodes[0] if clause.kind in ("setup", "clause") and clause.nodes else clause
                if not any(node.first <= store.first <= node.last for store in nodes):
                    continue
                if piece.kind in ("simple", "declare") or (piece.kind == "for" and position != 1):
                    # A const variable can get no other value, so it goes with this one.
                    gone = {each for each, index in nodes.items() if self._is_const(index)}
                    remove_from_piece(self._editor, at, stores, node, gone)
                elif piece.expansions:
                    raise Unspellable
                else:
                    stores.used(node)
            self._editor.splice(at, stores.splices)

    def _require_whole_structs(self, dead: set[int]) -> None:
        """One assignment in the text stores every member."""
        for index in dead:
            part, node = self._function.part_at(index), self._function.node_at(index)
            if part and node and node.kind == "assign":
                own = (at for at, each in enumerate(part.lowered.nodes, part.start) if each is node)
                if not dead.issuperset(own):
                    raise Unspellable

    def _call_behind(self, index: int) -> int | None:
        """The call that goes with a deleted instruction. A `malloc` goes with the only store of its result."""
        instrs = self._function.instrs
        if instrs[index].kind is Kind.CALL:
            return index
        made = instrs[index - 1]
        is_only_use = instrs[index].kind is Kind.ASSIGN and instrs[index].reads == (made.dest,)
        return index - 1 if is_only_use and made.kind is Kind.ALLOC and made.name else None

    def _is_const(self, index: int) -> bool:
        part = self._function.part_at(index)
        is_declared = part is not None and part.node is self._function.node_at(index) and part.node.kind == "declarator"
        return bool(is_declared and part and part.scope and part.scope.symbol.is_const)

    def _substitute(self, edit: Substitute) -> None:
        instr, part = self._function.instrs[edit.index], self._function.part_at(edit.index)
        if part is None or is_in_an_expansion(instr, edit.old):
            raise Unspellable
        if has_inner_store(part.node) and part.node.kind != "comma" and not all(map(is_fresh, variables(edit.new))):
            raise Unspellable
        # `x += x` reads x once more than it says, so x cannot be renamed there.
        store, words = self._function.node_at(edit.index), self._function.pieces[part.piece][0].tokens.words
        is_compound = store is not None and store.kind == "assign" and words[store.leaves[0]] != "="
        if is_compound and edit.old == instr.dest and any(map(is_fresh, variables(edit.new))):
            raise Unspellable
        text, precedence = written_in(self._editor, edit.new, part.scope)
        for start, end in places_of(instr, edit.old):
            before = instr.text[max(start - 20, 0) : start]
            alone = _OPENS_EXPRESSION.search(before) and _CLOSES_EXPRESSION.match(instr.text, end)
            is_prefix = precedence == ATOM - 1 and before[-1:] not in "+-" and not _POSTFIX.match(instr.text, end)
            bare = precedence == ATOM or alone or is_prefix
            span = self._editor.unit.span(edit.index, (start, end))
            self._editor.splicer.replace(span, text if bare else f"({text})")
