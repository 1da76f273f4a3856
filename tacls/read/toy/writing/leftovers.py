"""Removes the local variables and the labels whose last use a rewrite has taken away."""

from typing import NamedTuple

from tacls.read.front_end import Leftovers
from tacls.read.parsing.grammar import Node, ungrouped
from tacls.read.toy.lowering.function import Part, ToyFunction
from tacls.read.toy.meaning.symbols import Symbol, find
from tacls.read.toy.syntax.shapes import initializer, name_in
from tacls.read.toy.writing.editing import StatementEditor
from tacls.read.toy.writing.spelling import remove_from_piece, splicer_for
from tacls.read.toy.writing.stores import DeadStores
from tacls.represent.ir.edits import Unspellable
from tacls.represent.ir.expressions import Op
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Function, Unit
from tacls.represent.text.source import Source, Span


class _Store(NamedTuple):
    """A statement such as `a[i] = 1;` or `x = input();`, which `dead-store` never removes."""

    piece: int
    node: Node
    name: Span


class _Unread(NamedTuple):
    """A variable that nothing reads."""

    word: str
    piece: int
    declarator: Node
    stores: list[_Store]

    @property
    def likeness(self) -> tuple[str, bool, bool]:
        """By which it is known in another version of its function."""
        return self.word, initializer(self.declarator) is None, bool(self.stores)


def leftovers(source: Source, units: list[Unit], originals: dict[str, Function]) -> Leftovers:
    """What was unused in the original too is the author's own, and stays."""
    splicer, removed = splicer_for(source), []
    for unit in units:
        function, original = unit.function, originals.get(unit.function.name)
        if not isinstance(function, ToyFunction) or not isinstance(original, ToyFunction) or original is function:
            continue
        as_written = {each.likeness for each in _unread_variables(original)}
        by_piece: dict[int, list[_Unread]] = {}
        for each in _unread_variables(function):
            if each.likeness not in as_written:
                by_piece.setdefault(each.piece, []).append(each)
        editor = StatementEditor(splicer, unit)
        for at, variables in by_piece.items():
            if _remove(editor, at, variables):
                removed += [(editor.span(at).line, each.word) for each in variables]
        removed += _remove_labels(editor, _jumped_to(original) - _jumped_to(function))
        editor.finish()
    return Leftovers(splicer.text_edits(), removed)


def _jumped_to(function: ToyFunction) -> set[str]:
    return {piece.tokens.words[1] for piece, _ in function.pieces if piece.kind == "goto"}


def _remove_labels(editor: StatementEditor, names: set[str]) -> list[tuple[int, str]]:
    removed = []
    for statement in editor.statements if names else ():
        name = editor.function.pieces[statement.first][0].tokens.words[0]
        if statement.kind == "label" and name in names:
            editor.splicer.remove(span := editor.span(statement.first))
            removed.append((span.line, name))
    return removed


def _unread_variables(function: ToyFunction) -> list[_Unread]:
    """A variable that is only given a computed value is left to `dead-store`, which comes first."""
    stores = {} if function.open_ended else _stores_by_variable(function)
    not_reads = function.declared_spans | {store.name for each in stores.values() for store in each}
    read = {each.binding for each in function.occurrences() if each.span not in not_reads}
    named = {*function.inputs, *function.outputs}
    named.update(word for symbol in function.outer_symbols.values() for word in symbol.mentions)
    found = []
    for part in function.parts:
        scope, node = part.scope, part.node
        if scope and node.kind == "declarator" and scope.place == (part.piece, name_in(node)):
            # In a fragment that states no result, any value may be one.
            is_computed = _ends_in(part, Kind.ASSIGN) and not scope.symbol.is_split
            stays = initializer(node) and (is_computed or function.open_ended)
            if id(scope) not in read and scope.word not in named and not stays:
                found.append(_Unread(scope.word, part.piece, node, stores.get(id(scope), [])))
    return found


def _ends_in(part: Part, *kinds: Kind) -> bool:
    return bool(part.lowered.instrs) and part.lowered.instrs[-1].kind in kinds


def _stays_within(symbol: Symbol, part: Part) -> bool:
    """Whether the store goes to the variable itself, and not through a pointer that it holds."""
    last = part.lowered.instrs[-1]
    if last.kind is Kind.READ:
        return last.dest == symbol.name
    address = last.args[0]
    while isinstance(address, Op) and address.op.stays_inside:
        address = address.args[0]
    return symbol.type.is_aggregate and address == symbol.name


def _stores_by_variable(function: ToyFunction) -> dict[int, list[_Store]]:
    found: dict[int, list[_Store]] = {}
    for part in function.parts:
        piece = function.pieces[part.piece][0]
        if piece.kind == "simple" and _ends_in(part, Kind.STORE, Kind.READ):
            node, words = ungrouped(part.node), piece.tokens.words
            is_plain_store = node.kind == "assign" and words[node.leaves[0]] == "="
            if is_plain_store and (scope := find(part.scope, words[node.first])) and _stays_within(scope.symbol, part):
                store = _Store(part.piece, node, function.token_span(part.piece, node.first))
                found.setdefault(id(scope), []).append(store)
    return found


def _remove(editor: StatementEditor, at: int, variables: list[_Unread]) -> bool:
    """Those of one declaration. False if it cannot be written without them."""
    piece = editor.function.pieces[at][0]
    declaration = piece.node.nodes[0].nodes[0] if piece.kind == "for" else piece.node.nodes[0]
    text = DeadStores(piece.tokens, ())
    try:
        remove_from_piece(editor, at, text, declaration, {each.declarator for each in variables})
    except Unspellable:
        return False
    editor.splice(at, text.splices)
    for store in (store for each in variables for store in each.stores):
        statement = editor.function.pieces[store.piece][0]
        text = DeadStores(statement.tokens, {store.node})
        remove_from_piece(editor, store.piece, text, statement.node.nodes[0].nodes[0], set())
        editor.splice(store.piece, text.splices)
    return True
