"""Spells IR edits as changes to toy source, keeping precedence, scopes and side effects right."""

import re
from collections.abc import Sequence

from tacls.read.front_end import Changes
from tacls.read.parsing.grammar import Node, ungrouped, walk
from tacls.read.toy.lowering.clauses import CASE
from tacls.read.toy.meaning.effects import STORES
from tacls.read.toy.meaning.specifiers import has_word
from tacls.read.toy.syntax.lexing import COMMENT, REST_OF_LINE, would_join
from tacls.read.toy.writing.conditions import KnownTests
from tacls.read.toy.writing.declared_above import OuterDeclarations
from tacls.read.toy.writing.editing import StatementEditor
from tacls.read.toy.writing.inlining import Inliner
from tacls.read.toy.writing.inserting import Inserter, written_in
from tacls.read.toy.writing.looping import loop_back
from tacls.read.toy.writing.printing import ATOM
from tacls.read.toy.writing.stores import DeadStores
from tacls.read.toy.writing.unrolling import unroll
from tacls.read.toy.writing.whole_calls import CallWriter, written_call
from tacls.read.writing.kept_comments import comment_finder
from tacls.read.writing.text_changes import Splicer, places_of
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
from tacls.represent.text.source import Source, TextEdit

_COMMENTS = comment_finder(f"{COMMENT}|#{REST_OF_LINE}")  # a directive stays, as a comment does
_OPENS_EXPRESSION = re.compile(r"(?:[(\[,{]|(?<![=!<>])=|[-+*/%&|^]=|\breturn)\s*$")
_CLOSES_EXPRESSION = re.compile(r"\s*[;)\],}]")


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
        self._edits = CallWriter(self._editor, self._edits).write()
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
        for edit in self._edits:
            if isinstance(edit, Delete) and self._function.instrs[edit.index].kind is Kind.CALL:
                part, _, call = written_call(self._function, edit.index)
                by_piece.setdefault(part.piece, {})[call] = edit.index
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
                    is_const = node.kind == "declaration" and has_word(piece.tokens, node.nodes[0], "const")
                    remove_from_piece(self._editor, at, stores, node, set(nodes) if is_const else set())
                else:
                    stores.used(node)
            self._editor.splice(at, stores.splices)

    def _substitute(self, edit: Substitute) -> None:
        instr, part = self._function.instrs[edit.index], self._function.part_at(edit.index)
        if part is None or part.node is None:
            raise Unspellable
        # C does not order a store against other reads in its expression.
        nested_stores = any(node.kind in STORES for child in ungrouped(part.node).nodes for node in walk(child))
        if nested_stores and part.node.kind != "comma" and not all(map(is_fresh, variables(edit.new))):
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
            bare = precedence == ATOM or alone or (precedence == ATOM - 1 and before[-1:] not in "+-")
            self._editor.splicer.replace(
                self._editor.unit.span(edit.index, (start, end)), text if bare else f"({text})"
            )
