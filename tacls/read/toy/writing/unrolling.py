"""Writes the body of a toy loop several times."""

from tacls.read.toy.lowering.function import Statement
from tacls.read.toy.meaning.effects import has_effects
from tacls.read.toy.writing.copying import Copier, indent_unit, inside, replace_with_rows, unbraced
from tacls.read.toy.writing.editing import StatementEditor
from tacls.read.toy.writing.looping import LOOPS
from tacls.represent.ir.edits import Repeat, Unspellable


def unroll(editor: StatementEditor, edit: Repeat) -> None:
    function, part = editor.function, editor.function.part_at(edit.index)
    loop = editor.owners.get(part.piece) if part else None
    if not (part and part.node and loop and loop.kind in LOOPS) or has_effects(part.node):
        raise Unspellable
    editor.require_no_entry(loop)
    words = {word for piece, _ in function.pieces[loop.first : loop.last + 1] for word in piece.tokens.words}
    if words & {"continue", "static", "goto"} or _has_own_break(loop) or _has_directive(editor, loop):
        raise Unspellable
    copier, body = Copier(function, indent_unit(editor)), unbraced(loop.children[0])
    setup, _, step = function.pieces[loop.first][0].node.nodes if loop.kind == "for" else (None, None, None)
    start, stepping = ([copier.text(loop.first, each) + ";"] if each and each.nodes else [] for each in (setup, step))
    once = copier.rows(body)
    once = copier.braced("", once) if any(each.kind == "declare" for each in body) else once
    repeated = (once + stepping) * (edit.times - 1) + once
    if not edit.keeps_loop:
        declares = bool(setup and setup.nodes and setup.nodes[0].kind == "declaration")
        rows = start + repeated + stepping
        replace_with_rows(editor, loop, rows, declares or not editor.is_in_block(loop) or not rows)
    elif loop.kind == "do":
        rows = [*copier.braced("do", repeated)[:-1], f"}} {copier.text(loop.last - 1)};"]
        replace_with_rows(editor, loop, rows, False)
    else:
        replace_with_rows(editor, loop, copier.braced(copier.text(loop.first), repeated), False)


def _has_own_break(loop: Statement) -> bool:
    statements = inside(loop.children)
    in_switches = inside([each for each in statements if each.kind == "switch"])
    return any(each.kind == "break" and each not in in_switches for each in statements)


def _has_directive(editor: StatementEditor, loop: Statement) -> bool:
    span = editor.span(loop.first, loop.last)
    return any(line.lstrip().startswith("#") for line in editor.splicer.source.lines[span.line : span.end_line + 1])
