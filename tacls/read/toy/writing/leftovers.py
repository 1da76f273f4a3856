"""Removes the declarations of local variables whose last use a rewrite has taken away."""

from tacls.read.front_end import Leftovers
from tacls.read.parsing.grammar import Node
from tacls.read.toy.lowering.function import Part, ToyFunction
from tacls.read.toy.meaning.initializers import initializer
from tacls.read.toy.writing.editing import StatementEditor
from tacls.read.toy.writing.spelling import remove_from_piece, splicer_for
from tacls.read.toy.writing.stores import DeadStores
from tacls.represent.ir.edits import Unspellable
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Function, Unit
from tacls.represent.text.source import Source


def leftovers(source: Source, units: list[Unit], originals: dict[str, Function]) -> Leftovers:
    """What was unused in the original too is the author's own, and stays."""
    splicer, removed = splicer_for(source), []
    for unit in units:
        function, original = unit.function, originals.get(unit.function.name)
        if not isinstance(function, ToyFunction) or not isinstance(original, ToyFunction) or original is function:
            continue
        as_written = set(map(_likeness, _unused(original)))
        by_piece: dict[int, list[Part]] = {}
        for part in _unused(function):
            if _likeness(part) not in as_written:
                by_piece.setdefault(part.piece, []).append(part)
        editor = StatementEditor(splicer, unit)
        for at, parts in by_piece.items():
            if _remove(editor, at, {part.node for part in parts if part.node}):
                removed += [(editor.span(at).line, part.scope.word) for part in parts if part.scope]
        editor.finish()
    return Leftovers(splicer.text_edits(), removed)


def _likeness(part: Part) -> tuple[str, bool]:
    assert part.scope and part.node
    return part.scope.word, initializer(part.node) is None


def _unused(function: ToyFunction) -> list[Part]:
    """The declarators of variables that nothing names. A value that is only computed is left to `dead-store`."""
    used = {each.binding for each in function.occurrences() if each.span not in function.declared_spans}
    named = {*function.inputs, *function.outputs}
    named.update(word for symbol in function.outer_symbols.values() for word in symbol.mentions)
    found = []
    for part in function.parts:
        scope, node, instrs = part.scope, part.node, part.lowered.instrs
        if node and scope and node.kind == "declarator" and scope.place == (part.piece, node.first):
            is_computed = initializer(node) and instrs and instrs[-1].kind is Kind.ASSIGN
            is_result = function.open_ended and initializer(node)
            if id(scope) not in used and scope.word not in named and not is_computed and not is_result:
                found.append(part)
    return found


def _remove(editor: StatementEditor, at: int, declarators: set[Node]) -> bool:
    piece = editor.function.pieces[at][0]
    stores, clause = DeadStores(piece.tokens, ()), piece.node.nodes[0]
    try:
        remove_from_piece(editor, at, stores, clause.nodes[0] if piece.kind == "for" else clause, declarators)
    except Unspellable:
        return False
    editor.splice(at, stores.splices)
    return True
